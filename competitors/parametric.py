"""A straight line after regression calibration, by the right model for each kind of measurement."""

from collections.abc import Callable
from typing import Any

import numpy as np

from competitors import Competitor, Training

N_RESAMPLES = 1000
LEAST_RELIABILITY = 0.05


def _shrunk(w: np.ndarray, error_variance: Any) -> np.ndarray:
    """The mean of a normal true value, given a reading with a normal error."""
    variance = max(w.var(ddof=1) - np.mean(error_variance), LEAST_RELIABILITY * w.var())
    return w.mean() + (w - w.mean()) * variance / (variance + error_variance)


def _replicates(w: np.ndarray, second: np.ndarray) -> np.ndarray:
    once, error_variance = np.isnan(second), np.nanmean((w - second) ** 2) / 2
    return _shrunk(np.where(once, w, (w + second) / 2), error_variance / (2 - once))


def _validated(w: np.ndarray, truth: np.ndarray) -> np.ndarray:
    known = ~np.isnan(truth)
    return np.where(known, truth, np.polyval(np.polyfit(w[known], truth[known], 1), w))


def _proportional(w: np.ndarray, _: None, cv: float) -> np.ndarray:
    error_variance = np.log1p(cv**2)
    log = _shrunk(np.log(w) + error_variance / 2, error_variance)
    left = error_variance * log.std() / np.log(w).std()  # times the reliability
    return np.exp(log + left / 2)


def _misclassified(w: np.ndarray, _: None, sensitivity: float, specificity: float) -> np.ndarray:
    prevalence = (w.mean() + specificity - 1) / (sensitivity + specificity - 1)
    return prevalence * np.where(w, sensitivity / w.mean(), (1 - sensitivity) / (1 - w.mean()))


EXPECTED_TRUTH: dict[str, Callable[..., np.ndarray]] = {
    "Classical": lambda w, _, sd: _shrunk(w, sd**2),
    "Replicates": _replicates,
    "Validated": _validated,
    "Proportional": _proportional,
    "Berkson": lambda w, _, sd: w,
    "Misclassified": _misclassified,
}


class Method(Competitor):
    """For one predictor. Its intervals come from a bootstrap of the whole procedure."""

    def fit(self, data: Training, seed: int) -> None:
        if data.X.shape[1] > 1 or data.binary:
            raise ValueError("parametric takes one predictor and a numeric outcome")
        told = dict(data.kind or {"name": "Classical", "sd": data.error_sd[0]})
        expected_truth, n_rows = EXPECTED_TRUTH[told.pop("name")], len(data.y)

        def line(rows: np.ndarray) -> np.ndarray:
            extra = None if data.X_extra is None else data.X_extra[rows]
            x, y = expected_truth(data.X[rows, 0], extra, **told), data.y[rows]
            slope = (x - x.mean()) @ y / (n_rows * x.var())
            return np.array([y.mean() - slope * x.mean(), slope])

        self.line = line(np.arange(n_rows))
        resamples = np.random.default_rng(seed).integers(n_rows, size=(N_RESAMPLES, n_rows))
        self.lines = np.array([line(rows) for rows in resamples])

    def predict(self, X: np.ndarray) -> np.ndarray:
        return self.line[0] + self.line[1] * X[:, 0]

    def predict_draws(self, X: np.ndarray) -> np.ndarray:
        return self.lines[:, :1] + self.lines[:, 1:] * X[:, 0]
