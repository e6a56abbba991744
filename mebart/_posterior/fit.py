"""Everything that a fit leaves behind. It is also exactly what a saved model holds."""

from dataclasses import dataclass

import numpy as np

from mebart._inputs import Points, Predictors

from .draws import Posterior
from .latent_values import LatentValues


@dataclass(frozen=True)
class Fit:
    predictors: Predictors
    posterior: Posterior
    latent: LatentValues
    y_centre: float  # f is y_centre + y_scale * (the trees + the residuals' mean)
    y_scale: float
    monitored_bins: np.ndarray  # of a few training rows, for diagnostics
    classes: np.ndarray  # empty for a regression
    notes: list[str]
    warnings: list[str]

    def monitored(self) -> np.ndarray:
        """f at the monitored rows: (chains, draws, rows)."""
        posterior = self.posterior
        f = posterior.forests.expect(Points.exact(self.monitored_bins))
        f = self.y_centre + self.y_scale * (f + posterior.residual_mean[:, None])
        return f.reshape(*posterior.scalars.shape, -1)
