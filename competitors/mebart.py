"""meBART: BART with latent true predictors."""

from typing import Any

import numpy as np

from competitors import Training
from competitors._trees import SumOfTrees
from mebart import MEBARTRegressor


class Method(SumOfTrees):
    """The paper's preset is told the mean and sd of the true X; the defaults learn them."""

    def error_model(self, data: Training) -> dict[str, Any]:
        errors = (
            {"error_sd": data.error_sd} if data.error_cov is None else {"error_cov": data.error_cov}
        )
        prior = {"x_mean": data.x_mean, "x_sd": data.x_sd} if self.preset == "paper" else {}
        return errors | prior

    @property
    def x_latent_mean(self) -> np.ndarray:
        return self.model.x_latent_mean_

    def predict_noisy(self, X: np.ndarray) -> np.ndarray:
        return self._mean(X, "noisy")

    def _diagnose(self) -> dict[str, float]:
        found = super()._diagnose()
        if isinstance(self.model, MEBARTRegressor):
            found["sampled_x"] = self.model.residuals_ != "any"
        return found
