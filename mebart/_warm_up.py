"""Compiling ahead of the first fit."""

import numpy as np

from mebart._regressor import MEBARTRegressor


def compile_kernels() -> None:
    """Fill the disk cache and load it, so that no later call waits for the compiler."""
    y = np.arange(4.0)
    X = y[:, None]
    model = MEBARTRegressor(0.1, n_trees=1, n_burn=0, n_draws=1, n_chains=1, residuals="mixture")
    model.set_params(random_state=0, progress=False).fit(X, y)
    model.predict(X, inputs="exact")
    model.predict(X, inputs="noisy")
