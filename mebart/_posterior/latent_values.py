"""What the chains learned about the true X of the training rows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mebart._inputs import (
    TrainingRows,
)

from .chains import Chain


@dataclass(frozen=True)
class LatentValues:
    """The true X of the training rows, in the user's units. Categorical columns hold NaN."""

    mean: np.ndarray  # (rows, columns)
    sd: np.ndarray
    draws: np.ndarray  # (chains, draws, rows, columns), with no draws unless they were kept

    @classmethod
    def of(cls, rows: TrainingRows, chains: Sequence[Chain]) -> "LatentValues":
        features, uncertainty = rows.predictors.features, rows.points.uncertainty
        origin, unit = features.origin[uncertainty.columns], features.unit[uncertainty.columns]
        latent = features.source[uncertainty.columns]
        n_draws = sum(len(chain.trace.scalars) for chain in chains)
        shift, square = np.sum([chain.trace.latent_moments for chain in chains], axis=0) / n_draws

        # A gap in a constant column takes that constant.
        mean = np.where(np.isnan(rows.values), np.nanmin(rows.values, axis=0), rows.values)
        mean[:, ~rows.predictors.columns.numeric] = np.nan
        sd = mean * 0.0
        mean[:, latent] = origin + unit * (uncertainty.mean + shift)
        sd[:, latent] = unit * np.sqrt((square - shift**2).clip(0))
        draws = np.tile(mean, (len(chains), len(chains[0].trace.latent_draws), 1, 1))
        for kept, chain in zip(draws, chains, strict=True):
            kept[..., latent] = origin + unit * chain.trace.latent_draws
        return cls(mean, np.abs(sd), draws)
