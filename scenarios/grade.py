"""A grade of 0, 1 or 2: how many of two thresholds a hidden severity passes."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from scenarios.everyday import Everyday

THRESHOLDS = np.array([-0.5, 0.5])


@dataclass(frozen=True)
class Scenario(Everyday):
    def mean(self, X: np.ndarray) -> np.ndarray:
        return ndtr((0.6 * X - THRESHOLDS) / 0.8).sum(axis=1)

    def draw_y(self, X: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return np.digitize(rng.normal(0.6 * X[:, 0], 0.8), THRESHOLDS)
