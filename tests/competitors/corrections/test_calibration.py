import numpy as np
import pytest
from sklearn.linear_model import LinearRegression

from analysis.metrics import score
from competitors import ScikitMethod, Training, bart, bart_calibrated, gam
from competitors.corrections.calibration import Correction
from scenarios import dose, instrument
from workflow.fits import training_part


def calibrated_line(data):
    method = Correction(lambda: ScikitMethod(LinearRegression()))
    method.fit(data, seed=0)
    return method


def test_a_line_gets_the_method_of_moments_slopes():
    rng = np.random.default_rng(0)
    X = rng.normal(size=(200, 3)) @ np.triu(np.ones((3, 3)))
    y, errors = X.sum(axis=1), np.array([[0.2, 0, 0.1], [0, 0, 0], [0.1, 0, 0.3]])
    method = calibrated_line(Training(X, y, np.sqrt(errors.diagonal()), errors))
    moments = np.cov(X.T, y)
    slopes = np.linalg.solve(moments[:3, :3] - errors, moments[:3, 3])
    assert method.inner.estimator.coef_ == pytest.approx(slopes)
    assert method.predict_noisy(X) == pytest.approx(y)


@pytest.mark.parametrize("kind", instrument.KINDS)
def test_each_kind_gets_its_own_model(kind):
    scenario = instrument.Scenario(kind, n_train=100_000, n_checked=30_000, n_test=50_000)
    data = scenario.generate(np.random.default_rng(0))
    method = calibrated_line(training_part(data))
    assert abs(score(method, data)["effect_bias"]) < 0.04
    guess = method.calibrate(data.test.X)[:, 0]
    assert np.polyfit(guess, data.test.X_true[:, 0], 1) == pytest.approx([1, 0], abs=0.03)


def test_a_method_that_calibrates_by_itself_is_not_corrected_twice():
    data = dose.Scenario(n_train=200).generate(np.random.default_rng(0))
    wrapped, own = Correction(gam.Method), gam.Method()
    for method in (wrapped, own):
        method.fit(training_part(data), seed=0)
    assert score(wrapped, data) == pytest.approx(score(own, data), rel=1e-3)


@pytest.mark.filterwarnings("ignore::mebart.FitWarning")
def test_around_bart_it_is_bart_calibrated():
    data = dose.Scenario(n_train=100, n_test=20).generate(np.random.default_rng(0))
    small = {"n_trees": 5, "n_burn": 10, "n_draws": 10}
    wrapped, own = Correction(lambda: bart.Method(**small)), bart_calibrated.Method(**small)
    for method in (wrapped, own):
        method.fit(training_part(data), seed=0)
    assert score(wrapped, data) == pytest.approx(score(own, data))


@pytest.mark.parametrize(
    ("n_columns", "kind", "message"),
    [
        (6, None, "more rows than predictors"),
        (2, {"name": "Replicates"}, "only one predictor"),
        (1, {"name": "Replicates"}, "second reading"),
        (1, {"name": "Validated"}, "the true value"),
        (1, {"name": "Rounded"}, "not 'Rounded'"),
    ],
)
def test_what_cannot_be_calibrated_is_refused(n_columns, kind, message):
    X = np.random.default_rng(0).normal(size=(5, n_columns))
    with pytest.raises(ValueError, match=message):
        calibrated_line(Training(X, X[:, 0], np.full(n_columns, 0.1), kind=kind))
