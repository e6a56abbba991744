"""meBART for an outcome with two classes."""

from typing import Any, Self

import numpy as np
from scipy.special import ndtr, ndtri
from sklearn.base import ClassifierMixin
from sklearn.utils import Tags

from mebart._estimator import BaseMEBART
from mebart._inputs import Outcome, Points, TrainingRows, read_labels
from mebart._posterior import Posterior
from mebart.sampler import PROBIT

# Probabilities from 0.001 to 0.999.
_PROBIT_HALF_RANGE = 3.0


class MEBARTClassifier(ClassifierMixin, BaseMEBART):
    """Probit meBART. The parameters are those of `MEBARTRegressor`, without `residuals`.

    Draws and intervals are of the probability of `classes_[1]`.
    """

    _points_per_draw = 16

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
        self.min_samples_leaf = min_samples_leaf
        self.sparse = sparse
        self.proposal = proposal
        self.keep_latent = keep_latent
        self.n_jobs = n_jobs
        self.progress = progress
        self.max_memory_gb = max_memory_gb
        self.random_state = random_state

    def fit(self, X: Any, y: Any, *, error_sd: Any = None) -> Self:
        """Draw from the posterior. y holds any two labels; the rest is as for the regressor."""
        table, y = self._read_training_data(X, y)
        classes, labels = read_labels(y)
        rows = TrainingRows.read(table, error_sd, self.get_params(), n_models=1)
        offset = float(ndtri(labels.mean()))
        outcome = Outcome(labels, np.ones(len(y)), offset, 1.0, _PROBIT_HALF_RANGE, classes=classes)
        [chains] = self._sample(rows, outcome, [PROBIT])
        self._conclude(rows, outcome, chains, Posterior.of(chains))
        return self

    def predict_proba(self, X: Any, inputs: str = "noisy", error_sd: Any = None) -> np.ndarray:
        """Each class's probability: (rows, 2). See `predict_draws` for the arguments."""
        probability = self._posterior_mean(X, inputs, error_sd)
        return np.column_stack([1 - probability, probability])

    def predict(self, X: Any, inputs: str = "noisy", error_sd: Any = None) -> np.ndarray:
        """The likelier class."""
        likelier = self.predict_proba(X, inputs, error_sd).argmax(axis=1)
        return self.classes_[likelier]

    def predict_interval(
        self, X: Any, level: float = 0.95, *, inputs: str = "noisy", error_sd: Any = None
    ) -> np.ndarray:
        """Central credible intervals for the probability of `classes_[1]`: (rows, 2)."""
        return self._interval(self._mean_draws, X, level, inputs, error_sd)

    @property
    def classes_(self) -> np.ndarray:
        """The two labels, sorted."""
        return self._fitted.classes

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.multi_class = False
        return tags

    def _mean_draws(self, points: Points) -> np.ndarray:
        f = self._fitted.posterior.forests.sample(points, self._points_per_draw)
        f += self._fitted.y_centre
        return ndtr(f, out=f).mean(axis=1)
