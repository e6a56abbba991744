"""Builds the sampler's model, runs the chains, holds their draws and predicts from them."""

from .chains import progress_bar, run_chains
from .draws import Posterior, spread_indices
from .fit import MONITORED_ROWS, Fit
from .forests import Forests, even_uniforms
from .latent_values import LatentTally, LatentValues
from .model import least_squares_sigma, new_chains
from .moments import Moments
from .new_rows import (
    central_interval,
    in_chunks,
    mean_draws,
    new_y_draws,
    new_y_interval,
    posterior_mean,
)
from .new_y import NewY
from .population import Population
from .soft_chains import Run, SoftChains, new_soft_chains
from .soft_forests import SoftForests
from .spread import Spread

__all__ = [
    "MONITORED_ROWS",
    "Fit",
    "Forests",
    "LatentTally",
    "LatentValues",
    "Moments",
    "NewY",
    "Population",
    "Posterior",
    "Run",
    "SoftChains",
    "SoftForests",
    "Spread",
    "central_interval",
    "even_uniforms",
    "in_chunks",
    "least_squares_sigma",
    "mean_draws",
    "new_chains",
    "new_soft_chains",
    "new_y_draws",
    "new_y_interval",
    "posterior_mean",
    "progress_bar",
    "run_chains",
    "spread_indices",
]
