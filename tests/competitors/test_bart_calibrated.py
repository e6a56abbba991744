import numpy as np
import pytest

from competitors import Training
from competitors.bart_calibrated import Method
from scenarios import friedman

pytestmark = pytest.mark.filterwarnings("ignore::mebart.FitWarning")


def fitted(**params):
    data = friedman.Scenario(n_train=20_000, error_sd=0.3, **params).generate(
        np.random.default_rng(0)
    )
    method = Method(n_trees=2, n_burn=5, n_draws=5)
    method.fit(Training(data.train.X, data.train.y, data.error_sd, data.error_cov), seed=0)
    return method, data.train


def test_calibration_is_the_regression_of_the_true_x_on_the_measured():
    method, train = fitted(error_correlation=0.7)
    design = np.column_stack([np.ones(len(train.X)), train.X])
    best = design @ np.linalg.lstsq(design, train.X_true)[0]
    assert np.sqrt(np.mean((method.x_latent_mean - best) ** 2)) < 0.01
    assert method.predict_noisy(train.X[:9]) == pytest.approx(
        method.predict(method.x_latent_mean[:9])
    )


def test_an_error_larger_than_the_spread_of_x_does_not_flip_it():
    method, train = fitted(stated_error_factor=5)
    assert np.corrcoef(method.x_latent_mean[:, 0], train.X[:, 0])[0, 1] > 0.99
