"""Running a batch, and the file that holds its fits."""

import json
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from mebart.support import atomic_path
from workflow.plan import Batch, Plan, replicates_in
from workflow.study import StudyError
from workflow.worker import Worker

FORMAT_VERSION = 1

# key, scenario and replicate, and then either scores and seconds, or failure.
Fit = dict[str, Any]


def run_batch(plan: Plan, batch: Batch) -> None:
    keys = plan.keys[batch.method]
    known = _earlier_fits(batch)
    fits = []
    with closing(Worker(plan.study, batch.method)) as worker:
        for scenario, replicate in plan.fits(batch):
            fit = known.get((keys[scenario], replicate))
            if fit is None:
                fit = {"key": keys[scenario], "scenario": scenario, "replicate": replicate}
                fit |= worker.fit(scenario, replicate)
                print(scenario, replicate, fit.get("failure", "ok"), flush=True)
            fits.append(fit)
    write_fits(batch.path, fits)


def write_fits(path: Path, fits: list[Fit]) -> None:
    with atomic_path(path) as partial:
        partial.write_text(json.dumps({"format": FORMAT_VERSION, "fits": fits}), encoding="utf-8")


def read_fits(path: Path) -> list[Fit]:
    with suppress(ValueError, KeyError, TypeError):
        stored = json.loads(path.read_bytes())
        if stored["format"] == FORMAT_VERSION:
            return stored["fits"]
    raise StudyError(f"{path} is damaged or from a later version. Delete it and run again.")


def _earlier_fits(batch: Batch) -> dict[tuple[str, int], Fit]:
    """Successful fits in this method's other files, from other batch sizes or other configs."""
    known: dict[tuple[str, int], Fit] = {}
    for path in batch.path.parent.glob("[0-9]*-[0-9]*.*.json"):
        held = replicates_in(path)
        if held.start < batch.replicates.stop and batch.replicates.start < held.stop:
            with suppress(StudyError, FileNotFoundError):
                fits = read_fits(path)
                known |= {(fit["key"], fit["replicate"]): fit for fit in fits if "scores" in fit}
    return known
