"""Spending that is often zero and otherwise lognormal. Both parts rise with x."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from scenarios.everyday import Everyday


@dataclass(frozen=True)
class Scenario(Everyday):
    n_train: int = 800

    def mean(self, X: np.ndarray) -> np.ndarray:
        return self._chance(X) * np.exp(0.25 * X[:, 0] + 0.5**2 / 2)

    def draw_y(self, X: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return (rng.random(len(X)) < self._chance(X)) * rng.lognormal(0.25 * X[:, 0], 0.5)

    def _chance(self, X: np.ndarray) -> np.ndarray:
        return expit(0.9 * X[:, 0] - 0.4)
