import numpy as np

from scenarios import Simulation


class Bump(Simulation):
    def f(self, X: np.ndarray) -> np.ndarray:
        return np.exp(-20 * X[:, 0] ** 2)
