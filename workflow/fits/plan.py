"""Cutting a study into batches: one method, a range of replicates, all its scenarios.

A batch's file is named after its fingerprint, so a change of settings or code asks for a new file
and nothing stale is ever read. Each fit in it has a key of its own, by which a later batch can
take it over.

Some imports show only when the code runs. If one of those has been edited since a batch was made,
the edit joins the fingerprint, and so leads on to the name of another file.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from workflow.fits.fingerprints import code_fingerprint, digest, entry_fingerprint
from workflow.fits.imported import edits_since, read_imported
from workflow.study import Study


@dataclass(frozen=True)
class Batch:
    method: str
    replicates: range
    path: Path
    edits: str = ""  # a digest of the edits that only running the code has revealed


class Plan:
    def __init__(self, study: Study) -> None:
        self.study = study

    @cached_property
    def keys(self) -> dict[str, dict[str, str]]:
        """By method and scenario: a digest of everything that the scores depend on."""
        study = self.study
        shared = digest(study.config["seed"], code_fingerprint("workflow.fits.fitting"))
        scenarios = {name: entry_fingerprint(entry) for name, entry in study.scenarios.items()}
        methods = {name: entry_fingerprint(entry) for name, entry in study.methods.items()}
        return {
            method: {
                name: digest(shared, own, scenarios[name]) for name in study.replicates(method)
            }
            for method, own in methods.items()
        }

    @cached_property
    def metric_keys(self) -> dict[str, str]:
        """Of the user's own metrics. They are no part of a fit's key, as they cannot change it."""
        return {name: entry_fingerprint(entry) for name, entry in self.study.metrics.items()}

    @cached_property
    def batches(self) -> list[Batch]:
        return [batch for method in self.study.methods for batch in self._batches_of(method)]

    @property
    def fingerprint(self) -> str:
        return digest(self.study.config, self.keys, [batch.path.name for batch in self.batches])

    def batch(self, method: str, replicates: range) -> Batch:
        keys = self.keys[method]
        contents = [
            (keys[scenario], min(count, replicates.stop))
            for scenario, count in self.study.replicates(method).items()
            if count > replicates.start
        ]
        # A new time limit gives the fits that failed another chance.
        config = self.study.config
        stored = config.get("store_predictions", False)
        planned = digest(contents, config["time_limit"], self.metric_keys, stored)
        folder = self.study.folder / "fits" / method
        span = f"{replicates.start}-{replicates.stop - 1}"
        batch = Batch(method, replicates, folder / f"{span}.{planned}.json")
        while edited := edits_since(read_imported(batch.path), self.study):
            edits = digest(batch.edits, edited)
            batch = Batch(
                method, replicates, folder / f"{span}.{digest(planned, edits)}.json", edits
            )
        return batch

    def fits(self, batch: Batch) -> list[tuple[str, int]]:
        counts = self.study.replicates(batch.method)
        return [
            (scenario, replicate)
            for replicate in batch.replicates
            for scenario, count in counts.items()
            if replicate < count
        ]

    def _batches_of(self, method: str) -> Iterator[Batch]:
        counts = self.study.replicates(method).values()
        start, end = 0, max(counts, default=0)
        while start < end:
            n_scenarios = sum(count > start for count in counts)
            stop = min(end, start + max(1, self.study.config["batch_size"] // n_scenarios))
            yield self.batch(method, range(start, stop))
            start = stop


def replicates_in(path: Path) -> range:
    """The range of replicates that a batch's file is named after."""
    first, last = path.name.partition(".")[0].split("-")
    return range(int(first), int(last) + 1)
