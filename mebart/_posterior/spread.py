"""How the variance of y changes from row to row, when only its mean is modelled.

Var(y | w) is what the measurement error adds, plus the residual's own variance. The log of the
latter is a polynomial in the fitted mean and the features, with only the terms that matter.
"""

from dataclasses import dataclass

import numpy as np

from mebart._inputs import Outcome, Points

from .draws import spread_indices
from .moments import Moments

_POWERS = (1, 2, 3)
_MOST_TERMS = 8
_MOST_ROWS = 10_000
_EDGE = 2.5  # in sds. Beyond it the variance is constant, or a polynomial would run away.
_LARGEST_SQUARE = 40.0  # in variances, so that one outlier cannot bend the whole function
_LOG_RANGE = 3.5  # on either side of the usual variance
_SCORING_STEPS = 8
_MOST_BLUR = 0.85  # of the variance of y given w


@dataclass(frozen=True)
class Spread:
    centre: np.ndarray  # (1 + features,) of the fitted mean, and then of each feature
    unit: np.ndarray
    terms: np.ndarray  # (terms, 2) each one's place among those, and its power
    coefficients: np.ndarray  # (1 + terms,)
    # With few rows, the draws of f can wiggle so much that their blur exceeds all of y's scatter.
    shrinkage: float

    @classmethod
    def learn(cls, moments: Moments, points: Points, outcome: Outcome) -> "Spread":
        used = np.flatnonzero(outcome.weight)
        used = used[spread_indices(len(used), _MOST_ROWS)]
        inputs = np.column_stack([moments.mean, points.expected])[used]
        centre, unit = inputs.mean(axis=0), inputs.std(axis=0).clip(1e-9)
        terms = np.array([(place, power) for power in _POWERS for place in range(len(unit))])
        squares = (outcome.y - moments.mean)[used] ** 2 + moments.doubt[used]
        weight = outcome.weight[used]
        candidates = _design((inputs - centre) / unit, terms)
        squares, blur = squares * weight, moments.blur[used] * weight
        shrinkage = min(_MOST_BLUR * squares.mean() / max(blur.mean(), 1e-30), 1.0)
        known = np.broadcast_to(outcome.error_variance, len(outcome.y))[used] * weight
        # Rows whose y has a large known error say little about the residual's size.
        usual = squares[known <= np.quantile(known, 0.25)].mean() + 1e-12
        chosen, coefficients = _select(candidates, squares, shrinkage * blur + known, usual)
        return cls(centre, unit, terms[chosen[1:] - 1], coefficients, float(shrinkage))

    def residual_variance(self, moments: Moments, points: Points) -> np.ndarray:
        """Of y around f at its true X, for a row of average weight."""
        inputs = (np.column_stack([moments.mean, points.expected]) - self.centre) / self.unit
        return _variance(_design(inputs, self.terms), self.coefficients)

    def variance(self, moments: Moments, points: Points) -> np.ndarray:
        """Var(y | w), for a row of average weight whose y is exact."""
        return self.shrinkage * moments.blur + self.residual_variance(moments, points)

    def precision(self, moments: Moments, points: Points, outcome: Outcome) -> np.ndarray:
        """1 / Var(y | w), of the training rows."""
        known = self.shrinkage * moments.blur + outcome.error_variance
        return outcome.weight / (outcome.weight * known + self.residual_variance(moments, points))


def _design(standard: np.ndarray, terms: np.ndarray) -> np.ndarray:
    powers = standard[:, terms[:, 0]].clip(-_EDGE, _EDGE) ** terms[:, 1]
    return np.column_stack([np.ones(len(standard)), powers])


def _variance(design: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
    change = (design[:, 1:] @ coefficients[1:]).clip(-_LOG_RANGE, _LOG_RANGE)
    return np.exp(coefficients[0] + change)


def _select(
    candidates: np.ndarray, squares: np.ndarray, blur: np.ndarray, usual: float
) -> tuple[np.ndarray, np.ndarray]:
    """Add terms one by one, while a score test finds more than chance gives among so many."""
    chosen, coefficients = [0], np.log([max(usual - blur.mean(), usual / 10)])
    while True:
        design = candidates[:, chosen]
        for _ in range(_SCORING_STEPS):
            slope, excess = _linearise(design, coefficients, squares, blur)
            step = np.linalg.lstsq(design * slope[:, None], excess)[0]
            coefficients = coefficients + step / max(np.abs(step).max(), 1)
            coefficients[0] = max(coefficients[0], np.log(usual) - _LOG_RANGE)
        scores = _score_tests(candidates, chosen, *_linearise(design, coefficients, squares, blur))
        if len(chosen) > _MOST_TERMS or scores.max() < 2 * np.log(len(scores)) + 1:
            return np.array(chosen), coefficients
        chosen.append(int(scores.argmax()))
        coefficients = np.append(coefficients, 0.0)


def _linearise(
    design: np.ndarray, coefficients: np.ndarray, squares: np.ndarray, blur: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """How each log variance responds to the polynomial, and by how much its square exceeds it."""
    own = _variance(design, coefficients)
    return own / (own + blur), (squares / (own + blur)).clip(max=_LARGEST_SQUARE) - 1


def _score_tests(
    candidates: np.ndarray, chosen: list[int], slope: np.ndarray, excess: np.ndarray
) -> np.ndarray:
    """Squared z-scores. Each takes the larger of two variances, as either alone can be fooled."""
    effects = candidates * slope[:, None]
    basis = np.linalg.qr(effects[:, chosen])[0]
    effects -= basis @ (basis.T @ effects)
    pooled = np.mean(excess**2) * np.square(effects).sum(axis=0)
    variance = np.maximum(pooled, excess**2 @ effects**2)
    return (excess @ effects) ** 2 / (variance + 1e-9 * len(excess))
