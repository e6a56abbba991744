"""stochtree's BART as a method. Its draws earn it coverage and CRPS as well."""

import numpy as np
from stochtree import BARTModel

from competitors import Training


class StochtreeBART:
    def __init__(self, n_trees: int = 200, n_burn: int = 200, n_draws: int = 1000) -> None:
        self.n_trees, self.n_burn, self.n_draws = n_trees, n_burn, n_draws

    def fit(self, data: Training, seed: int) -> None:
        self.model = BARTModel()
        self.model.sample(
            data.X,
            data.y,
            num_gfr=0,
            num_burnin=self.n_burn,
            num_mcmc=self.n_draws,
            general_params={"random_seed": seed, "num_threads": 1},
            mean_forest_params={"num_trees": self.n_trees},
        )
        self.sigma_draws = np.sqrt(self.model.global_var_samples)

    def predict_draws(self, X: np.ndarray) -> np.ndarray:
        return self.model.predict(X, terms="y_hat").T

    def predict(self, X: np.ndarray) -> np.ndarray:
        return self.predict_draws(X).mean(axis=0)
