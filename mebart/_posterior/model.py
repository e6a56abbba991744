"""From training data and settings to the sampler's model: its priors, and its chains' start."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.special import chdtri

from mebart._inputs import (
    Outcome,
    TrainingRows,
    most_trees,
    thinning,
)
from mebart.sampler import MIXTURE, Model, Schedule, new_state, new_tree_prior

from .chains import Chain

# The priors of Chipman, George and McCulloch (2010).
ALPHA, BETA = 0.95, 2.0
SIGMA_DOF, SIGMA_QUANTILE = 3.0, 0.9
USUAL_K = 2.0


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


def sigma_scale(outcome: Outcome) -> float:
    """The prior puts sigma below its guess with probability SIGMA_QUANTILE."""
    return float(outcome.sigma_guess * np.sqrt(chdtri(SIGMA_DOF, SIGMA_QUANTILE) / SIGMA_DOF))


def build_model(
    rows: TrainingRows, outcome: Outcome, family: int, settings: Mapping[str, Any]
) -> Model:
    features = rows.predictors.features
    learn_k = settings["k"] == "auto"
    k = USUAL_K if learn_k else float(settings["k"])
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
        sigma_scale=sigma_scale(outcome),
        component_mean_sd=outcome.sd,
        probit_offset=outcome.centre,
        leaf_sd=float(outcome.half_range / (k * np.sqrt(most_trees(settings)))),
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
    rows: TrainingRows,
    outcome: Outcome,
    family: int,
    settings: Mapping[str, Any],
    seeds: list[np.random.SeedSequence],
) -> list[Chain]:
    n_burn, n_draws = int(settings["n_burn"]), int(settings["n_draws"])
    schedule = _schedule(family, n_burn, thinning(settings["thin"], n_burn, n_draws))
    model = build_model(rows, outcome, family, settings)

    def new_chain(seed: np.random.SeedSequence) -> Chain:
        state = new_state(model, rows.points.bins, most_trees(settings), outcome.sigma_guess)
        rng = np.random.default_rng(seed)
        return Chain(model, state, rng, schedule, n_draws, settings["keep_latent"])

    return [new_chain(seed) for seed in seeds]
