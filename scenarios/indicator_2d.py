"""Four plateaus, which meet at the origin."""

import numpy as np

from scenarios import Simulation


class Scenario(Simulation):
    n_predictors = 2

    def f(self, X: np.ndarray) -> np.ndarray:
        return (X > 0) @ np.array([1.0, 2.0])
