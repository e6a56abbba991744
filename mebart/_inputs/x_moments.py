"""Estimating the mean and covariance of the true X from its measurements."""

import numpy as np

from .true_x import Measurements, NormalPrior, conditional_moments

_EM_STEPS = 50
_EM_TOLERANCE = 1e-3
# The true X keeps this share of the measured variance, and each direction this share of that.
_LEAST_SHARE = 0.01
_MOST_LOG_CHANGE = 1.5


def with_stated(estimate: NormalPrior, mean: np.ndarray, variance: np.ndarray) -> NormalPrior:
    """Those of `mean` and `variance` that are not NaN overrule the estimate."""
    estimated = np.outer(np.isnan(variance), np.isnan(variance))
    covariance = np.where(estimated, estimate.covariance, np.diag(np.nan_to_num(variance)))
    return NormalPrior(np.where(np.isnan(mean), estimate.mean, mean), covariance)


def estimate_prior(measurements: Measurements) -> NormalPrior:
    """Maximum likelihood, net of the errors, without the correlations that chance could explain."""
    spread = np.nanvar(measurements.values, axis=0)
    spread[spread == 0] = 1.0
    prior = _by_moments(measurements, spread)
    error_sd, pattern = measurements.patterns()
    # With one pattern, the moments are the maximum already.
    for _ in range(_EM_STEPS if len(error_sd) > 1 else 0):
        before, prior = prior, _em_step(prior, measurements, error_sd, pattern, spread)
        change = (prior.covariance - before.covariance) / np.sqrt(np.outer(spread, spread))
        if np.abs(change).max() < _EM_TOLERANCE:
            break
    return NormalPrior(prior.mean, _shrink_correlations(prior.covariance, measurements, spread))


def _by_moments(measurements: Measurements, spread: np.ndarray) -> NormalPrior:
    mean = np.nanmean(measurements.values, axis=0)
    centred, sd = np.nan_to_num(measurements.values - mean), measurements.error_sd
    measured = (~np.isnan(measurements.values)).astype(float)
    products = centred.T @ centred - measurements.error_correlation * (sd.T @ sd)
    covariance = products / (measured.T @ measured).clip(1)
    if (sd != sd[0]).any():
        # A few very noisy rows can drive the moments to zero, which EM is slow to leave.
        np.fill_diagonal(covariance, np.maximum(np.diag(covariance), spread / 2))
    return NormalPrior(mean, _make_definite(covariance, spread))


def _em_step(
    prior: NormalPrior,
    measurements: Measurements,
    error_sd: np.ndarray,
    pattern: np.ndarray,
    spread: np.ndarray,
) -> NormalPrior:
    columns = measurements.latent_columns
    filled = measurements.values.copy()
    filled[:, columns], within = conditional_moments(prior, measurements, error_sd, pattern)
    covariance = np.atleast_2d(np.cov(filled, rowvar=False, bias=True))
    covariance[np.ix_(columns, columns)] += np.average(within, 0, weights=np.bincount(pattern))
    return NormalPrior(filled.mean(axis=0), _make_definite(covariance, spread))


def _make_definite(covariance: np.ndarray, spread: np.ndarray) -> np.ndarray:
    sd = np.sqrt(np.maximum(np.diag(covariance), _LEAST_SHARE * spread))
    correlation = covariance / np.outer(sd, sd)
    np.fill_diagonal(correlation, 1.0)
    eigenvalues, vectors = np.linalg.eigh(correlation)
    if eigenvalues[0] < _LEAST_SHARE:
        correlation = vectors * eigenvalues.clip(_LEAST_SHARE) @ vectors.T
        sd = sd / np.sqrt(np.diag(correlation))
    return correlation * np.outer(sd, sd)


def _shrink_correlations(
    covariance: np.ndarray, measurements: Measurements, spread: np.ndarray
) -> np.ndarray:
    """Drop those that chance could explain, and temper the rest if there are many."""
    variance = np.diag(covariance)
    scale = np.sqrt(np.outer(variance, variance))
    worth = _worth(variance, measurements)
    pairs = (worth.T @ worth).clip(1)
    squared = (covariance / scale) ** 2
    noise = (1 - squared * pairs / len(worth)) ** 2 / pairs
    # The non-negative garrote, at about the largest z-score that chance would give.
    threshold = 4 * max(np.log(len(variance)), 1) * noise
    kept = (1 - threshold / squared.clip(1e-12)).clip(0)
    np.fill_diagonal(kept, 1.0)
    covariance = _make_definite(covariance * kept, spread)
    # As if each correlated column came with one more row of independent values. Otherwise many
    # columns would seem to predict a noisy one almost perfectly, and overrule its measurement.
    n_correlated = np.count_nonzero(np.count_nonzero(kept, axis=0) > 1)
    trust = np.sqrt(np.diag(pairs) / (np.diag(pairs) + n_correlated))
    return covariance * np.maximum(np.outer(trust, trust), np.eye(len(trust)))


def _worth(variance: np.ndarray, measurements: Measurements) -> np.ndarray:
    """How much of an exact measurement each cell is worth."""
    return variance / (variance + measurements.error_sd**2) * ~np.isnan(measurements.values)


def reweigh_prior(
    prior: NormalPrior, measurements: Measurements, weight: np.ndarray, stated: np.ndarray
) -> NormalPrior:
    """The estimate, to first order, had the rows counted `weight` times each.

    `stated`, (2, features), marks the means and sds that stay. So do correlations of zero.
    """
    variance = np.diag(prior.covariance)
    worth, extra = _worth(variance, measurements), weight[:, None] - 1

    def change_in_average(cells: np.ndarray, importance: np.ndarray) -> np.ndarray:
        return (extra * cells * importance).T @ (cells * importance)

    deviation = np.nan_to_num(measurements.values - prior.mean)
    shift = (extra * worth * deviation).sum(axis=0) / worth.sum(axis=0).clip(1e-12)
    change = change_in_average(deviation, worth)
    change -= measurements.error_correlation * change_in_average(measurements.error_sd, worth)
    change -= prior.covariance * change_in_average(np.ones(1), worth)
    change /= (worth.T @ worth).clip(1e-12)

    # A variance changes by a factor, and so stays positive.
    growth = (np.diag(change) / variance).clip(-_MOST_LOG_CHANGE, _MOST_LOG_CHANGE) * ~stated[1]
    covariance = prior.covariance + change * (prior.covariance != 0)
    np.fill_diagonal(covariance, variance * np.exp(growth))
    return NormalPrior(prior.mean + shift * ~stated[0], _make_definite(covariance, variance))
