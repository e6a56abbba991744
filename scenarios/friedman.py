"""Friedman's (1991) function of five predictors, at a tenth of its usual scale."""

from dataclasses import dataclass

import numpy as np

from scenarios import Simulation


@dataclass(frozen=True)
class Scenario(Simulation):
    n_predictors = 5

    x_mean: float = 0.5

    def f(self, X: np.ndarray) -> np.ndarray:
        x1, x2, x3, x4, x5 = X.T
        return np.sin(np.pi * x1 * x2) + 2 * (x3 - 0.5) ** 2 + x4 + 0.5 * x5
