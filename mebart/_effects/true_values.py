"""The true values that could lie behind any measured rows."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from mebart._inputs import TrainingRows
from mebart._posterior import Fit, LatentTally, LatentValues, spread_indices

AVERAGED_ROWS = 1000
_MOST_ROWS, _DRAWS = 5000, 32


def _latent_values(fit: Fit, values: np.ndarray, sd: np.ndarray, keep: bool) -> LatentValues:
    """From the measurements alone, under each prior in turn. It is the same on every call."""
    points, population, rng = (
        fit.predictors.locate(values, sd),
        fit.population,
        np.random.default_rng(0),
    )
    tally = LatentTally(1, len(values), points.uncertainty.columns, keep)
    patterns = points.measurements.patterns()
    for prior in range(len(population.priors)):
        given = population.true_x(prior, points.measurements, patterns)
        tally.add_unsampled(rng, given, max(_DRAWS // len(population.priors), 1))
    return LatentValues.of_tally(TrainingRows(fit.predictors, values, points), tally, population)


@dataclass(frozen=True)
class TrueRows:
    """Measured rows, and draws of their true values. Categories are their codes throughout."""

    values: np.ndarray  # (rows, columns)
    sd: np.ndarray
    draws: np.ndarray  # (draws, rows, columns)

    @classmethod
    def of(cls, fit: Fit, values: np.ndarray, sd: np.ndarray) -> "TrueRows":
        rows = spread_indices(len(values), _MOST_ROWS)
        # A few rows are repeated, so that their true values are drawn often enough.
        rows = rows.repeat(max(AVERAGED_ROWS // len(rows), 1))
        values, sd = values[rows], sd[rows]
        draws = _latent_values(fit, values, sd, keep=True).draws[0]
        return cls(values, sd, np.where(fit.predictors.columns.numeric, draws, values))

    def sample(self, most: int) -> np.ndarray:
        """Rows of true values, each from another draw in turn."""
        rows = spread_indices(len(self.values), most)
        return self.draws[np.arange(len(rows)) % len(self.draws), rows]

    @staticmethod
    def expected(fit: Fit, values: np.ndarray, sd: np.ndarray) -> pd.DataFrame:
        columns, mean = fit.predictors.columns, _latent_values(fit, values, sd, keep=False).mean
        frame = pd.DataFrame(mean, columns=columns.names)
        for position, levels in enumerate(columns.categories):
            if levels:
                frame.isetitem(position, np.array(levels, object)[values[:, position].astype(int)])
        return frame
