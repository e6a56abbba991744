"""Regression calibration of one predictor, by the right model for each kind of measurement."""

from collections.abc import Callable
from typing import Any

import numpy as np

from competitors._calibration import LEAST_RELIABILITY

# The mean of the true value, given a reading and an extra one that is NaN where there is none.
Guess = Callable[[np.ndarray, Any], np.ndarray]


def expected_truth(kind: dict[str, Any], w: np.ndarray, extra: np.ndarray | None) -> Guess:
    """Learn the guess from the training rows."""
    told = dict(kind)
    name = told.pop("name")
    if name not in MODELS:
        raise ValueError(f"calibration takes the kinds {', '.join(MODELS)}, not {name!r}")
    return MODELS[name](w, extra, **told)


def replicate_variance(w: np.ndarray, second: np.ndarray | None) -> float:
    """The error variance of a single reading."""
    if second is None or np.isnan(second).all():
        raise ValueError("Replicates needs some rows with a second reading")
    return np.nanmean((w - second) ** 2) / 2


def averaged(w: np.ndarray, second: np.ndarray, variance: float) -> tuple[np.ndarray, np.ndarray]:
    """The mean of each row's readings, and the variance of its error."""
    once = np.isnan(second)
    return np.where(once, w, (w + second) / 2), variance / (2 - once)


def _shrinker(w: np.ndarray, error_variance: Any) -> Callable[[np.ndarray, Any], np.ndarray]:
    """The mean of a normal true value, given a reading and the variance of its normal error."""
    variance = max(w.var(ddof=1) - np.mean(error_variance), LEAST_RELIABILITY * w.var())
    return lambda new, error: w.mean() + (new - w.mean()) * variance / (variance + error)


def _classical(w: np.ndarray, _: None, sd: float) -> Guess:
    shrink = _shrinker(w, sd**2)
    return lambda new, _: shrink(new, sd**2)


def _replicates(w: np.ndarray, second: np.ndarray) -> Guess:
    variance = replicate_variance(w, second)
    shrink = _shrinker(*averaged(w, second, variance))
    return lambda new, extra: shrink(*averaged(new, extra, variance))


def _validated(w: np.ndarray, truth: np.ndarray | None) -> Guess:
    if truth is None or np.isnan(truth).all():
        raise ValueError("Validated needs some rows with the true value")
    known = ~np.isnan(truth)
    line = np.polyfit(w[known], truth[known], 1)
    return lambda new, extra: np.where(np.isnan(extra), np.polyval(line, new), extra)


def _proportional(w: np.ndarray, _: None, cv: float) -> Guess:
    variance = np.log1p(cv**2)
    log = np.log(w) + variance / 2
    shrink = _shrinker(log, variance)
    left = variance * shrink(log, variance).std() / np.log(w).std()  # times the reliability
    return lambda new, _: np.exp(shrink(np.log(new) + variance / 2, variance) + left / 2)


def _berkson(w: np.ndarray, _: None, sd: float) -> Guess:
    return lambda new, _: new


def _misclassified(w: np.ndarray, _: None, sensitivity: float, specificity: float) -> Guess:
    prevalence = (w.mean() + specificity - 1) / (sensitivity + specificity - 1)
    if_1, if_0 = sensitivity / w.mean(), (1 - sensitivity) / (1 - w.mean())
    return lambda new, _: prevalence * np.where(new, if_1, if_0)


MODELS: dict[str, Callable[..., Guess]] = {
    "Classical": _classical,
    "Replicates": _replicates,
    "Validated": _validated,
    "Proportional": _proportional,
    "Berkson": _berkson,
    "Misclassified": _misclassified,
}
