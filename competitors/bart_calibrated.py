"""BART after regression calibration."""

from functools import partial
from typing import Any

import numpy as np

from competitors import Training, bart
from competitors._calibration import Calibration
from competitors.corrections.calibration import Correction, OfRows


class Method(Correction):
    """Unlike `correction: calibration`, it ignores a kind and does not calibrate for a new y."""

    def __init__(self, preset: str = "paper", **params: Any) -> None:
        super().__init__(partial(bart.Method, preset, **params))

    def learn_calibration(self, data: Training) -> tuple[OfRows, np.ndarray]:
        calibrate = Calibration(data)
        return calibrate, calibrate(data.X)

    @property
    def predict_new_y(self) -> OfRows:
        return self.inner.predict_new_y

    @property
    def model(self) -> Any:
        return self.inner.model
