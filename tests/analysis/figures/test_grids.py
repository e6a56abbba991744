import io

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binomtest

from analysis.figures import Grid, marker_looks, plot_error_time, plot_nested_loop, plot_zips
from analysis.figures.style import method_colours
from analysis.figures.zips import coverage_limits
from analysis.summary import read_results

FACTORS = {
    "a": {"n": "90", "sd": "low", "same": "1"},
    "c": {"n": "100", "sd": "low", "same": "1"},
    "b": {"n": "90", "sd": "high", "same": "1"},
}
GRID = Grid.of({name: name.upper() for name in FACTORS}, FACTORS)
LOOKS = marker_looks({"one": "One", "two": r"$\two$"})
SUMMARY = """scenario,method,metric,n_failed,mean,mcse
a,one,mse,0,1,0.1
b,one,mse,0,2,0.1
c,one,mse,0,4,0.1
a,two,mse,0,2,
c,two,mse,1,32,
"""


def test_cells_are_ordered_as_nested_loops_and_a_missing_one_leaves_a_gap():
    figure = plot_nested_loop(GRID, read_results(io.StringIO(SUMMARY)), {"mse": "MSE"}, LOOKS)
    figure.draw_without_rendering()
    panel, stairs = figure.axes
    one, _, _, two, _, hollow = (list(line.get_ydata()) for line in panel.lines[:6])
    assert one == [1, 1, 2, 2, 4, 4]
    assert two == pytest.approx([2, 2, np.nan, np.nan, 32, 32], nan_ok=True)
    assert hollow == [32]
    words = [text.get_text() for text in stairs.texts]
    assert words == ["90", "100", "n", "low", "high", "low", "sd"]


def test_error_is_relative_to_the_best_of_each_scenario():
    losses = read_results(io.StringIO(SUMMARY))
    timings = losses[["scenario", "method"]].assign(fit_seconds=[9, 9, 9, 1, 4])
    *_, centre, frontier = plot_error_time(losses, timings, "MSE", LOOKS).axes[0].lines
    assert centre.get_xydata() == pytest.approx(np.array([[2, 4]]))
    assert frontier.get_xydata() == pytest.approx(np.array([[2, 4], [9, 1]]))


def test_a_zip_ranks_by_z_and_colours_the_misses():
    cell = {"scenario": "a", "method": "one"}
    error, se = np.array([[3, 1, -4], [1, 1, 8]])
    columns = {"estimate": 10 + error, "low": 10 + error - 2 * se, "high": 10 + error + 2 * se}
    estimates = pd.DataFrame(cell | columns | {"truth": 10, "se": se})
    performance = pd.DataFrame([cell | {"coverage": 0.6, "coverage_mcse": 0.1, "n": 3}])
    drawn, empty = plot_zips(estimates, performance, {"a": "A", "b": "B"}, {"one": "One"}, "").axes
    covers, misses = (patch.get_path().vertices.reshape(-1, 5, 2) for patch in drawn.patches)
    assert covers[:, :2, 0].tolist() == [[-20, 12], [-1, 3]]
    assert misses[:, :2, 0].tolist() == [[1, 5]]
    assert covers[0, 0, 1] < covers[1, 0, 1] < misses[0, 0, 1]
    levels = [line.get_ydata()[0] for line in drawn.lines[1:]]
    assert levels == pytest.approx([95, 40.4, 76.87], abs=0.05)  # as for 14.4 of 24
    assert not empty.patches


def test_a_users_method_takes_no_colour_that_a_built_in_has():
    methods = ["bart_soft", "bart_soft_calibrated", "spline", "parametric", *"abcdefgh"]
    assert len(set(method_colours(methods).values())) == 12


@pytest.mark.parametrize("n_covered", [0, 7, 12])
def test_the_limits_of_coverage_are_wilsons(n_covered):
    share = n_covered / 12
    limits = coverage_limits(share, np.sqrt(share * (1 - share) / 12), 12)
    assert limits == pytest.approx(binomtest(n_covered, 12).proportion_ci(method="wilson"))
