"""The closing message of a run: how many fits failed, and what to do about them."""

import csv
import shlex
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from mebart.support import atomic_path
from workflow.cases import LEFT_OUT, are_stale
from workflow.study import Study, StudyError


@dataclass(frozen=True)
class Outcome:
    message: str
    acceptable: bool  # no method failed everywhere


def conclude(study: Study, output: str) -> None:
    outcome = assess(study)
    if not outcome.acceptable:
        raise StudyError(outcome.message)
    with atomic_path(output) as partial:
        partial.write_text(outcome.message + "\n", encoding="utf-8")


def assess(study: Study) -> Outcome:
    failed: Counter[str] = Counter()
    examples: dict[str, dict[str, str]] = {}
    for row in _failures(study.folder / "scores.csv"):
        failed[row["method"]] += 1
        examples.setdefault(row["method"], row)
    totals = {method: sum(study.replicates(method).values()) for method in study.methods}
    hopeless = [method for method in failed if failed[method] == totals[method]]

    lines = [f"{failed.total():,} of {sum(totals.values()):,} fits failed. See {study.folder}/"]
    for method, row in examples.items():
        replay = ["--replay", row["scenario"], row["replicate"], method]
        lines += [
            f"{method}: {failed[method]:,} of {totals[method]:,}. The first {row['status']}",
            "  " + shlex.join(["mebart", "study", str(study.folder / "config.yaml"), *replay]),
        ]
    lines += [
        f"Error: method {method!r} failed in every fit. It runs again once its code or settings "
        f"change, or {study.folder / 'fits' / method} is deleted."
        for method in hopeless
    ]
    if are_stale(study):
        lines.append(LEFT_OUT)
    return Outcome("\n".join(lines), acceptable=not hopeless)


def _failures(scores: Path) -> Iterator[dict[str, str]]:
    with scores.open(encoding="utf-8", newline="") as file:
        yield from csv.DictReader(line for line in file if not line.endswith(",ok\n"))
