"""Choosing the kind of residuals, and noticing when it does not fit."""

import numpy as np
import pytest

from mebart import FitWarning
from tests.mebart.small import regressor

pytestmark = pytest.mark.filterwarnings("error::mebart.FitWarning")

LONGER = {"n_trees": 200, "n_burn": 1000, "n_draws": 500}
GRID = np.linspace(0.05, 0.95, 19)


def uniform_x(n_rows=500):
    """A generator, the true x, and X as measured with an error of 0.05."""
    rng = np.random.default_rng(0)
    x = rng.random(n_rows)
    return rng, x, rng.normal(x, 0.05)[:, None]


def error(model, truth):
    return np.sqrt(np.mean((model.predict(GRID[:, None], "exact") - truth) ** 2))


@pytest.mark.parametrize(("noise", "choice"), [("normal", "normal"), ("exponential", "mixture")])
def test_auto_finds_the_residuals_and_says_so(noise, choice):
    rng, x, X = uniform_x()
    residuals = getattr(rng, noise)(size=len(x))
    model = regressor(0.05, residuals="auto", **LONGER).fit(X, 2 * x + residuals)
    assert model.residuals_ == choice
    assert choice in model.summary().notes[0].split(".")[0]
    assert error(model, 2 * GRID + residuals.mean()) < 0.2


def often_zero(rng, x):
    return (rng.random(len(x)) < 0.1 + 0.6 * x) * rng.gamma(8, 1 / 8, len(x))


def test_with_exact_x_auto_finds_the_mean_of_any_outcome():
    rng, x, _ = uniform_x()
    model = regressor(residuals="auto", **LONGER).fit(x[:, None], often_zero(rng, x))
    assert error(model, 0.1 + 0.6 * GRID) < 0.08  # a flat curve would give 0.16


def test_auto_passes_over_a_mixture_that_misses_the_mean():
    rng, x, _ = uniform_x()
    model = regressor(0.002, residuals="auto", **LONGER).fit(x[:, None], often_zero(rng, x))
    assert "the mixture missed a trend" in model.summary().notes[0]
    assert error(model, 0.1 + 0.6 * GRID) < 0.08


def test_data_that_neither_kind_fits_are_reported():
    rng, x, X = uniform_x()
    with pytest.warns(FitWarning, match="misses a trend .* column 0.*Transform y"):
        regressor(0.05, residuals="auto", **LONGER).fit(X, often_zero(rng, x))


def test_normal_residuals_that_collapse_are_reported():
    rng = np.random.default_rng(0)
    X, y = rng.normal(size=(400, 1)), rng.lognormal(size=400)
    with pytest.warns(FitWarning, match='σ has collapsed.*residuals="mixture"'):
        regressor(0.55, k=2.0, **LONGER).fit(X, y)


@pytest.mark.parametrize(("f", "error_sd", "sigma"), [(np.sign, 0.33, 0.1), (np.positive, 1.7, 1)])
def test_a_jump_or_a_weak_measurement_is_not_taken_for_a_collapse(f, error_sd, sigma):
    rng = np.random.default_rng(0)
    x = rng.normal(size=(200, 1))
    model = regressor(error_sd, **LONGER).fit(
        rng.normal(x, error_sd), rng.normal(f(x[:, 0]), sigma)
    )
    assert model.sigma_draws_.mean() == pytest.approx(sigma, rel=0.35)
