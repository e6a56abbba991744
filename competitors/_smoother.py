"""What the GAM and the Gaussian process share: a penalised basis, tuned by REML."""

from abc import abstractmethod
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve, solve_triangular
from scipy.special import expit, ndtri

from competitors import Competitor, Training
from competitors._calibration import Calibration

N_DRAWS = 1000
NEWTON_STEPS = 50


class Solution(NamedTuple):
    coefficients: np.ndarray
    root: np.ndarray  # the upper Cholesky factor of their precision, times `variance`
    variance: float  # of the residuals; 1 for a binary y
    criterion: float  # twice the negative restricted log likelihood, up to a constant


def solve(basis: np.ndarray, y: np.ndarray, penalty: np.ndarray, binary: bool) -> Solution:
    """Penalise each coefficient's square by its `penalty`, which is 0 for a flat prior."""
    coefficients = _logistic(basis, y, penalty) if binary else None
    if coefficients is None:
        root, _ = cho_factor(basis.T @ basis + np.diag(penalty))
        coefficients = cho_solve((root, False), basis.T @ y)
        degrees = len(y) - np.sum(penalty == 0)
        variance = (np.sum((y - basis @ coefficients) ** 2) + penalty @ coefficients**2) / degrees
        misfit = degrees * np.log(variance)
    else:
        log_odds, variance = basis @ coefficients, 1.0
        root = _logistic_root(basis, expit(log_odds), penalty)
        misfit = 2 * np.sum(np.logaddexp(0, log_odds) - y * log_odds) + penalty @ coefficients**2
    complexity = 2 * np.log(root.diagonal()).sum() - np.log(penalty[penalty > 0]).sum()
    return Solution(coefficients, np.triu(root), variance, misfit + complexity)


def criterion_slopes(
    solution: Solution, basis: np.ndarray, penalty: np.ndarray, binary: bool
) -> np.ndarray:
    """The criterion's derivative by the logarithm of each coefficient's penalty."""
    coefficients = solution.coefficients
    inverse = cho_solve((solution.root, False), np.eye(len(penalty)))
    slopes = coefficients**2 / solution.variance + inverse.diagonal()
    if binary:  # a penalty moves the coefficients, and with them the rows' weights
        chance = expit(basis @ coefficients)
        leverage = np.sum(basis @ inverse * basis, axis=1)
        weight_slope = chance * (1 - chance) * (1 - 2 * chance)
        slopes -= coefficients * (inverse @ (basis.T @ (leverage * weight_slope)))
    return penalty * slopes - (penalty > 0)


def _logistic(basis: np.ndarray, y: np.ndarray, penalty: np.ndarray) -> np.ndarray:
    coefficients = np.zeros(basis.shape[1])
    for _ in range(NEWTON_STEPS):
        chance = expit(basis @ coefficients)
        gradient = basis.T @ (y - chance) - penalty * coefficients
        step = cho_solve((_logistic_root(basis, chance, penalty), False), gradient)
        coefficients += step
        if step @ gradient < 1e-10:
            break
    return coefficients


def _logistic_root(basis: np.ndarray, chance: np.ndarray, penalty: np.ndarray) -> np.ndarray:
    weighted = basis * np.sqrt(chance * (1 - chance))[:, None]
    return cho_factor(weighted.T @ weighted + np.diag(penalty))[0]


class CalibratedSmoother(Competitor):
    """Its intervals are the usual Bayesian ones, given the tuned smoothness and the calibration."""

    @abstractmethod
    def tune(self, X: np.ndarray, y: np.ndarray, seed: int) -> Solution:
        """Choose the basis and the penalty for the calibrated X."""

    @abstractmethod
    def basis(self, X: np.ndarray) -> np.ndarray:
        """The chosen basis at X, (rows, coefficients)."""

    def fit(self, data: Training, seed: int) -> None:
        self.binary, self.calibrate = data.binary, Calibration(data)
        self.x_latent_mean = self.calibrate(data.X)
        self.solution = solution = self.tune(self.x_latent_mean, data.y, seed)
        noise = np.random.default_rng(seed).standard_normal((len(solution.root), N_DRAWS))
        spread = np.sqrt(solution.variance) * solve_triangular(solution.root, noise)
        self.draws = solution.coefficients + spread.T

    def predict(self, X: np.ndarray) -> np.ndarray:
        return self._mean(self.basis(X) @ self.solution.coefficients)

    def predict_noisy(self, X: np.ndarray) -> np.ndarray:
        return self.predict(self.calibrate(X))

    def predict_draws(self, X: np.ndarray) -> np.ndarray:
        return self._mean(self.draws @ self.basis(X).T)

    def predict_new_y(self, X: np.ndarray) -> np.ndarray:
        draws = self.predict_draws(self.calibrate(X))
        sd = np.sqrt(draws.var(axis=0) + self.solution.variance)
        return self.predict_noisy(X)[:, None] + np.outer(sd, ndtri([0.025, 0.975]))

    def _mean(self, linear: np.ndarray) -> np.ndarray:
        return expit(linear) if self.binary else linear
