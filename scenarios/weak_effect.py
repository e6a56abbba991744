"""Body weight against a poorly measured intake and an exact sex. The effect is in the tail."""

from dataclasses import dataclass

import numpy as np

from scenarios.everyday import N_PROBES, Everyday


@dataclass(frozen=True)
class Scenario(Everyday):
    n_train: int = 1500
    error_sd: float = 1.0

    def mean(self, X: np.ndarray) -> np.ndarray:
        return 45 + 12 * X[:, 1] + 22 * np.exp(0.16 * X[:, 0])

    def draw_y(self, X: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        lean = 45 + 12 * X[:, 1]
        stretch = rng.standard_gamma(2, len(X)) / 2
        return rng.normal(lean + (self.mean(X) - lean) * stretch, 4)

    def draw_X(self, n_rows: int, rng: np.random.Generator) -> np.ndarray:
        return np.column_stack([super().draw_X(n_rows, rng), rng.random(n_rows) < 0.5])

    def error_sds(self) -> np.ndarray:
        return np.array([self.error_sd, 0.0])

    def probe_X(self, rng: np.random.Generator) -> np.ndarray:
        return np.column_stack([np.linspace(-1.5, 1.5, N_PROBES), np.ones(N_PROBES)])
