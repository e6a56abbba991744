"""The options that break the paper's assumptions, each against its known moments."""

import numpy as np
import pytest
from scipy import stats

from scenarios import friedman, indicator_2d, sin


def generate(module=sin, **params):
    return module.Scenario(n_train=40_000, **params).generate(np.random.default_rng(0))


@pytest.mark.parametrize(
    ("shape", "standard"),
    [("skewed", stats.expon(-1)), ("heavy_tailed", stats.t(3, scale=3**-0.5))],
)
@pytest.mark.parametrize("aligned", [False, True])
def test_shapes(shape, standard, aligned):
    train = generate(x_shape=shape, residual_shape=shape, x_mean=2, aligned=aligned).train
    assert standard.stats() == pytest.approx((0, 1))
    assert stats.kstest((train.X_true[:, 0] - 2) / 0.3, standard.cdf).pvalue > 0.001
    assert stats.kstest((train.y - train.f) / 0.1, standard.cdf).pvalue > 0.001


def test_methods_are_told_the_stated_errors_and_the_data_have_the_true_ones():
    data = generate(friedman, stated_error_factor=2, error_correlation=0.6)
    true_cov = 0.01 * (0.6 + 0.4 * np.eye(5))
    assert np.cov((data.train.X - data.train.X_true).T) == pytest.approx(true_cov, abs=3e-4)
    assert data.error_cov == pytest.approx(4 * true_cov)
    assert (data.true_error_sd, *set(data.error_sd)) == (0.1, 0.2)


def test_irrelevant_columns_come_last_and_do_nothing():
    data = generate(indicator_2d, n_irrelevant=3)
    x1, x2, *others = data.train.X_true.T
    assert len(others) == 3
    assert np.array_equal(data.train.f, (x1 > 0) + 2 * (x2 > 0))


def test_a_threshold_gives_a_probit_outcome():
    data = generate(threshold=0.3, sigma=0.5)
    x, y, probability = data.train.X_true[:, 0], data.train.y, data.train.f
    assert data.binary
    assert data.sigma is None
    assert probability == pytest.approx(stats.norm(np.sin(2 * np.pi * x), 0.5).sf(0.3))
    assert np.polyfit(probability, y, 1) == pytest.approx([1, 0], abs=0.02)


@pytest.mark.parametrize(
    "params",
    [
        {"x_shape": "square"},
        {"residual_shape": ["normal"]},
        {"error_correlation": 1},
        {"stated_error_factor": -1},
        {"n_irrelevant": 0.5},
        {"threshold": 0, "sigma": 0},
    ],
)
def test_wrong_values_are_refused_by_name(params):
    with pytest.raises((TypeError, ValueError), match=next(iter(params))):
        sin.Scenario(**params)


def test_aligned_data_of_other_sizes_and_shapes_share_their_random_numbers():
    small, large, skewed, binary = (
        friedman.Scenario(aligned=True, **params).generate(np.random.default_rng(0))
        for params in (
            {},
            {"n_train": 300, "n_irrelevant": 4},
            {"x_shape": "skewed"},
            {"threshold": 1.5},
        )
    )
    assert (large.train.X[:100, :5] == small.train.X).all()
    assert (large.train.y[:100] == small.train.y).all()
    assert (large.test.y == small.test.y).all()
    assert (skewed.train.X_true.argsort(axis=0) == small.train.X_true.argsort(axis=0)).all()
    assert (binary.train.y == (small.train.y > 1.5)).all()
