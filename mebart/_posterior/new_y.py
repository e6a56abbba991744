"""Intervals for a new y, when only its mean is modelled: from the training rows' own residuals."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from mebart._inputs import Outcome, Points

from .moments import Moments
from .spread import Spread

# The normal scores at which quantiles are stored.
_SCORES = np.linspace(-4, 4, 161)
_GROUP_ROWS = 150
_MOST_GROUPS = 9


@dataclass(frozen=True)
class NewY:
    """The residuals' shape may change with the mean, so groups of rows along it have their own."""

    spread: Spread
    means: np.ndarray  # (groups,) rising
    quantiles: np.ndarray  # (groups, scores) of the residuals over their sd
    limits: np.ndarray  # (2,) that y cannot pass

    @classmethod
    def learn(cls, spread: Spread, moments: Moments, points: Points, outcome: Outcome) -> "NewY":
        used = outcome.weight > 0
        variance = 1 / spread.precision(moments, points, outcome)[used]
        # The fit leans toward its own rows, which makes their residuals too small.
        variance = np.maximum(variance - moments.doubt[used], variance / 4)
        mean = moments.mean[used]
        standard = (outcome.y[used] - mean) / np.sqrt(variance)

        n_groups = int(
            np.clip(len(mean) // _GROUP_ROWS, 1, min(_MOST_GROUPS, len(np.unique(mean))))
        )
        groups = np.array_split(np.argsort(mean, kind="stable"), n_groups)
        return cls(
            spread,
            np.array([np.median(mean[group]) for group in groups]),
            np.array([_quantiles(standard[group]) for group in groups]),
            _limits(outcome),
        )

    def quantile(self, moments: Moments, points: Points, chances: np.ndarray) -> np.ndarray:
        """(chances, rows)."""
        sd = np.sqrt(moments.doubt + self.spread.variance(moments, points))
        by_group = np.array([np.interp(ndtri(chances), _SCORES, own) for own in self.quantiles])
        nearness = [np.interp(moments.mean, self.means, own) for own in np.eye(len(self.means))]
        return (moments.mean + sd * (by_group.T @ np.array(nearness))).clip(*self.limits)

    def interval(self, moments: Moments, points: Points, level: float) -> np.ndarray:
        """(rows, 2). No y lies beyond an end that is at a limit, so the other takes its tail."""
        chances = np.array([(1 - level) / 2, (1 + level) / 2, 1 - level, level])
        low, high, only_low, only_high = self.quantile(moments, points, chances)
        at_floor, at_ceiling = low == self.limits[0], high == self.limits[1]
        low = np.where(at_ceiling & ~at_floor, only_low, low)
        high = np.where(at_floor & ~at_ceiling, only_high, high)
        return np.column_stack([low, high])


def _quantiles(values: np.ndarray) -> np.ndarray:
    """A new value is as likely to fall in any gap between these, or beyond. There, a normal's."""
    known = ndtri(np.arange(1, len(values) + 1) / (len(values) + 1))
    inside = _SCORES.clip(known[0], known[-1])
    return np.quantile(values, ndtr(inside), method="weibull") + _SCORES - inside


def _limits(outcome: Outcome) -> np.ndarray:
    """An extreme that many rows share is a limit, as the top grade is, or a count of zero."""
    y = outcome.y[outcome.weight > 0]
    extremes = np.array([y.min(), y.max()])
    shared = (y[:, None] == extremes).sum(axis=0) >= max(5, len(y) / 50)
    # With a margin, so that rounding on the way to the user's units leaves the limit inside.
    return np.where(shared, extremes + np.array([-1e-12, 1e-12]), [-np.inf, np.inf])
