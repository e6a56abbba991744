"""What a posterior says of each row's y, apart from its residual."""

from typing import NamedTuple

import numpy as np

from mebart._inputs import Points

from .draws import Posterior

_DRAWS = 64
_POINTS = 4


class Moments(NamedTuple):
    """Each is (rows,), in the sampler's units."""

    mean: np.ndarray  # of E[y | w], over the draws
    doubt: np.ndarray  # its variance over the draws
    blur: np.ndarray  # Var(f(x) | w): what the measurement error adds to the variance of y

    @classmethod
    def of(cls, posterior: Posterior, points: Points) -> "Moments":
        few = posterior.few(_DRAWS)
        step = few.forests.chunk_rows(_POINTS)
        pieces = (
            points.take(slice(start, start + step)) for start in range(0, points.n_rows, step)
        )
        return cls(*np.hstack([_moments(few, piece) for piece in pieces]))


def _moments(posterior: Posterior, points: Points) -> np.ndarray:
    f = posterior.forests.expect(points)
    blur = np.square(posterior.forests.sample(points, _POINTS) - f[:, None]).mean(axis=(0, 1))
    f += posterior.residual_mean[:, None]
    return np.array([f.mean(axis=0), f.var(axis=0), blur])
