"""The defaults on real data. The case studies' skewed residuals defeat the paper's model."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import logit
from sklearn.model_selection import KFold

from mebart import FitWarning, MEBARTClassifier, MEBARTRegressor
from mebart.measurement import Replicates

PAPER = {"k": 2.0, "residuals": "normal", "n_burn": 200, "n_draws": 1000, "n_chains": 1}

pytestmark = pytest.mark.filterwarnings("ignore:The chains disagree")


@pytest.fixture(params=["engraftment", "bmi"])
def case(request, shared_data):
    """X, y and the error sd."""
    if request.param == "engraftment":
        table, variance = pd.read_csv(shared_data / "engraftment.csv"), 0.2
    else:
        columns = ["Physical activity (h/week)", "BMI (kg/m²)"]
        table = pd.read_csv(shared_data / "metacardis_st9.csv").dropna(subset=columns)
        table, variance = table.drop_duplicates("ID")[columns], 10.0
    return table.to_numpy()[:, :1], table.to_numpy()[:, 1], np.sqrt(variance)


def test_the_papers_model_is_flagged(case):
    X, y, error_sd = case
    with pytest.warns(FitWarning, match="σ has collapsed"):
        MEBARTRegressor(error_sd, random_state=0, **PAPER).fit(X, y)


def test_the_default_curve_does_not_leap(case):
    X, y, error_sd = case
    model = MEBARTRegressor(error_sd, random_state=0, n_chains=1).fit(X, y)
    curve = model.predict(np.arange(X.min() - error_sd, X.max(), error_sd / 10)[:, None], "exact")
    assert np.abs(np.diff(curve)).max() < 0.1 * y.std()


@pytest.mark.slow
def test_defaults_predict_as_well_as_plain_bart(case):
    X, y, error_sd = case
    predicted = np.empty((3, len(y)))
    for train, test in KFold(5, shuffle=True, random_state=0).split(X):
        bart = MEBARTRegressor(0, random_state=0, **PAPER).fit(X[train], y[train])
        ours = MEBARTRegressor(error_sd, random_state=0, progress=False).fit(X[train], y[train])
        new = X[test]
        predicted[:, test] = bart.predict(new), ours.predict(new), ours.predict(new, "exact")
    plain, noisy, exact = ((predicted - y) ** 2).mean(axis=1)
    print(f"MSE: BART {plain:.2f}, noisy inputs {noisy:.2f}, exact inputs {exact:.2f}")
    assert noisy < 1.01 * plain
    assert exact < 1.10 * plain


@pytest.mark.slow
def test_default_curves_agree_between_seeds_and_have_no_spikes(case):
    X, y, error_sd = case
    grid = np.linspace(X.min(), X.max(), 101)[:, None]
    models = [MEBARTRegressor(error_sd, random_state=seed, progress=False) for seed in range(3)]
    curves = np.array([model.fit(X, y).predict(grid, "exact") for model in models])

    gap = np.ptp(curves, axis=0).max() / y.std()
    bend = np.abs(curves[:, 1:-1] - (curves[:, :-2] + curves[:, 2:]) / 2).max() / y.std()
    print(f"in sds of y: largest gap between seeds {gap:.3f}, largest spike {bend:.3f}")
    assert gap < 0.25
    assert bend < 0.1


@pytest.mark.slow
def test_no_chain_is_caught_in_spikes(shared_data):
    """One chain in ten is, if X moves from the first sweep. A fit of four seldom shows it."""
    table = pd.read_csv(shared_data / "engraftment.csv").to_numpy()
    X, y, n_chains = table[:, :1], table[:, 1], 32
    model = MEBARTRegressor(
        np.sqrt(0.2), residuals="mixture", smooth=False, n_chains=n_chains, random_state=1
    )
    draws = model.fit(X, y).predict_draws(np.linspace(X.min(), X.max(), 101)[:, None], "exact")
    curves = draws.reshape(n_chains, -1, 101).mean(axis=1)
    assert np.abs(curves - np.median(curves, axis=0)).max() < 0.3 * y.std()


@pytest.mark.slow
def test_the_framingham_slope_is_that_of_calibrated_logistic_regression(shared_data):
    table = pd.read_csv(shared_data / "framingham.csv")
    for exam in "23":
        table[exam] = np.log(table[[f"SBP{exam}1", f"SBP{exam}2"]].mean(axis=1) - 50)
    X, w = table[["2", "3", "AGE", "SMOKE", "CHOLEST3"]], table[["2", "3"]].mean(axis=1)
    model = MEBARTClassifier(measured={"w": Replicates(["2", "3"])}, random_state=0)
    model.fit(X, table["FIRSTCHD"])

    rows, grid = model.estimate_true_x(X[::32]), np.linspace(*w.quantile([0.005, 0.995]), 20)
    chances = [model.predict_proba(rows.assign(w=value), "exact")[:, 1] for value in grid]
    slope = np.polyfit(grid, logit(chances).mean(axis=1), 1)[0]
    print(f"slope {slope:.2f}")
    assert slope == pytest.approx(1.91, rel=0.15)
