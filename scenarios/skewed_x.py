"""A lognormal exposure with an additive error, and a response that flattens."""

from dataclasses import dataclass

import numpy as np

from scenarios.everyday import Everyday


@dataclass(frozen=True)
class Scenario(Everyday):
    n_train: int = 1500
    error_sd: float = 0.7

    def mean(self, X: np.ndarray) -> np.ndarray:
        return X[:, 0] + 2 * np.log1p(X[:, 0])

    def draw_y(self, X: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return rng.normal(self.mean(X))

    def quantiles(self, shares: np.ndarray) -> np.ndarray:
        return np.exp(0.7 * super().quantiles(shares))

    def probe_X(self, rng: np.random.Generator) -> np.ndarray:
        return self.central_X()
