"""A proportion, which crowds against 1 where x is high."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from scenarios.everyday import Everyday


@dataclass(frozen=True)
class Scenario(Everyday):
    n_train: int = 300

    def mean(self, X: np.ndarray) -> np.ndarray:
        return expit(1 + 1.3 * X[:, 0])

    def draw_y(self, X: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        share = self.mean(X).clip(1e-9, 1 - 1e-9)
        return rng.beta(6 * share, 6 * (1 - share))
