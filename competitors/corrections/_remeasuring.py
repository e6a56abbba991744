"""SIMEX's simulation step: the measured X with further error, for each kind of measurement."""

from collections.abc import Callable

import numpy as np

from competitors import Training
from competitors._errors import error_covariance, normal_errors
from competitors._kinds import averaged, replicate_variance

# X, given the signed size of the further error as a multiple of the sd of the error it has.
Remeasure = Callable[[float], np.ndarray]
KINDS = ("Classical", "Replicates", "Proportional")


def remeasurer(data: Training, rng: np.random.Generator) -> Remeasure:
    """One draw of the further errors, which serves for every size."""
    kind = data.kind or {"name": "Classical"}
    if kind["name"] not in KINDS:
        raise ValueError(
            f"SIMEX cannot correct the kind {kind['name']}, only {', '.join(KINDS)}; "
            "use correction: calibration"
        )
    X, errors = data.X, normal_errors(error_covariance(data), len(data.y), rng)
    if kind["name"] == "Classical":
        return lambda size: X + size * errors
    first = _first_column(data, rng.standard_normal(len(X)))
    return lambda size: np.column_stack([first(size), X[:, 1:] + size * errors[:, 1:]])


def _first_column(data: Training, noise: np.ndarray) -> Remeasure:
    assert data.kind
    w = data.X[:, 0]
    if data.kind["name"] == "Proportional":
        sd = np.sqrt(np.log1p(data.kind["cv"] ** 2))
        return lambda size: w * np.exp(size * sd * noise - (size * sd) ** 2 / 2)
    variance = replicate_variance(w, data.X_extra)
    assert data.X_extra is not None
    mean, variances = averaged(w, data.X_extra, variance)
    return lambda size: mean + size * np.sqrt(variances) * noise
