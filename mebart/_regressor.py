"""meBART for a numeric outcome."""

from typing import Any, Self

import numpy as np
from scipy.special import ndtri
from sklearn.base import RegressorMixin

from mebart._checks import prefer_mixture
from mebart._estimator import BaseMEBART
from mebart._inputs import (
    Outcome,
    Points,
    TrainingRows,
    read_weights,
    scale_outcome,
)
from mebart._posterior import RESIDUAL_DIMENSIONS, Posterior, even_uniforms, least_squares_sigma
from mebart.sampler import MIXTURE, NORMAL

_FAMILIES = {"normal": [NORMAL], "mixture": [MIXTURE], "auto": [NORMAL, MIXTURE]}


class MEBARTRegressor(RegressorMixin, BaseMEBART):
    """Bayesian additive regression trees on the true values behind noisy predictors.

    Parameters
    ----------
    error_sd
        The sd of the measurement error: one number, one per column, or {column: sd}. 0 is exact.
    error_cov
        The errors' covariance matrix, in place of `error_sd`.
    x_mean, x_sd
        The normal prior of the true X, in the same forms as `error_sd`. What is left out is
        estimated from the data, along with correlations between the columns.
    categorical
        Numeric columns to treat as categories. Text, boolean and category columns always are.
    n_trees, n_burn, n_draws, thin, n_chains
        Each chain discards `n_burn` sweeps, then keeps every `thin`-th until it has `n_draws`.
        "auto" thins just enough for the draws to span twice the burn-in.
    k
        The leaf prior puts the range of y at ±k sds of f. "auto" learns that scale.
    residuals
        "normal", "mixture" (of six normals), or "auto" to fit both and keep the better.
    min_samples_leaf
        The fewest rows that a new leaf may hold. Above 0 the sampler is exact only for exact X.
    sparse
        Learn which columns to split on, under a Dirichlet prior.
    proposal
        For the true X: "conditional" (on the measured X) or the paper's "random_walk".
    keep_latent
        Keep every draw of the true X, as `x_latent_draws_`.
    n_jobs
        Threads for the chains; -1 is one per core. The draws do not depend on it.
    progress
        Show a bar once a fit has taken two seconds.
    max_memory_gb
        Refuse settings that would need more memory than this.
    random_state
        The seed.
    """

    def __init__(
        self,
        error_sd: Any = 0.0,
        *,
        error_cov: Any = None,
        x_mean: Any = None,
        x_sd: Any = None,
        categorical: Any = None,
        n_trees: int = 200,
        n_burn: int = 1000,
        n_draws: int = 500,
        thin: int | str = "auto",
        n_chains: int = 4,
        k: float | str = "auto",
        residuals: str = "auto",
        min_samples_leaf: int = 0,
        sparse: bool = False,
        proposal: str = "conditional",
        keep_latent: bool = False,
        n_jobs: int | None = -1,
        progress: bool = True,
        max_memory_gb: float = 4.0,
        random_state: Any = None,
    ) -> None:
        self.error_sd = error_sd
        self.error_cov = error_cov
        self.x_mean = x_mean
        self.x_sd = x_sd
        self.categorical = categorical
        self.n_trees = n_trees
        self.n_burn = n_burn
        self.n_draws = n_draws
        self.thin = thin
        self.n_chains = n_chains
        self.k = k
        self.residuals = residuals
        self.min_samples_leaf = min_samples_leaf
        self.sparse = sparse
        self.proposal = proposal
        self.keep_latent = keep_latent
        self.n_jobs = n_jobs
        self.progress = progress
        self.max_memory_gb = max_memory_gb
        self.random_state = random_state

    def fit(self, X: Any, y: Any, sample_weight: Any = None, *, error_sd: Any = None) -> Self:
        """Draw from the posterior. NaN in X is a value with no measurement.

        `sample_weight` is inversely proportional to a row's residual variance. `error_sd` gives an
        sd for each cell: an array shaped like X, or a frame or dict of the columns that have one.
        """
        table, y = self._read_training_data(X, y)
        weight = read_weights(sample_weight, len(y))
        scaled, centre, scale = scale_outcome(y, weight)
        families = _FAMILIES[self.residuals]
        rows = TrainingRows.read(table, error_sd, self.get_params(), len(families))
        notes = []
        # With X known, normal residuals estimate the mean whatever their true shape.
        if self.residuals == "auto" and not len(rows.points.uncertainty.columns):
            families = [NORMAL]
            notes.append("Residuals: normal, since no predictor is noisy or missing.")
        sigma_guess = least_squares_sigma(rows, scaled, weight)
        outcome = Outcome(scaled, weight, centre, scale, half_range=0.5, sigma_guess=sigma_guess)

        chains = self._sample(rows, outcome, families)
        candidates = [Posterior.of(family) for family in chains]
        chosen = 0
        if len(candidates) > 1:
            chosen, reason = prefer_mixture(candidates[0], candidates[1], rows, outcome)
            notes.append(reason)
        self._conclude(rows, outcome, chains[chosen], candidates[chosen], notes)
        return self

    def predict(self, X: Any, inputs: str = "noisy", error_sd: Any = None) -> np.ndarray:
        """The posterior mean of y. See `predict_draws` for `inputs` and `error_sd`."""
        return self._posterior_mean(X, inputs, error_sd)

    def predict_interval(
        self,
        X: Any,
        level: float = 0.95,
        kind: str = "mean",
        inputs: str = "noisy",
        error_sd: Any = None,
    ) -> np.ndarray:
        """Central intervals, (rows, 2): for the "mean" of y, or the "prediction" of a new y.

        After a fit with weights, that new y has the average weight.
        """
        if kind not in ("mean", "prediction"):
            raise ValueError(f'kind must be "mean" or "prediction", not {kind!r}.')
        draw = self._mean_draws if kind == "mean" else self._outcome_draws
        return self._interval(draw, X, level, inputs, error_sd)

    @property
    def sigma_draws_(self) -> np.ndarray:
        """Draws of the residual sd: (chains, draws)."""
        return self._fitted.posterior.scalars["sigma"] * self._fitted.y_scale

    @property
    def sigma_burn_in_(self) -> np.ndarray:
        """The residual sd during burn-in: (chains, n_burn)."""
        return self._fitted.posterior.sigma_burn_in * self._fitted.y_scale

    @property
    def residuals_(self) -> str:
        """The residual model in use: "normal" or "mixture"."""
        return "normal" if self._fitted.posterior.components.shape[2] == 1 else "mixture"

    def _scalar_draws(self) -> dict[str, np.ndarray]:
        return {"sigma": self.sigma_draws_} | super()._scalar_draws()

    def _mean_draws(self, points: Points) -> np.ndarray:
        fit = self._fitted
        f = fit.posterior.forests.expect(points)
        f += fit.posterior.residual_mean[:, None]
        f *= fit.y_scale
        f += fit.y_centre
        return f

    def _outcome_draws(self, points: Points) -> np.ndarray:
        fit = self._fitted
        f = fit.posterior.forests.sample(points, 1)[:, 0] + fit.posterior.residual_mean[:, None]
        return fit.y_centre + fit.y_scale * f + self._residual_draws()[:, None]

    def _residual_draws(self) -> np.ndarray:
        """One residual for each draw, evenly spread and the same on every call."""
        posterior = self._fitted.posterior
        components = posterior.flat_components
        uniforms = even_uniforms(len(components), 1, len(posterior.forests.n_cuts))
        position, choice = uniforms[:, 0, -RESIDUAL_DIMENSIONS:].T
        labels = (components["share"].cumsum(axis=1)[:, :-1] < choice[:, None]).sum(axis=1)
        component = components[np.arange(len(labels)), labels]
        residual = component["mean"] - posterior.residual_mean + component["sd"] * ndtri(position)
        return self._fitted.y_scale * residual
