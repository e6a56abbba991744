"""Everything that a fit leaves behind. It is also exactly what a saved model holds."""

from dataclasses import dataclass, replace

import numpy as np

from mebart._inputs import Outcome, Points, Predictors, PriorDraws, TrainingRows

from .draws import Posterior, spread_indices
from .latent_values import LatentValues
from .new_y import NewY
from .population import Population
from .soft_forests import SoftForests

MONITORED_ROWS = 20


@dataclass(frozen=True)
class Fit:
    predictors: Predictors
    posterior: Posterior
    latent: LatentValues
    y_centre: float  # f is y_centre + y_scale * (the trees + the residuals' mean)
    y_scale: float
    monitored_values: np.ndarray  # the features of a few training rows, for diagnostics
    classes: np.ndarray  # empty for a regression
    notes: list[str]
    warnings: list[str]
    new_y: NewY | None = None  # where only the mean of y was modelled

    @classmethod
    def of(
        cls,
        rows: TrainingRows,
        outcome: Outcome,
        posterior: Posterior,
        latent: LatentValues,
        note: str,
    ) -> "Fit":
        monitored = rows.points.expected[spread_indices(len(outcome.y), MONITORED_ROWS)]
        y_units = outcome.centre, outcome.scale
        return cls(
            rows.predictors, posterior, latent, *y_units, monitored, outcome.classes, [note], []
        )

    @property
    def residuals(self) -> str:
        if len(self.classes):
            return "probit"
        if self.new_y is not None:
            return "any"
        return "normal" if self.posterior.components.shape[2] == 1 else "mixture"

    @property
    def population(self) -> Population:
        forests = self.posterior.forests
        if isinstance(forests, SoftForests):
            return forests.population
        prior = self.predictors.prior
        return Population(
            prior.mean, np.sqrt(np.diag(prior.covariance)), PriorDraws.normal_ones([prior])
        )

    def few(self, most: int) -> "Fit":
        """With at most this many of its draws."""
        return replace(self, posterior=self.posterior.few(most))

    def monitored(self) -> np.ndarray:
        """f at the monitored rows: (chains, draws, rows)."""
        points = Points.exact(self.predictors.features.grid, self.monitored_values)
        f = self.y_centre + self.y_scale * self.posterior.mean_draws(points)
        return f.reshape(*self.posterior.scalars.shape, -1)
