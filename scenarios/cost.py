"""A skewed cost, whose sd is proportional to its mean."""

from dataclasses import dataclass

import numpy as np

from scenarios.everyday import Everyday


@dataclass(frozen=True)
class Scenario(Everyday):
    n_train: int = 800

    def mean(self, X: np.ndarray) -> np.ndarray:
        return np.exp(0.4 * X[:, 0])

    def draw_y(self, X: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return self.mean(X) * rng.standard_gamma(1.5, len(X)) / 1.5
