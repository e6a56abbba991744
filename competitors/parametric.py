"""A straight line after regression calibration, by the right model for each kind of measurement."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from competitors import Competitor, Training
from competitors._calibration import Calibration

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


def _calibrated(data: Training, rows: np.ndarray) -> np.ndarray:
    X = data.X[rows]
    if data.kind is None:
        return Calibration(replace(data, X=X))(X)
    told, extra = dict(data.kind), None if data.X_extra is None else data.X_extra[rows]
    return EXPECTED_TRUTH[told.pop("name")](X[:, 0], extra, **told)[:, None]


class Method(Competitor):
    """Its intervals come from a bootstrap of the whole procedure."""

    def fit(self, data: Training, seed: int) -> None:
        if data.kind and data.X.shape[1] > 1:
            raise ValueError("with a kind of measurement, parametric takes only one predictor")

        def line(rows: np.ndarray) -> np.ndarray:
            return np.linalg.lstsq(_with_ones(_calibrated(data, rows)), data.y[rows])[0]

        n_rows, rng = len(data.y), np.random.default_rng(seed)
        self.line = line(np.arange(n_rows))
        self.lines = np.array(
            [line(rows) for rows in rng.integers(n_rows, size=(N_RESAMPLES, n_rows))]
        )

    def predict(self, X: np.ndarray) -> np.ndarray:
        return _with_ones(X) @ self.line

    def predict_draws(self, X: np.ndarray) -> np.ndarray:
        return self.lines @ _with_ones(X).T


def _with_ones(X: np.ndarray) -> np.ndarray:
    return np.column_stack([np.ones(len(X)), X])
