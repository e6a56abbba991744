"""What a fit says of new rows, in the user's units."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtr, ndtri

from mebart._inputs import Points

from .fit import Fit
from .forests import RESIDUAL_DIMENSIONS, even_uniforms
from .moments import Moments

# A classifier averages over this many values of the true X for each draw and row.
_PROBIT_POINTS = 16


def in_chunks(fit: Fit, values: np.ndarray, sd: np.ndarray) -> Iterator[Points]:
    """New rows, in pieces that bound the memory."""
    averages = len(fit.classes) and (sd.any() or np.isnan(values).any())
    step = fit.posterior.forests.chunk_rows(_PROBIT_POINTS if averages else 1)
    for start in range(0, len(values), step):
        yield fit.predictors.locate(values[start : start + step], sd[start : start + step])


def mean_draws(fit: Fit, points: Points) -> np.ndarray:
    """Of the mean of y, or of a classifier's probability: (draws, rows)."""
    posterior = fit.posterior
    if len(fit.classes):
        f = posterior.forests.sample(points, _PROBIT_POINTS)
        f += fit.y_centre + posterior.residual_mean[:, None, None]
        return ndtr(f, out=f).mean(axis=1)
    f = posterior.mean_draws(points)
    f *= fit.y_scale
    f += fit.y_centre
    return f


def posterior_mean(fit: Fit, points: Points) -> np.ndarray:
    if len(fit.classes):
        return mean_draws(fit, points).mean(axis=0)
    f = fit.posterior.forests.expect_average(points) + fit.posterior.residual_mean.mean()
    return fit.y_centre + fit.y_scale * f


def new_y_draws(fit: Fit, points: Points) -> np.ndarray:
    """One for each draw and row, evenly spread and the same on every call."""
    posterior, components = fit.posterior, fit.posterior.flat_components
    uniforms = even_uniforms(len(components), 1, posterior.forests.n_features)
    position, choice = uniforms[:, 0, -RESIDUAL_DIMENSIONS:].T
    if fit.new_y is not None:
        y = fit.new_y.quantile(Moments.of(posterior, points), points, position)
    else:
        labels = (components["share"].cumsum(axis=1)[:, :-1] < choice[:, None]).sum(axis=1)
        component = components[np.arange(len(labels)), labels]
        residual = component["mean"] + component["sd"] * ndtri(position)
        y = posterior.forests.sample(points, 1)[:, 0] + residual[:, None]
    return fit.y_centre + fit.y_scale * y


def central_interval(draws: np.ndarray, level: float) -> np.ndarray:
    """(rows, 2)."""
    return np.quantile(draws, [(1 - level) / 2, (1 + level) / 2], axis=0).T


def new_y_interval(fit: Fit, points: Points, level: float) -> np.ndarray:
    if fit.new_y is None:
        return central_interval(new_y_draws(fit, points), level)
    ends = fit.new_y.interval(Moments.of(fit.posterior, points), points, level)
    return fit.y_centre + fit.y_scale * ends
