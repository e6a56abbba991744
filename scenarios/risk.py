"""A binary event, against a noisy pressure and cholesterol and an exact age and smoking."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from scenarios.everyday import Everyday


@dataclass(frozen=True)
class Scenario(Everyday):
    binary = True

    n_train: int = 1000
    error_sd: float = 0.6

    def mean(self, X: np.ndarray) -> np.ndarray:
        pressure, cholesterol, age, smokes = X.T
        return expit(-1.3 + pressure + 0.4 * cholesterol + 0.7 * np.tanh(age) + 0.6 * smokes)

    def draw_y(self, X: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return rng.random(len(X)) < self.mean(X)

    def draw_X(self, n_rows: int, rng: np.random.Generator) -> np.ndarray:
        pressure = super().draw_X(n_rows, rng)[:, 0]
        age = rng.normal(0.5 * pressure, np.sqrt(0.75))
        cholesterol = rng.normal(0.3 * age, np.sqrt(0.91))
        return np.column_stack([pressure, cholesterol, age, rng.random(n_rows) < 0.3])

    def error_sds(self) -> np.ndarray:
        return np.array([self.error_sd, self.error_sd, 0.0, 0.0])
