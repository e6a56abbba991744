"""Many plausible priors of the true X, from a bootstrap, to carry their uncertainty.

Under each, a column is a line in the other columns plus a normal, or plus a mixture of normals.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .true_x import Measurements, NormalPrior, given_others
from .x_moments import reweigh_prior
from .x_shape import (
    MOST_COMPONENTS,
    Histogram,
    assign_bins,
    choose_shape,
    is_too_sharp,
    refine_shapes,
)

N_PRIORS = 32
_TILT = 0.99  # short of 1, so that no row is lost altogether
_LEAST_ROWS_FOR_SHAPE = 10


@dataclass(frozen=True)
class PriorDraws:
    mean: np.ndarray  # (priors, features)
    covariance: np.ndarray  # (priors, features, features)
    shapes: np.ndarray  # (priors, features, 3, MOST_COMPONENTS)
    n_components: np.ndarray  # (features,) 1 for a normal column, whose shape is not used
    too_sharp: np.ndarray  # (features,) the measurements contradict their stated error

    def __len__(self) -> int:
        return len(self.mean)

    def normal(self, index: int) -> NormalPrior:
        return NormalPrior(self.mean[index], self.covariance[index])

    def shape(self, index: int, feature: int) -> np.ndarray:
        return self.shapes[index, feature, :, : self.n_components[feature]]


def draw_priors(
    rng: np.random.Generator,
    estimate: NormalPrior,
    measurements: Measurements,
    stated: np.ndarray,
    x_prior: str,
) -> PriorDraws:
    """`stated` is (2, features): whether the user gave each one's mean, and its sd."""
    n_rows, n_features = measurements.values.shape
    if len(measurements.latent_columns):
        weights = _bootstrap_weights(rng, n_rows)
        normals = [reweigh_prior(estimate, measurements, weight, stated) for weight in weights]
    else:
        weights, normals = np.ones((1, n_rows)), [estimate]
    priors = PriorDraws(
        np.array([normal.mean for normal in normals]),
        np.array([normal.covariance for normal in normals]),
        np.zeros((len(normals), n_features, 3, MOST_COMPONENTS)),
        np.ones(n_features, np.int64),
        np.zeros(n_features, bool),
    )
    if x_prior != "normal":
        free = ~stated.any(axis=0) & (np.count_nonzero(measurements.error_correlation, axis=0) == 1)
        _fill_shapes(priors, estimate, measurements, weights, free, x_prior == "auto")
    return priors


def _bootstrap_weights(rng: np.random.Generator, n_rows: int) -> np.ndarray:
    """Each row counts double or nothing: (priors, rows).

    Every draw comes with its opposite in the same half. A chain's two halves then see the same
    priors on average, and R-hat, which compares them, measures only the sampler.
    """
    signs = rng.choice([-1.0, 1.0], (2, 1, N_PRIORS // 4, n_rows))
    return 1 + _TILT * np.concatenate([signs, -signs], axis=1).reshape(N_PRIORS, n_rows)


def _fill_shapes(
    priors: PriorDraws,
    estimate: NormalPrior,
    measurements: Measurements,
    weights: np.ndarray,
    free: np.ndarray,
    allow_normal: bool,
) -> None:
    chosen: dict[int, tuple[np.ndarray, np.ndarray]] = {}
    for feature, rows, value, noise in _standardised(estimate, measurements):
        if free[feature] and rows.sum() >= _LEAST_ROWS_FOR_SHAPE:
            bins = assign_bins(value, noise)
            histogram = Histogram.of(bins, value, noise, np.ones(len(bins)))
            shape = choose_shape(histogram, allow_normal, len(measurements.latent_columns))
            if shape.shape[1] == 1:
                continue
            priors.too_sharp[feature] = is_too_sharp(histogram, shape)
            if not (allow_normal and priors.too_sharp[feature]):
                chosen[feature] = bins, shape

    histograms: dict[int, list[Histogram]] = {feature: [] for feature in chosen}
    for index, weight in enumerate(weights if chosen else []):
        for feature, rows, value, noise in _standardised(priors.normal(index), measurements):
            if feature in chosen:
                bins = chosen[feature][0]
                histograms[feature].append(Histogram.of(bins, value, noise, weight[rows]))
    for feature, (_, shape) in chosen.items():
        together = Histogram(*np.array(histograms[feature]).swapaxes(0, 1))
        shapes, _ = refine_shapes(together, np.tile(shape, (len(weights), 1, 1)))
        priors.n_components[feature] = size = shape.shape[1]
        priors.shapes[:, feature, :, :size] = shapes


def _standardised(
    prior: NormalPrior, measurements: Measurements
) -> Iterator[tuple[int, np.ndarray, np.ndarray, np.ndarray]]:
    """Each latent feature, its measured rows, their surprises, and their errors' variances."""
    expected, sd = given_others(prior, measurements, measurements.patterns())
    for k, feature in enumerate(measurements.latent_columns.tolist()):
        value = (measurements.values[:, feature] - expected[:, k]) / sd[:, k]
        noise, rows = (measurements.error_sd[:, feature] / sd[:, k]) ** 2, ~np.isnan(value)
        yield feature, rows, value[rows], noise[rows]
