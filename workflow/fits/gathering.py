"""Gathering the batches into tables, one file at a time so that memory stays flat."""

import csv
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from mebart.support import atomic_path
from workflow.fits.batches import read_fits
from workflow.fits.plan import Batch, Plan
from workflow.study import Study

FIT = ("scenario", "replicate", "method")


def gather_study(study: Study, scores: str, timings: str) -> None:
    gather(Plan(study).batches, Path(scores), Path(timings))


def gather(batches: Sequence[Batch], scores_path: Path, timings_path: Path) -> None:
    """Times go in a table of their own, so that the scores are the same bytes in every run."""
    with (
        _table(scores_path, (*FIT, "metric", "value", "status")) as scores,
        _table(timings_path, (*FIT, "fit_seconds")) as timings,
    ):
        for batch in batches:
            for fit in read_fits(batch.path):
                names = (fit["scenario"], fit["replicate"], batch.method)
                if "failure" in fit:
                    # Under the one metric that every method has.
                    scores.writerow((*names, "mse", "", f"failed: {fit['failure']}"))
                else:
                    scores.writerows((*names, *score, "ok") for score in fit["scores"].items())
                    timings.writerow((*names, f"{fit['seconds']:.4g}"))


@contextmanager
def _table(path: Path, columns: Sequence[str]) -> Iterator[Any]:
    with (
        atomic_path(path) as partial,
        partial.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file,
    ):
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns)
        yield writer
