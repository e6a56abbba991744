"""Many plausible priors of the true X, from a bootstrap, to carry their uncertainty.

Under each, a column is a line in the other columns plus a normal, or plus a mixture of normals.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from mebart.measurement import UNVARIED

from .training_rows import TrainingRows
from .true_x import Measurements, NormalPrior, Patterns, given_others
from .x_moments import estimate_prior, reweigh_prior, with_stated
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
    # (priors, features, 3) its change to the noisy cells: a shift, a slope and an sd's factor
    varied: np.ndarray | None = None

    @classmethod
    def normal_ones(
        cls, normals: Sequence[NormalPrior], varied: np.ndarray | None = None
    ) -> "PriorDraws":
        n_features = len(normals[0].mean)
        return cls(
            np.array([normal.mean for normal in normals]),
            np.array([normal.covariance for normal in normals]),
            np.zeros((len(normals), n_features, 3, MOST_COMPONENTS)),
            np.ones(n_features, np.int64),
            np.zeros(n_features, bool),
            varied,
        )

    def __len__(self) -> int:
        return len(self.mean)

    def normal(self, index: int) -> NormalPrior:
        return NormalPrior(self.mean[index], self.covariance[index])

    def remeasure(
        self, index: int, measurements: Measurements, patterns: Patterns
    ) -> tuple[Measurements, Patterns]:
        """As they would be if the instruments were as this prior has them."""
        if self.varied is None:
            return measurements, patterns
        factor = self.varied[index, measurements.latent_columns, 2]
        return _remeasure(measurements, self.varied[index]), (patterns[0] * factor, patterns[1])

    def shape(self, index: int, feature: int) -> np.ndarray:
        return self.shapes[index, feature, :, : self.n_components[feature]]


def draw_priors(rng: np.random.Generator, rows: TrainingRows, x_prior: str) -> PriorDraws:
    estimate, measurements = rows.predictors.prior, rows.measurements
    if not len(measurements.latent_columns):
        return PriorDraws.normal_ones([estimate])
    weights = _bootstrap_weights(rng, len(rows.values))
    varied = _vary_instruments(rng, rows, weights)
    moments = estimate.mean, np.diag(estimate.covariance)
    stated, normals = np.where(rows.stated, moments, np.nan), []
    for index, weight in enumerate(weights):
        if varied is not None:
            measurements = _remeasure(rows.measurements, varied[index])
            estimate = with_stated(estimate_prior(measurements), *stated)
        normals.append(reweigh_prior(estimate, measurements, weight, rows.stated))
    priors = PriorDraws.normal_ones(normals, varied)
    if x_prior != "normal":
        _fill_shapes(priors, rows, weights, allow_normal=x_prior == "auto")
    return priors


def _vary_instruments(
    rng: np.random.Generator, rows: TrainingRows, weights: np.ndarray
) -> np.ndarray | None:
    """None if nothing about the measurements was estimated."""
    instruments, features = rows.predictors.instruments, rows.predictors.features
    unvaried = np.tile(UNVARIED, (N_PRIORS, len(features.source), 1))
    varied = unvaried.copy()
    for feature, position in enumerate(features.source):
        if instruments and (kind := instruments.kinds[position]):
            readings, learned = rows.readings[position], instruments.learned[position]
            own = kind.vary(readings, learned, weights, _normal_scores(rng))
            own[:, 0] = (own[:, 0] + features.origin[feature] * (own[:, 1] - 1)) / features.unit[
                feature
            ]
            varied[:, feature] = own
    return None if np.array_equal(varied, unvaried) else varied


def _normal_scores(rng: np.random.Generator) -> np.ndarray:
    """(priors, 3), in opposite pairs as the bootstrap's are, uncorrelated and of variance 1."""
    n_pairs = N_PRIORS // 2
    scores = np.sqrt(n_pairs) * np.linalg.qr(rng.standard_normal((n_pairs, 3)))[0].reshape(
        2, 1, -1, 3
    )
    return np.concatenate([scores, -scores], axis=1).reshape(N_PRIORS, 3)


def _remeasure(measurements: Measurements, varied: np.ndarray) -> Measurements:
    (values, sd, correlation), (shift, slope, factor) = measurements, varied.T
    return Measurements(np.where(sd > 0, shift + slope * values, values), sd * factor, correlation)


def _bootstrap_weights(rng: np.random.Generator, n_rows: int) -> np.ndarray:
    """Each row counts double or nothing: (priors, rows).

    Every draw comes with its opposite in the same half. A chain's two halves then see the same
    priors on average, and R-hat, which compares them, measures only the sampler.
    """
    signs = rng.choice([-1.0, 1.0], (2, 1, N_PRIORS // 4, n_rows))
    return 1 + _TILT * np.concatenate([signs, -signs], axis=1).reshape(N_PRIORS, n_rows)


def _may_have_shape(rows: TrainingRows) -> np.ndarray:
    instruments, source = rows.predictors.instruments, rows.predictors.features.source
    free = ~rows.stated.any(axis=0) & (
        np.count_nonzero(rows.measurements.error_correlation, 0) == 1
    )
    for position, kind in instruments.measured() if instruments else []:
        free[source == position] &= kind.has_shape
    return free


def _fill_shapes(
    priors: PriorDraws, training: TrainingRows, weights: np.ndarray, allow_normal: bool
) -> None:
    estimate, measurements = training.predictors.prior, training.measurements
    free, patterns = _may_have_shape(training), measurements.patterns()
    chosen: dict[int, tuple[np.ndarray, np.ndarray]] = {}
    for feature, rows, value, noise in _standardised(estimate, measurements, patterns):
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
        own = priors.remeasure(index, measurements, patterns)
        for feature, rows, value, noise in _standardised(priors.normal(index), *own):
            if feature in chosen:
                bins = chosen[feature][0]
                histograms[feature].append(Histogram.of(bins, value, noise, weight[rows]))
    for feature, (_, shape) in chosen.items():
        together = Histogram(*np.array(histograms[feature]).swapaxes(0, 1))
        shapes, _ = refine_shapes(together, np.tile(shape, (len(weights), 1, 1)))
        priors.n_components[feature] = size = shape.shape[1]
        priors.shapes[:, feature, :, :size] = shapes


def _standardised(
    prior: NormalPrior, measurements: Measurements, patterns: Patterns
) -> Iterator[tuple[int, np.ndarray, np.ndarray, np.ndarray]]:
    """Each latent feature, its measured rows, their surprises, and their errors' variances."""
    expected, sd = given_others(prior, measurements, patterns)
    for k, feature in enumerate(measurements.latent_columns.tolist()):
        value = (measurements.values[:, feature] - expected[:, k]) / sd[:, k]
        noise, rows = (measurements.error_sd[:, feature] / sd[:, k]) ** 2, ~np.isnan(value)
        yield feature, rows, value[rows], noise[rows]
