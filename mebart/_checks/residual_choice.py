"""Choosing between normal and mixture residuals by how well each predicts y from the measured X."""

import numpy as np
from scipy.special import logsumexp

from mebart._inputs import Outcome, Points, TrainingRows
from mebart._posterior import Posterior, spread_indices

from .misfit import collapse_warnings, missed_trend_warnings

_DRAWS = 128
_POINTS = 64
_MOST_ROWS = 2000
_CHUNK_ROWS = 128
# As if 1% of y were spread over its whole range. Without this floor, one row that a few draws miss
# swamps the comparison and its standard error.
_DENSITY_FLOOR = 0.01


def pointwise_waic(posterior: Posterior, points: Points, outcome: Outcome) -> np.ndarray:
    """Each row's expected log density as a new row, its true X integrated out."""
    rows = np.flatnonzero(outcome.weight)
    rows = rows[spread_indices(len(rows), _MOST_ROWS)]
    draws = spread_indices(len(posterior.forests), _DRAWS)
    forests, components = posterior.forests.take(draws), posterior.flat_components[draws]
    log_density = []
    for chunk in np.array_split(rows, -(-len(rows) // _CHUNK_ROWS)):
        deviation = outcome.y[chunk] - forests.sample(points.take(chunk), _POINTS)
        log_density.append(_log_density(deviation, outcome.weight[chunk], components))
    by_draw = np.hstack(log_density)
    return logsumexp(by_draw, axis=0) - np.log(len(draws)) - by_draw.var(axis=0)


def _log_density(deviation: np.ndarray, weight: np.ndarray, components: np.ndarray) -> np.ndarray:
    """From deviations of shape (draws, points, rows) to (draws, rows), averaged over the points."""
    density = np.zeros(deviation[:, 0].shape)
    for component in components.T:
        precision = weight / component["sd"][:, None] ** 2
        squares = (deviation - component["mean"][:, None, None]) ** 2 * precision[:, None]
        height = component["share"][:, None] * np.sqrt(precision / (2 * np.pi))
        density += height * np.exp(-0.5 * squares).mean(axis=1)
    return np.log(density + _DENSITY_FLOOR)


def prefer_mixture(
    normal: Posterior, mixture: Posterior, rows: TrainingRows, outcome: Outcome
) -> tuple[bool, str]:
    """The choice, and its reason in words."""
    points = rows.points
    gains = pointwise_waic(mixture, points, outcome) - pointwise_waic(normal, points, outcome)
    gain, error = gains.sum(), np.sqrt(len(gains) * gains.var())
    if collapse_warnings(normal, points):
        chosen, reason = True, "σ collapsed with normal ones"
    elif gain <= error:
        chosen, reason = False, "the mixture was not clearly better"
    elif missed_trend_warnings(mixture, rows, outcome):
        chosen, reason = False, "the mixture missed a trend in the mean"
    else:
        chosen, reason = True, "the mixture predicted better"
    return chosen, (
        f"Residuals: {'a mixture of normals' if chosen else 'normal'}. Both kinds were fitted, and "
        f"{reason}. The mixture's gain in predictive log density (WAIC) was {gain:.1f}, with "
        f"standard error {error:.1f}."
    )
