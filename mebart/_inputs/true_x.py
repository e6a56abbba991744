"""The normal prior of the true X: estimating it, and conditioning it on measurements."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mebart.sampler import Uncertainty

_EM_STEPS = 50
_EM_TOLERANCE = 1e-3
# The true X keeps this share of the measured variance, and each direction this share of that.
_LEAST_SHARE = 0.01
_GAIN_CELLS = 2**20


@dataclass(frozen=True)
class NormalPrior:
    mean: np.ndarray
    covariance: np.ndarray


class Measurements(NamedTuple):
    values: np.ndarray  # (rows, features), NaN where there is no measurement
    error_sd: np.ndarray  # (rows, features)
    error_correlation: np.ndarray

    @property
    def latent_columns(self) -> np.ndarray:
        return np.flatnonzero((np.isnan(self.values) | (self.error_sd > 0)).any(axis=0))

    def patterns(self) -> tuple[np.ndarray, np.ndarray]:
        """The distinct rows of latent columns' error sds, infinite for gaps; and each row's."""
        columns = self.latent_columns
        sd = np.where(np.isnan(self.values[:, columns]), np.inf, self.error_sd[:, columns])
        if (sd == sd[0]).all():
            return sd[:1], np.zeros(len(sd), np.int64)
        distinct, pattern = np.unique(sd, axis=0, return_inverse=True)
        return distinct, pattern.ravel().astype(np.int64)


def condition(prior: NormalPrior, measurements: Measurements) -> Uncertainty:
    """The distribution of the true X given the measured X alone."""
    error_sd, pattern = measurements.patterns()
    mean, covariance = _conditional_moments(prior, measurements, error_sd, pattern)
    sd = np.sqrt(np.einsum("pkk->pk", covariance).clip(0))
    scale = sd[:, :, None] * sd[:, None, :]
    identity = np.eye(mean.shape[1])
    correlation = np.divide(covariance, scale, out=np.zeros_like(scale) + identity, where=scale > 0)
    independent = bool(np.abs(correlation - identity).max(initial=0) < 1e-10)
    factor = sd[:, :, None] * (identity if independent else _symmetric_root(correlation))
    return Uncertainty(
        np.ascontiguousarray(measurements.latent_columns, np.int64),
        np.ascontiguousarray(mean),
        pattern,
        np.ascontiguousarray(factor),
        independent,
    )


def _symmetric_root(matrices: np.ndarray) -> np.ndarray:
    """Unlike Cholesky's, it exists for singular matrices and moves each z as little as it can."""
    eigenvalues, vectors = np.linalg.eigh(matrices)
    return vectors * np.sqrt(eigenvalues.clip(0))[:, None, :] @ vectors.mT


def _conditional_moments(
    prior: NormalPrior, measurements: Measurements, error_sd: np.ndarray, pattern: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """A mean for each row, and a covariance for each pattern, of the latent columns."""
    columns = measurements.latent_columns
    mean, covariance = _given_exact_columns(prior, measurements.values, columns)

    measured = np.isfinite(error_sd)
    sd = np.where(measured, error_sd, 0.0)
    noise = measurements.error_correlation[np.ix_(columns, columns)] * sd[:, :, None] * sd[:, None]
    both_measured = measured[:, :, None] & measured[:, None]
    total = np.where(both_measured, covariance + noise, np.eye(len(columns)))
    gain = np.linalg.solve(total, covariance * measured[:, :, None]).mT

    values = measurements.values[:, columns]
    surprise = np.nan_to_num(values - mean)
    step = max(_GAIN_CELLS // max(len(columns) ** 2, 1), 1)
    for start in range(0, len(mean), step):
        rows = slice(start, start + step)
        mean[rows] += np.einsum("rjk,rk->rj", gain[pattern[rows]], surprise[rows])

    # Joseph's form, which does not cancel to zero under a very wide prior.
    kept = np.eye(len(columns)) - gain
    covariance = kept @ covariance @ kept.mT + gain @ noise @ gain.mT
    # Exact cells stay exact, to the last bit.
    latent = error_sd > 0
    covariance *= latent[:, :, None] & latent[:, None]
    return np.where(latent[pattern], mean, values), covariance


def _given_exact_columns(
    prior: NormalPrior, values: np.ndarray, latent: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    exact = np.setdiff1d(np.arange(values.shape[1]), latent)
    cross = prior.covariance[np.ix_(exact, latent)]
    slopes = np.linalg.solve(prior.covariance[np.ix_(exact, exact)], cross)
    mean = prior.mean[latent] + (values[:, exact] - prior.mean[exact]) @ slopes
    return mean, prior.covariance[np.ix_(latent, latent)] - cross.T @ slopes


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
    filled[:, columns], within = _conditional_moments(prior, measurements, error_sd, pattern)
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
    # How much of an exact measurement each cell is worth.
    worth = variance / (variance + measurements.error_sd**2) * ~np.isnan(measurements.values)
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
