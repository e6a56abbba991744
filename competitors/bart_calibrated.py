"""BART after regression calibration."""

from dataclasses import replace

import numpy as np

from competitors import Training
from competitors._calibration import Calibration
from competitors._trees import SumOfTrees


class Method(SumOfTrees):
    def fit(self, data: Training, seed: int) -> None:
        self.calibrate = Calibration(data)
        self.x_latent_mean = self.calibrate(data.X)
        super().fit(replace(data, X=self.x_latent_mean), seed)

    def predict_noisy(self, X: np.ndarray) -> np.ndarray:
        return self.predict(self.calibrate(X))
