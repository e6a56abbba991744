"""Choosing between normal and mixture residuals by how well each predicts y from the measured X."""

import numpy as np
from scipy.special import logsumexp

from ._chains import Posterior, spread_indices
from ._diagnostics import collapse_warnings
from ._predictors import Points
from ._training import Outcome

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
    normal: Posterior, mixture: Posterior, points: Points, outcome: Outcome
) -> tuple[bool, str]:
    """The choice, and a sentence that gives its reason."""
    gains = pointwise_waic(mixture, points, outcome) - pointwise_waic(normal, points, outcome)
    gain, error = gains.sum(), np.sqrt(len(gains) * gains.var())
    better = bool(gain > error)
    collapsed = not better and bool(collapse_warnings(normal, points))
    return better or collapsed, (
        f"Residuals: {'a mixture of normals' if better or collapsed else 'normal'}. Both kinds "
        f"were fitted, and the mixture's gain in predictive log density (WAIC) was {gain:.1f}, "
        f"with standard error {error:.1f}.{' With normal residuals, σ collapsed.' * collapsed}"
    )
