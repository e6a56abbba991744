"""Everything that a fit leaves behind. It is also exactly what a saved model holds."""

from dataclasses import dataclass

import numpy as np

from ._chains import Posterior
from ._predictors import Predictors
from ._training import LatentValues


@dataclass(frozen=True)
class Fit:
    predictors: Predictors
    posterior: Posterior
    latent: LatentValues
    y_centre: float  # f is y_centre + y_scale * (the trees + the residuals' mean)
    y_scale: float
    monitored: np.ndarray  # (chains, draws, rows) f at a few training rows, for diagnostics
    classes: np.ndarray  # empty for a regression
    notes: list[str]
    warnings: list[str]
