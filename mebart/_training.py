"""Preparing training data and priors for the sampler, and its latent draws for the user."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import chdtri

from ._chains import Chain
from ._columns import Columns
from ._errors import cell_errors, check_spread, column_errors
from ._features import feature_layout
from ._predictors import Points, Predictors
from ._settings import chain_seeds, check_memory, fit_memory, thinning
from ._true_x import Measurements
from .sampler.allocation import new_state, new_tree_prior
from .sampler.state import MIXTURE, Model, Schedule

# The priors of Chipman, George and McCulloch (2010).
ALPHA, BETA = 0.95, 2.0
SIGMA_DOF, SIGMA_QUANTILE = 3.0, 0.9
USUAL_K = 2.0


class Outcome(NamedTuple):
    """y as the sampler takes it."""

    y: np.ndarray
    weight: np.ndarray
    centre: float  # f is centre + scale * the trees
    scale: float
    half_range: float  # the prior puts the trees' sum within this of zero, to k sds
    sigma_guess: float = 1.0
    classes: np.ndarray = np.empty(0)


@dataclass(frozen=True)
class TrainingRows:
    predictors: Predictors
    values: np.ndarray  # (rows, columns)
    measurements: Measurements  # of the features
    points: Points
    warnings: list[str]

    @classmethod
    def read(
        cls, table: pd.DataFrame, error_sd: Any, settings: Mapping[str, Any], n_models: int
    ) -> "TrainingRows":
        columns = Columns.of(table, settings["categorical"])
        values = columns.encode(table)
        usual_sd, correlation = column_errors(columns, settings["error_sd"], settings["error_cov"])
        sd = cell_errors(columns, values, usual_sd, error_sd)
        x_mean, x_sd = _stated_prior(columns, settings)
        warnings = check_spread(columns, values, sd, ~np.isnan(x_sd))

        measurements = Measurements(values, sd, correlation)
        n_features = len(feature_layout(columns)[0])
        needs = fit_memory(settings, n_models, n_features, measurements)
        check_memory(needs, settings["max_memory_gb"])

        predictors = Predictors.learn(columns, measurements, x_mean, x_sd)
        points = predictors.locate(values, sd)
        return cls(predictors, values, predictors.measure(values, sd), points, warnings)


def _stated_prior(columns: Columns, settings: Mapping[str, Any]) -> tuple[np.ndarray, np.ndarray]:
    x_mean, x_sd = (
        np.where(columns.numeric, columns.per_column(settings[name], name, np.nan), np.nan)
        for name in ("x_mean", "x_sd")
    )
    if (bad := x_sd <= 0).any():
        raise ValueError(
            f"x_sd must be positive, and is not for {columns.label(int(bad.argmax()))}."
        )
    return x_mean, x_sd


def least_squares_sigma(rows: TrainingRows, y: np.ndarray, weight: np.ndarray) -> float:
    """The residual sd of a linear fit, or of a constant if the rows are too few for that."""
    measured = rows.measurements.values
    centred = np.nan_to_num(measured - np.nanmean(measured, axis=0))
    n_rows = np.count_nonzero(weight)
    design = np.column_stack([np.ones(len(y)), centred])
    if n_rows <= design.shape[1]:
        design = design[:, :1]
    root = np.sqrt(weight)
    slopes, _, rank, _ = np.linalg.lstsq(design * root[:, None], y * root)
    sigma = np.sqrt(weight @ (y - design @ slopes) ** 2 / (n_rows - rank))
    # An exactly linear y would leave no prior room for noise, nor for the steps of the trees.
    return max(float(sigma), 1e-4)


def build_model(
    rows: TrainingRows, outcome: Outcome, family: int, settings: Mapping[str, Any]
) -> Model:
    features = rows.predictors.features
    learn_k = settings["k"] == "auto"
    k = USUAL_K if learn_k else float(settings["k"])
    # The prior puts sigma below its guess with probability SIGMA_QUANTILE.
    sigma_scale = outcome.sigma_guess * np.sqrt(chdtri(SIGMA_DOF, SIGMA_QUANTILE) / SIGMA_DOF)
    return Model(
        y=outcome.y,
        weight=outcome.weight,
        weighted=bool(family == MIXTURE or (outcome.weight != 1).any()),
        grid=features.grid,
        uncertainty=rows.points.uncertainty,
        tree_prior=new_tree_prior(
            features.n_cuts, features.split_share, ALPHA, BETA, int(settings["min_samples_leaf"])
        ),
        family=family,
        sigma_dof=SIGMA_DOF,
        sigma_scale=float(sigma_scale),
        component_mean_sd=float(np.sqrt(np.average(outcome.y**2, weights=outcome.weight))),
        probit_offset=outcome.centre,
        leaf_sd=float(outcome.half_range / (k * np.sqrt(settings["n_trees"]))),
        learn_leaf_sd=bool(learn_k),
        sparse=bool(settings["sparse"] and features.n_cuts.any()),
        random_walk=settings["proposal"] == "random_walk",
        walk_step=_walk_step(rows),
        # With one feature the forest is a table, so further steps cost less than they gain.
        latent_steps=3 if len(features.n_cuts) == 1 else 1,
    )


def _walk_step(rows: TrainingRows) -> np.ndarray:
    """Steps with the sd of the error, or for a gap with that of its distribution."""
    error_sd, _ = rows.measurements.patterns()
    sd = np.linalg.norm(rows.points.uncertainty.factor, axis=2)
    return np.divide(error_sd, sd, out=np.ones(sd.shape), where=np.isfinite(error_sd) & (sd > 0))


def _schedule(family: int, n_burn: int, thin: int) -> Schedule:
    """The trees find the signal first, or their priors would adapt to a flat f."""
    if family != MIXTURE:
        return Schedule(n_burn, thin, priors_from=n_burn // 2)
    # X stays put until the mixture and the leaf sd are learned. Otherwise spikes in f can take the
    # outliers first, and hold them for thousands of sweeps.
    return Schedule(n_burn, thin, priors_from=n_burn // 4, latent_from=n_burn // 2)


def new_chains(
    rows: TrainingRows, outcome: Outcome, families: Sequence[int], settings: Mapping[str, Any]
) -> list[list[Chain]]:
    """The chains of each family. Families share seeds, so a family's draws are the same alone."""
    seeds = chain_seeds(settings["random_state"], int(settings["n_chains"]))
    n_burn, n_draws = int(settings["n_burn"]), int(settings["n_draws"])
    thin = thinning(settings["thin"], n_burn, n_draws)

    def new_chain(model: Model, seed: np.random.SeedSequence) -> Chain:
        state = new_state(model, rows.points.bins, int(settings["n_trees"]), outcome.sigma_guess)
        rng, schedule = np.random.default_rng(seed), _schedule(model.family, n_burn, thin)
        return Chain(model, state, rng, schedule, n_draws, settings["keep_latent"])

    models = [build_model(rows, outcome, family, settings) for family in families]
    return [[new_chain(model, seed) for seed in seeds] for model in models]


@dataclass(frozen=True)
class LatentValues:
    """The true X of the training rows, in the user's units. Categorical columns hold NaN."""

    mean: np.ndarray  # (rows, columns)
    sd: np.ndarray
    draws: np.ndarray  # (chains, draws, rows, columns), with no draws unless they were kept

    @classmethod
    def of(cls, rows: TrainingRows, chains: Sequence[Chain]) -> "LatentValues":
        features, uncertainty = rows.predictors.features, rows.points.uncertainty
        origin, unit = features.origin[uncertainty.columns], features.unit[uncertainty.columns]
        latent = features.source[uncertainty.columns]
        n_draws = sum(len(chain.trace.scalars) for chain in chains)
        shift, square = np.sum([chain.trace.latent_moments for chain in chains], axis=0) / n_draws

        # A gap in a constant column takes that constant.
        mean = np.where(np.isnan(rows.values), np.nanmin(rows.values, axis=0), rows.values)
        mean[:, ~rows.predictors.columns.numeric] = np.nan
        sd = mean * 0.0
        mean[:, latent] = origin + unit * (uncertainty.mean + shift)
        sd[:, latent] = unit * np.sqrt((square - shift**2).clip(0))
        draws = np.tile(mean, (len(chains), len(chains[0].trace.latent_draws), 1, 1))
        for kept, chain in zip(draws, chains, strict=True):
            kept[..., latent] = origin + unit * chain.trace.latent_draws
        return cls(mean, np.abs(sd), draws)
