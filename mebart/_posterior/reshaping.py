"""Letting a kind of measurement give its own distribution of the true value."""

from dataclasses import dataclass

import numpy as np

from mebart._inputs import Measurements, Predictors
from mebart.measurement import Kind, Mixture, Recorded


@dataclass(frozen=True)
class Reshaping:
    """The features whose kind has a distribution of its own, and the grid's units."""

    features: list[int]
    kinds: list[Kind]
    origin: np.ndarray  # (features,)
    unit: np.ndarray

    @classmethod
    def of(cls, predictors: Predictors) -> "Reshaping | None":
        instruments, features = predictors.instruments, predictors.features
        kinds = {
            feature: kind
            for feature, position in enumerate(features.source)
            if instruments and (kind := instruments.kinds[position]) and kind.reshapes
        }
        return (
            cls(list(kinds), list(kinds.values()), features.origin, features.unit)
            if kinds
            else None
        )

    def true_scale(self, values: np.ndarray) -> np.ndarray:
        values = values.copy()
        for feature, kind in zip(self.features, self.kinds, strict=True):
            origin, unit = self.origin[feature], self.unit[feature]
            values[:, feature] = (
                kind.from_working_scale(origin + unit * values[:, feature]) - origin
            ) / unit
        return values

    def units(self, sds: np.ndarray) -> np.ndarray:
        sds = sds.copy()
        for feature, kind in zip(self.features, self.kinds, strict=True):
            sds[feature] = kind.unit(sds[feature] * self.unit[feature]) / self.unit[feature]
        return sds

    def apply(
        self, mixtures: list[Mixture], measurements: Measurements, expected: np.ndarray
    ) -> None:
        for feature, kind in zip(self.features, self.kinds, strict=True):
            origin, unit = self.origin[feature], self.unit[feature]
            value, (share, mean, variance) = measurements.values[:, feature], mixtures[feature]
            is_exact = (measurements.error_sd[:, feature] == 0) & ~np.isnan(value)
            recorded = Recorded(
                origin + unit * value, is_exact, origin + unit * expected[:, feature]
            )
            share, mean, variance = kind.reshape(
                Mixture(share, origin + unit * mean, unit**2 * variance), recorded
            )
            mixtures[feature] = Mixture(share, (mean - origin) / unit, variance / unit**2)
