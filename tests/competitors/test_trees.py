import dataclasses

import numpy as np
import pytest

from competitors import Training, bart, mebart
from mebart import MEBARTRegressor

SMALL = {"n_trees": 20, "n_burn": 50, "n_draws": 50, "n_chains": 1}
X = np.random.default_rng(0).normal(size=(80, 2))
DATA = Training(X, X[:, 0], np.array([0.1, 0.2]), x_mean=np.zeros(2), x_sd=np.ones(2))

pytestmark = pytest.mark.filterwarnings("ignore::mebart.FitWarning")


def fitted(module, data=DATA, **params):
    method = module.Method(**SMALL, **params)
    method.fit(data, seed=0)
    return method


def test_bart_is_mebart_without_error_draw_for_draw():
    exact = dataclasses.replace(DATA, error_sd=np.zeros(2))
    np.testing.assert_array_equal(
        fitted(bart).predict_draws(X), fitted(mebart, exact).predict_draws(X)
    )


def test_only_the_papers_preset_is_told_about_the_true_x():
    paper, defaults = fitted(mebart).model, fitted(mebart, preset="defaults").model
    assert (paper.k, paper.residuals, list(paper.x_sd)) == (2.0, "normal", [1, 1])
    assert (defaults.k, defaults.x_sd) == (MEBARTRegressor().k, None)


def test_correlated_errors_reach_the_estimator():
    covariance = np.array([[0.01, 0.01], [0.01, 0.04]])
    model = fitted(mebart, dataclasses.replace(DATA, error_cov=covariance)).model
    np.testing.assert_array_equal(model.error_cov, covariance)


def test_a_binary_outcome_gives_the_probability_of_1():
    method = fitted(mebart, dataclasses.replace(DATA, y=1.0 * (X[:, 0] > 0), binary=True))
    far_out = np.array([[-1.5, 0], [1.5, 0]])
    draws = method.predict_draws(far_out)
    for low, high in (method.predict(far_out), method.predict_noisy(far_out), draws.mean(axis=0)):
        assert 0 < low < 0.2 < 0.8 < high < 1
    assert method.sigma_draws is None


def test_the_defaults_report_their_intervals_and_diagnostics_and_the_papers_preset_neither():
    method = fitted(mebart, preset="defaults", residuals="normal")
    model, r_hat = method.model, method.model.summary().table["r_hat"]
    expected = model.predict_interval(X, kind="prediction", inputs="noisy")
    np.testing.assert_array_equal(method.predict_new_y(X), expected)
    assert expected.shape == (len(X), 2)
    assert method.diagnostics == {
        "f_r_hat_worst": r_hat["f, worst row"],
        "f_r_hat_median": r_hat["f, typical row"],
        "warned": len(model.warnings_) > 0,
        "sampled_x": True,
    }
    assert "sampled_x" not in fitted(bart, preset="defaults").diagnostics
    paper = fitted(mebart)
    assert (paper.predict_new_y, paper.diagnostics) == (None, {})


def test_a_run_too_short_for_an_r_hat_is_scored_without_one():
    method = bart.Method(preset="defaults", **SMALL | {"n_draws": 4})
    method.fit(DATA, seed=0)
    assert set(method.diagnostics) == {"warned"}
