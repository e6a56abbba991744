"""The jobs that write a table."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from analysis.claims import CLAIMS, CONTROLS, SCENARIOS, judge, score_controls
from analysis.comparisons import compare, list_failures, tabulate_overview
from analysis.summary import read_results, save_table, summarise
from workflow.cases import are_fresh, cases_of
from workflow.fits import derive_seed, make_data, time_methods
from workflow.outputs.figure_list import baseline_of
from workflow.study import Study, build_scenario, room_of

MAX_CONTROL_REPLICATES = 100


def write_summary(study: Study, scores: str, output: str) -> None:
    save_table(summarise(read_results(scores)), output)


def write_comparisons(study: Study, scores: str, comparisons: str, failures: str) -> None:
    table = read_results(scores)
    save_table(compare(table, baseline_of(study)), comparisons, digits=6)
    save_table(list_failures(table), failures)


def write_overview(study: Study, summary: str, comparisons: str, timings: str, output: str) -> None:
    tables = map(read_results, (summary, comparisons, timings))
    save_table(tabulate_overview(*tables), output, digits=4)


def write_runtime(study: Study, output: str) -> None:
    columns = ["method", "n", "repeat", "fit_seconds"]
    save_table(pd.DataFrame(time_methods(study), columns=columns), output, digits=4)


def write_claims(study: Study, scores: str, timings: str, output: str) -> None:
    times = read_results(timings).rename(columns={"fit_seconds": "value"})
    tables = [read_results(scores), times.assign(metric="fit_seconds"), control_scores(study)]
    if are_fresh(study):
        for case in cases_of(study).values():
            folds = read_results(case.folds)
            tables += [folds, folds[folds["method"] == "mean"].assign(method=CONTROLS["trivial"])]
    save_table(judge(CLAIMS, tables), output, digits=6)


def control_scores(study: Study) -> pd.DataFrame:
    """A table like scores.csv, for the scenarios that the claims are about."""
    rows = [row for name in SCENARIOS if name in study.scenarios for row in _controls(study, name)]
    return pd.DataFrame(rows, columns=["scenario", "replicate", "method", "metric", "value"])


def _controls(study: Study, name: str) -> Iterator[tuple[str, int, str, str, float]]:
    entry = study.scenarios[name]
    rng = np.random.default_rng(derive_seed(study.config["seed"], name, "controls"))
    count = entry.config.get("replicates", study.config["replicates"])
    with room_of(entry):
        scenario = build_scenario(entry)
        for replicate in range(min(count, MAX_CONTROL_REPLICATES)):
            for row in score_controls(scenario, make_data(study, name, replicate), rng):
                yield name, replicate, *row
