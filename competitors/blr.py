"""Bayesian linear regression, blind to measurement error: exact draws under p(β, σ) ∝ 1/σ."""

import numpy as np
from statsmodels.regression.linear_model import OLS

from competitors import Training
from competitors._linear import LinearPosterior, require_counts


class Method(LinearPosterior):
    def __init__(self, n_draws: int = 1000) -> None:
        require_counts(n_draws=n_draws)
        self.n_draws = n_draws

    def fit(self, data: Training, seed: int) -> None:
        rng = np.random.default_rng(seed)
        ols = OLS(data.y, np.column_stack([np.ones(len(data.y)), data.X])).fit()
        self.sigma_draws = np.sqrt(ols.ssr / rng.chisquare(ols.df_resid, self.n_draws))
        deviations = rng.multivariate_normal(
            np.zeros_like(ols.params), ols.normalized_cov_params, self.n_draws, method="cholesky"
        )
        coefficients = ols.params + self.sigma_draws[:, None] * deviations
        self.intercept, self.slopes = coefficients[:, 0], coefficients[:, 1:]
