import numpy as np

from competitors import Training


class Polynomial:
    def __init__(self, degree: int) -> None:
        self.degree = degree

    def fit(self, data: Training, seed: int) -> None:
        self.curve = np.polynomial.Polynomial.fit(data.X[:, 0], data.y, self.degree)

    def predict(self, X: np.ndarray) -> np.ndarray:
        return self.curve(X[:, 0])
