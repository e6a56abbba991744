"""Builds the sampler's model, runs the chains, holds their draws and predicts from them."""

from .chains import Chain, run_chains
from .draws import Posterior, spread_indices
from .fit import Fit
from .forests import RESIDUAL_DIMENSIONS, even_uniforms
from .latent_values import LatentValues
from .model import least_squares_sigma, new_chains

__all__ = [
    "RESIDUAL_DIMENSIONS",
    "Chain",
    "Fit",
    "LatentValues",
    "Posterior",
    "even_uniforms",
    "least_squares_sigma",
    "new_chains",
    "run_chains",
    "spread_indices",
]
