"""The paper's design: normal predictors, normal measurement error and normal residuals."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from scenarios.dataset import Dataset, Grid, Sample

GRID_CELLS = 360
GRID_HALF_WIDTH_IN_SD = 3


@dataclass(frozen=True)
class Simulation(ABC):
    """Subclass this and define `f`. The fields are the scenario's `params` in a config."""

    n_predictors: ClassVar[int] = 1

    n_train: int = 100
    n_test: int = 100
    x_mean: float = 0.0
    x_sd: float = 0.3
    error_sd: float = 0.1
    sigma: float = 0.1

    def __post_init__(self) -> None:
        self._require("n_train", int, at_least=2)
        self._require("n_test", int, at_least=1)
        self._require("x_mean", float)
        for spread in ("x_sd", "error_sd", "sigma"):
            self._require(spread, float, at_least=0)
        if self.x_sd == 0:
            raise ValueError("x_sd must be above 0")

    @abstractmethod
    def f(self, X: np.ndarray) -> np.ndarray:
        """The true function at each row of X, which has `n_predictors` columns."""

    def generate(self, rng: np.random.Generator) -> Dataset:
        return Dataset(
            train=self._sample(self.n_train, rng),
            test=self._sample(self.n_test, rng),
            error_sd=np.full(self.n_predictors, float(self.error_sd)),
            x_mean=np.full(self.n_predictors, float(self.x_mean)),
            x_sd=np.full(self.n_predictors, float(self.x_sd)),
            true_error_sd=self.error_sd,
            sigma=self.sigma,
            grid=self.grid(),
        )

    def grid(self) -> Grid | None:
        if self.n_predictors > 1:
            return None
        half_width = GRID_HALF_WIDTH_IN_SD * self.x_sd
        cell_width = 2 * half_width / GRID_CELLS
        X = self.x_mean - half_width + cell_width * (np.arange(GRID_CELLS)[:, None] + 0.5)
        return Grid(X, self.f(X), cell_width)

    def _sample(self, n_rows: int, rng: np.random.Generator) -> Sample:
        X_true = rng.normal(self.x_mean, self.x_sd, (n_rows, self.n_predictors))
        f = self.f(X_true)
        if np.shape(f) != (n_rows,):
            raise ValueError(f"f must return one value per row, not the shape {np.shape(f)}")
        X = rng.normal(X_true, self.error_sd)
        return Sample(X, rng.normal(f, self.sigma), X_true, f)

    def _require(self, field: str, kind: type, at_least: float = -math.inf) -> None:
        value = getattr(self, field)
        if type(value) not in (int, kind):
            noun = "a whole number" if kind is int else "a number"
            raise TypeError(f"{field} must be {noun}, not {value!r}")
        if not math.isfinite(value):
            raise ValueError(f"{field} must be finite, not {value}")
        if value < at_least:
            raise ValueError(f"{field} must be at least {at_least}, not {value}")
