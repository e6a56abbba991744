import numpy as np

from competitors import Training
from scenarios import Simulation


class Bump(Simulation):
    def f(self, X: np.ndarray) -> np.ndarray:
        return np.exp(-20 * X[:, 0] ** 2)


class Polynomial:
    def __init__(self, degree: int) -> None:
        self.degree = degree

    def fit(self, data: Training, seed: int) -> None:
        self.curve = np.polynomial.Polynomial.fit(data.X[:, 0], data.y, self.degree)

    def predict(self, X: np.ndarray) -> np.ndarray:
        return self.curve(X[:, 0])
