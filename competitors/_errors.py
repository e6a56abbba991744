"""The additive errors that a method is told of."""

import numpy as np

from competitors import Training


def error_covariance(data: Training) -> np.ndarray:
    """Zero in the rows and columns of an exact predictor. One that never varies is exact."""
    stated = np.diag(data.error_sd**2) if data.error_cov is None else data.error_cov
    covariance = np.array(stated, dtype=float)
    if data.kind and data.kind["name"] == "Classical":
        covariance[0, 0] = data.kind["sd"] ** 2
    varies = np.ptp(data.X, axis=0) > 0
    return covariance * np.outer(varies, varies)


def normal_errors(covariance: np.ndarray, n_rows: int, rng: np.random.Generator) -> np.ndarray:
    """Draws that are exactly zero in exact columns, and do not depend on the columns' units."""
    sd = np.sqrt(covariance.diagonal())
    unit = np.where(sd > 0, sd, 1)
    sizes, shapes = np.linalg.eigh(covariance / np.outer(unit, unit))
    if sizes[0] < -1e-8:
        raise ValueError("error_cov must be positive semidefinite")
    root = shapes * np.sqrt(sizes.clip(0)) @ shapes.T
    return rng.standard_normal((n_rows, len(sd))) @ root * sd
