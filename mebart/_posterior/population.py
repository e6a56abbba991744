"""p(x | w) as the soft kernels take it: in standard units, and under one draw of the prior."""

from dataclasses import dataclass

import numpy as np

from mebart._inputs import (
    Measurements,
    Patterns,
    PriorDraws,
    TrainingRows,
    condition,
    condition_shape,
    given_others,
)
from mebart.measurement import Mixture
from mebart.sampler import Coupling, TrueX, Uncertainty, new_coupling, new_true_x

from .reshaping import Reshaping

# Farther out, in standard units, a line could overflow single precision.
_FARTHEST = 1e20
_ONE = np.ones((1, 1))


@dataclass(frozen=True)
class Population:
    """What the true X is like, and the units in which soft trees see it."""

    centre: np.ndarray  # (features,)
    unit: np.ndarray
    priors: PriorDraws
    reshaping: Reshaping | None = None

    @classmethod
    def of(cls, rows: TrainingRows, priors: PriorDraws) -> "Population":
        reshaping, values = Reshaping.of(rows.predictors), rows.measurements.values
        values = reshaping.true_scale(values) if reshaping else values
        sd = np.nanstd(values, axis=0)
        sd = reshaping.units(sd) if reshaping else sd
        return cls(np.nanmean(values, axis=0), np.where(sd > 0, sd, 1.0), priors, reshaping)

    def standardise(self, values: np.ndarray) -> np.ndarray:
        values = self.reshaping.true_scale(values) if self.reshaping else values
        return (values - self.centre) / self.unit

    def true_x(self, index: int, measurements: Measurements, patterns: Patterns) -> TrueX:
        """`patterns` are those of the measurements, which are slow to find again for each prior."""
        measurements, patterns = self.priors.remeasure(index, measurements, patterns)
        uncertainty = condition(self.priors.normal(index), measurements, patterns)
        variance = np.square(uncertainty.factor).sum(axis=2)[uncertainty.pattern]
        mixtures = [Mixture(_ONE, values[None], 0 * _ONE) for values in measurements.values.T]
        for k, feature in enumerate(uncertainty.columns):
            mixtures[feature] = Mixture(_ONE, uncertainty.mean[None, :, k], variance[None, :, k])
        if self.reshaping or (self.priors.n_components[uncertainty.columns] > 1).any():
            self._leave_normality(mixtures, index, measurements, patterns)
        standard = [
            (share, ((mean - centre) / unit).clip(-_FARTHEST, _FARTHEST), variance / unit**2)
            for (share, mean, variance), centre, unit in zip(
                mixtures, self.centre, self.unit, strict=True
            )
        ]
        return new_true_x(standard, _coupling(uncertainty, len(standard)), len(variance))

    def _leave_normality(
        self, mixtures: list[Mixture], index: int, measurements: Measurements, patterns: Patterns
    ) -> None:
        latent, expected = measurements.latent_columns, measurements.values.copy()
        expected[:, latent], sds = given_others(self.priors.normal(index), measurements, patterns)
        for feature, centre, sd in zip(latent, expected[:, latent].T, sds.T, strict=True):
            if self.priors.n_components[feature] > 1:
                share, mean, variance = condition_shape(
                    self.priors.shape(index, feature),
                    (measurements.values[:, feature] - centre) / sd,
                    (measurements.error_sd[:, feature] / sd) ** 2,
                )
                mixtures[feature] = Mixture(share, centre + sd * mean, sd**2 * variance)
        if self.reshaping:
            self.reshaping.apply(mixtures, measurements, expected)


def _coupling(uncertainty: Uncertainty, n_features: int) -> Coupling:
    sd = np.linalg.norm(uncertainty.factor, axis=2, keepdims=True)
    root = np.zeros_like(uncertainty.factor) + np.eye(len(uncertainty.columns))
    np.divide(uncertainty.factor, sd, out=root, where=sd > 0)
    return new_coupling(n_features, uncertainty.columns, uncertainty.pattern, root @ root.mT, root)
