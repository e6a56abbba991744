"""A response that saturates, with normal residuals. It is there to be given an `x_shape`."""

from dataclasses import dataclass

import numpy as np

from scenarios.everyday import Everyday


@dataclass(frozen=True)
class Scenario(Everyday):
    n_train: int = 800
    error_sd: float = 0.6

    def mean(self, X: np.ndarray) -> np.ndarray:
        return 2 * np.tanh(X[:, 0]) + 0.3 * X[:, 0]

    def draw_y(self, X: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return rng.normal(self.mean(X), 0.8)
