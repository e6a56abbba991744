"""A U-shaped response, whose normal residuals widen as x grows."""

from dataclasses import dataclass

import numpy as np

from scenarios.everyday import Everyday


@dataclass(frozen=True)
class Scenario(Everyday):
    def mean(self, X: np.ndarray) -> np.ndarray:
        return 0.5 * (X[:, 0] - 0.3) ** 2

    def draw_y(self, X: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return rng.normal(self.mean(X), 0.7 * np.exp(0.5 * np.tanh(X[:, 0])))
