"""A smooth wave."""

import numpy as np

from scenarios import Simulation


class Scenario(Simulation):
    def f(self, X: np.ndarray) -> np.ndarray:
        return np.sin(2 * np.pi * X[:, 0])
