import numpy as np
import pandas as pd
import pytest

from analysis.comparisons import compare, tabulate_overview
from analysis.figures import plot_overview
from analysis.summary import summarise

METHODS = {"ours": "Ours", "plain": "Plain"}
BASELINES = {"ours": "plain"}
GROUPS = [{"b": "Second"}, {"a": "First", "failed": "No fits"}]


def table_of(values):
    rows = [
        (scenario, replicate, method, metric, value * (1 + replicate), "ok")
        for (scenario, method, metric), value in values.items()
        for replicate in range(3)
    ]
    columns = ["scenario", "replicate", "method", "metric", "value", "status"]
    scores = pd.DataFrame(rows, columns=columns)
    timings = scores.query("metric == 'mse'").rename(columns={"value": "fit_seconds"})
    return tabulate_overview(summarise(scores), compare(scores, BASELINES), timings)


def test_each_score_stands_in_its_scenarios_row():
    table = table_of(
        {
            ("a", "ours", "curve_mse"): 1,
            ("a", "plain", "curve_mse"): 4,
            ("b", "ours", "curve_mse"): 6,
            ("b", "plain", "curve_mse"): 2,
            ("a", "ours", "coverage"): 0.3,
            ("b", "ours", "mse"): 5,
        }
    )
    error, coverage, time = plot_overview(table, GROUPS, METHODS, BASELINES).axes
    assert [tick.get_text() for tick in error.get_yticklabels()] == ["Second", "First", "No fits"]
    expected = {
        error: [3, 0.25, np.nan],
        coverage: [np.nan, 0.6, np.nan],
        time: [10] + [np.nan] * 2,
    }
    for ax, values in expected.items():
        x, y = ax.containers[0].lines[0].get_xydata().T
        assert x == pytest.approx(values, nan_ok=True)
        assert y == pytest.approx(error.get_yticks(), abs=0.4)


def test_a_study_with_no_known_curve_still_shows_its_times():
    figure = plot_overview(table_of({("a", "plain", "mse"): 1}), GROUPS, METHODS, BASELINES)
    figure.draw_without_rendering()
    assert np.nansum(figure.axes[2].containers[1].lines[0].get_xydata()[:, 0]) == 2


def test_several_baselines_are_named_beside_their_methods():
    methods, baselines = METHODS | {"best": "Best"}, BASELINES | {"best": "ours"}
    figure = plot_overview(table_of({("a", "plain", "mse"): 1}), GROUPS, methods, baselines)
    assert figure.axes[0].get_title().endswith("over that of its baseline")
    labels = [text.get_text() for text in figure.legends[0].get_texts()]
    assert labels == ["Ours (against Plain)", "Plain", "Best (against Ours)"]
