import numpy as np

from analysis.predictions import Predictions
from scenarios import Dataset


def worst_error(predictions: Predictions, data: Dataset) -> float | None:
    if predictions.curve is None or data.curve is None:  # the truth is unknown
        return None
    return np.abs(predictions.curve - data.curve.f).max()
