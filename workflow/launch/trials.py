"""Trying the plug-ins before any job starts, since only they can judge their `params`."""

import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from analysis.metrics import METRICS
from scenarios import Dataset
from workflow.fits import Plan, apply_metric, make_data
from workflow.launch.storage import describe_storage, made_up_predictions
from workflow.study import Entry, Study, StudyError, build_method, build_scenario, load


def try_new_entries(plan: Plan) -> None:
    """Imports are slow, so methods with no work are skipped."""
    study = plan.study
    busy = dict.fromkeys(batch.method for batch in plan.batches if not batch.path.exists())
    if not busy:
        return
    problems: list[str] = []

    def tried(entries: Iterable[Entry], attempt: Callable[[Entry], Any]) -> dict[str, Any]:
        made = {}
        for entry in entries:
            try:
                made[entry.name] = attempt(entry)
            except Exception as error:
                problems.append(f"{entry.kind} {entry.name!r}: {type(error).__name__}: {error}")
        return made

    data = tried(study.scenarios.values(), lambda entry: make_data(study, entry.name, replicate=0))
    methods = tried(map(study.methods.__getitem__, busy), build_method)
    tried(study.metrics.values(), lambda entry: _try_metric(entry, data.values()))
    if problems:
        raise StudyError("\n".join(problems))
    print(*_streams_apart(study), describe_storage(study, data, methods), sep="\n", file=sys.stderr)


def _streams_apart(study: Study) -> Iterator[str]:
    """An aligned scenario uses its random numbers in another order than one that is not."""
    streams: dict[str, dict[bool, str]] = {}
    for name, entry in study.scenarios.items():
        if (aligned := getattr(build_scenario(entry), "aligned", None)) is not None:
            streams.setdefault(entry.stream, {}).setdefault(bool(aligned), name)
    for names in streams.values():
        if len(names) > 1:
            yield (
                f"Scenarios {names[False]!r} and {names[True]!r} have one stream, but not the same "
                f"data. To share them, give {names[False]!r} the param `aligned: true`."
            )


def _try_metric(metric: Entry, data_sets: Iterable[Dataset]) -> None:
    """Only an error on every scenario refuses it."""
    if metric.name in METRICS:
        raise ValueError("that is the name of a built-in metric; give yours another")
    load(metric)
    errors = []
    for data in data_sets:
        try:
            apply_metric(metric, made_up_predictions(data).packed(), data)
        except (ArithmeticError, LookupError):
            return  # it may need a real fit, or one method's diagnostics
        except Exception as error:
            errors.append(error)
        else:
            return
    if errors:
        raise errors[0]
