"""A single jump at zero."""

import numpy as np

from scenarios import Simulation


class Scenario(Simulation):
    def f(self, X: np.ndarray) -> np.ndarray:
        return np.where(X[:, 0] < 0, -1.0, 1.0)
