"""Three steps up on either side of zero."""

import numpy as np

from scenarios import Simulation


class Scenario(Simulation):
    def f(self, X: np.ndarray) -> np.ndarray:
        return (np.abs(X[:, :1]) > [1 / 8, 3 / 8, 5 / 8]).sum(axis=1, dtype=float)
