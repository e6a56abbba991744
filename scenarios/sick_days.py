"""An overdispersed count against five predictors. Two are noisy, two interact, and one is idle."""

from dataclasses import dataclass

import numpy as np

from scenarios.everyday import Everyday


@dataclass(frozen=True)
class Scenario(Everyday):
    n_train: int = 800

    def mean(self, X: np.ndarray) -> np.ndarray:
        stress, sleep, age, manual, _ = X.T
        slope = 0.4 + 0.4 * manual
        return np.exp(1 + slope * np.tanh(stress) - 0.2 * sleep + 0.25 * np.sin(age))

    def draw_y(self, X: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return rng.negative_binomial(4, 4 / (4 + self.mean(X)))

    def draw_X(self, n_rows: int, rng: np.random.Generator) -> np.ndarray:
        stress = super().draw_X(n_rows, rng)[:, 0]
        sleep = rng.normal(-0.4 * stress, np.sqrt(0.84))
        age, idle = rng.uniform(-2, 2, (2, n_rows))
        return np.column_stack([stress, sleep, age, rng.random(n_rows) < 0.5, idle])

    def error_sds(self) -> np.ndarray:
        return np.array([self.error_sd, self.error_sd, 0.0, 0.0, 0.0])
