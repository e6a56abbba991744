"""A Poisson count, such as visits to a doctor."""

from dataclasses import dataclass

import numpy as np

from scenarios.everyday import Everyday


@dataclass(frozen=True)
class Scenario(Everyday):
    def mean(self, X: np.ndarray) -> np.ndarray:
        return np.exp(0.5 + 0.7 * X[:, 0])

    def draw_y(self, X: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return rng.poisson(self.mean(X))
