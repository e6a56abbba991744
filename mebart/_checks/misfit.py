"""The typical failure of each kind of residuals, and how to notice it."""

import numpy as np
from scipy.stats import norm, rankdata

from mebart._inputs import Outcome, Points, TrainingRows
from mebart._posterior import Posterior, spread_indices

_DRAWS = 32
_POINTS = 16
_FALSE_ALARM_RATE = 0.001


def collapse_warnings(posterior: Posterior, points: Points) -> list[str]:
    """Normal residuals can shrink to nothing while spikes in f, too narrow to see, absorb them."""
    if not len(points.uncertainty.columns):
        return []
    forests = posterior.forests.take(spread_indices(len(posterior.forests), _DRAWS))
    f = forests.sample(points.take(spread_indices(points.n_rows, 200)), _POINTS)
    z = forests.standard_points(_POINTS, points.uncertainty.columns)
    # Within a row's uncertainty a healthy f is close to a plane, and spikes are not.
    f_within, z_within = (np.vstack(part - part.mean(axis=1, keepdims=True)) for part in (f, z))
    rough = np.var(f_within - z_within @ np.linalg.lstsq(z_within, f_within)[0])
    visible, noise = f.mean(axis=(0, 1)).var(), np.mean(posterior.scalars["sigma"] ** 2)
    if rough <= max(visible, noise):
        return []
    return [
        f"σ has collapsed: the fit credits {rough / (f.var() + noise):.0%} of the variance of y to "
        "features of the curve narrower than the measurement error. They are probably spikes that "
        'absorb skewed residuals or outliers. Try residuals="any", or transform y.'
    ]


def missed_trend_warnings(posterior: Posterior, rows: TrainingRows, outcome: Outcome) -> list[str]:
    """A mixture makes f follow the commonest y, which is not the mean if the spread varies."""
    used = np.flatnonzero(outcome.weight)
    used = used[spread_indices(len(used), 5000)]
    draws = spread_indices(len(posterior.forests), 4 * _DRAWS)
    points, weight = rows.points.take(used), outcome.weight[used]
    mean = posterior.forests.take(draws).expect(points) + posterior.residual_mean[draws, None]
    residual = outcome.y[used] - mean.mean(axis=0)

    # Score tests of a slope and a bend along each feature and the weights, made robust.
    ranks = rankdata(np.vstack([points.bins, weight]), axis=1) / (len(used) + 1) - 0.5
    trends = np.stack([ranks, ranks**2])
    terms = (trends - trends.mean(axis=2, keepdims=True)) * (residual - residual.mean())
    z = np.abs(terms.sum(axis=2)) / np.sqrt((terms**2).sum(axis=2) + 1e-20)
    if z.max() < norm.isf(_FALSE_ALARM_RATE / (2 * z.size)):
        return []
    labels = [*map(rows.predictors.columns.label, rows.predictors.features.source), "the weights"]
    return [
        f"The curve misses a trend in the mean of y along {labels[z.max(axis=0).argmax()]}, so it "
        "is probably too flat. The spread or shape of the residuals seems to change, which the "
        "model does not allow for. "
        'Try residuals="any".'
    ]
