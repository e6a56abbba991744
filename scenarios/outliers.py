"""No response below a threshold and a straight one above it, with t(3) residuals."""

from dataclasses import dataclass

import numpy as np

from scenarios.everyday import Everyday


@dataclass(frozen=True)
class Scenario(Everyday):
    def mean(self, X: np.ndarray) -> np.ndarray:
        return np.maximum(X[:, 0], 0)

    def draw_y(self, X: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return self.mean(X) + 0.5 * rng.standard_t(3, len(X))
