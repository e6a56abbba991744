import numpy as np
import pytest
from scipy.special import expit
from sklearn.gaussian_process import GaussianProcessClassifier, GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel, WhiteKernel

from competitors import Training, gp

# A wide prior for the intercept stands in for our flat one.
KERNEL = ConstantKernel(1e3, "fixed") + ConstantKernel() * RBF([1.0, 1.0])


def fitted(binary):
    rng = np.random.default_rng(0)
    X, new = rng.normal(size=(150, 2)), rng.uniform(-1.5, 1.5, (40, 2))
    signal = 1 + 2 * np.sin(1.5 * X[:, 0]) + 0.4 * X[:, 0] * X[:, 1] - X[:, 1]
    y = 1.0 * (rng.random(150) < expit(signal)) if binary else rng.normal(signal, 0.5)
    method = gp.Method()
    method.fit(Training(X, y, np.zeros(2), binary=binary), seed=0)
    return method, X, y, new


def test_the_curve_and_its_spread_are_those_of_scikit_learns_exact_process():
    method, X, y, new = fitted(binary=False)
    exact = GaussianProcessRegressor(KERNEL + WhiteKernel()).fit(X, y)
    mean, sd_of_y = exact.predict(new, return_std=True)
    sd = np.sqrt(sd_of_y**2 - exact.kernel_.k2.noise_level)
    assert np.abs((method.predict(new) - mean) / sd).max() < 0.1
    # The sd of 1,000 draws has a standard error of 2.2%.
    assert method.predict_draws(new).std(axis=0) == pytest.approx(sd, rel=0.08)
    assert np.diff(method.predict_new_y(new))[:, 0] == pytest.approx(3.92 * sd_of_y, rel=0.02)


def test_a_binary_outcome_agrees_with_scikit_learns_laplace_approximation():
    method, X, y, new = fitted(binary=True)
    exact = GaussianProcessClassifier(KERNEL).fit(X, y).predict_proba(new)[:, 1]
    assert method.predict_draws(new).mean(axis=0) == pytest.approx(exact, abs=0.02)


def test_wrong_points_are_refused():
    with pytest.raises(ValueError, match="n_points"):
        gp.Method(n_points=0)
