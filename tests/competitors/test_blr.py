import numpy as np
from scipy import stats

from competitors import Training
from competitors.blr import Method


def test_the_posterior_has_its_closed_form():
    rng = np.random.default_rng(0)
    x = rng.normal(1, 1, 8)
    y = 2 * x + rng.normal(size=8)
    model = Method(n_draws=20_000)
    model.fit(Training(x[:, None], y, np.zeros(1)), seed=1)

    line = stats.linregress(x, y)
    slope = stats.t(6, line.slope, line.stderr)
    intercept = stats.t(6, line.intercept, line.intercept_stderr)
    variance = stats.invgamma(3, scale=np.sum((y - line.intercept - line.slope * x) ** 2) / 2)
    at_0, at_1 = model.predict_draws(np.array([[0.0], [1.0]])).T
    for draws, exact in ((at_0, intercept), (at_1 - at_0, slope), (model.sigma_draws**2, variance)):
        assert stats.kstest(draws, exact.cdf).pvalue > 0.001
