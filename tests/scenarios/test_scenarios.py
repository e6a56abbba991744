from importlib import import_module

import numpy as np
import pytest
from scipy import stats

from workflow.fits.fitting import make_data
from workflow.study import PAPER_CONFIG, load_study, read_yaml

PAPER = load_study(read_yaml(PAPER_CONFIG), PAPER_CONFIG)


def scenario(name, **params):
    return import_module(f"scenarios.{name}").Scenario(**params)


@pytest.mark.parametrize(
    ("name", "x", "expected"),
    [
        ("indicator", [[-1e-9], [0.0], [0.4]], [-1, 1, 1]),
        ("sin", [[0.25], [-0.25], [0.5]], [1, -1, 0]),
        ("combo", [[-1 / 3], [0.0], [1 / 3]], [0.5, -1, -0.5]),
        ("step", [[0.125], [-0.126], [0.375], [0.376], [-0.625], [0.626]], [0, 1, 1, 2, 2, 3]),
        ("friedman", [[1, 0.5, 0, 0.25, 4]], [1 + 0.5 + 0.25 + 2]),
    ],
)
def test_functions_at_points_worked_by_hand(name, x, expected):
    np.testing.assert_allclose(scenario(name).f(np.array(x, float)), expected, atol=1e-12)


@pytest.mark.parametrize(
    ("name", "x_mean", "error_sd"), [("sin", 0, 0.1), ("friedman_0.15", 0.5, 0.15)]
)
def test_the_papers_distributions(name, x_mean, error_sd):
    samples = [make_data(PAPER, name, replicate).train for replicate in range(40)]
    standardised = [
        [(sample.X_true - x_mean) / 0.3 for sample in samples],
        [(sample.X - sample.X_true) / error_sd for sample in samples],
        [(sample.y - sample.f) / 0.1 for sample in samples],
    ]
    for values in standardised:
        assert stats.kstest(np.ravel(values), "norm").pvalue > 0.001


def test_the_grid_is_360_midpoints_of_three_sd_either_side():
    grid = scenario("sin").grid()
    edges = np.linspace(-0.9, 0.9, 361)
    np.testing.assert_allclose(grid.X[:, 0], (edges[1:] + edges[:-1]) / 2, atol=1e-12)
    assert grid.cell_width == pytest.approx(0.005)
    assert scenario("friedman").grid() is None


@pytest.mark.parametrize(
    "params",
    [{"n_train": 10.0}, {"n_test": 0}, {"error_sd": -1}, {"sigma": "0.1"}, {"x_sd": np.inf}],
)
def test_a_wrong_value_is_refused_by_name(params):
    with pytest.raises((TypeError, ValueError), match=next(iter(params))):
        scenario("sin", **params)
