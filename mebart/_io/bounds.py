"""Checking that a fit from a file cannot send the kernels outside their arrays."""

import numpy as np

from mebart._inputs import MOST_COMPONENTS, Predictors
from mebart._posterior import Fit, Forests, NewY, SoftForests
from mebart.sampler import LEAF, NODE, ROOT, STEP, TREE_SLOTS


def is_safe_to_evaluate(fit: Fit) -> bool:
    """Kernels check no bounds, so every index that they will follow is checked here."""
    forests, features = fit.posterior.forests, fit.predictors.features
    n_cuts, edges, starts = features.n_cuts, features.edges, forests.starts
    soft = isinstance(forests, SoftForests)
    return bool(
        (starts.dtype, n_cuts.dtype, edges.dtype) == (np.int64, np.int64, float)
        and n_cuts.shape == features.source.shape == edges.shape[:1]
        and (n_cuts >= 0).all()
        and (edges[:, 0] == -np.inf).all()
        and (edges[np.arange(len(edges)), n_cuts + 1] == np.inf).all()
        and fit.monitored_values.shape[1:] == n_cuts.shape
        and np.isfinite(fit.monitored_values).all()
        and np.isfinite([features.origin, features.unit, fit.predictors.prior.mean]).all()
        and np.isfinite(fit.predictors.prior.covariance).all()
        and starts.shape == (fit.posterior.scalars.size + 1,)
        and starts[0] == 0
        and (np.diff(starts) >= (0 if soft else 1)).all()
        and _trees_are_sound(forests, fit.predictors)
        and (fit.new_y is None or _new_y_is_sound(fit.new_y, len(n_cuts)))
    )


def _trees_are_sound(forests: Forests | SoftForests, predictors: Predictors) -> bool:
    if isinstance(forests, SoftForests):
        return _soft_trees_are_sound(forests, len(predictors.features.n_cuts))
    nodes, starts, n_cuts = forests.nodes, forests.starts, forests.n_cuts
    splits, is_root = nodes[nodes["column"] != LEAF], nodes["slot"] == ROOT
    return bool(
        (nodes.dtype, n_cuts.dtype, forests.edges.dtype) == (NODE, np.int64, float)
        and nodes.shape == (starts[-1],)
        and np.array_equal(n_cuts, predictors.features.n_cuts)
        and np.array_equal(forests.edges, predictors.features.edges)
        and is_root[starts[:-1]].all()
        and np.ptp(np.add.reduceat(is_root, starts[:-1])) == 0
        and (splits["column"] >= 0).all()
        and (splits["cut"] < n_cuts[splits["column"]]).all()
        and (splits["slot"] < TREE_SLOTS // 2).all()
    )


def _soft_trees_are_sound(forests: SoftForests, n_features: int) -> bool:
    steps, population, priors = forests.steps, forests.population, forests.population.priors
    # Each tree must end where the next begins, and each draw with a tree.
    heads = np.flatnonzero(steps["depth"])
    ends = np.append(0, heads + steps["depth"][heads])
    numbers = (population.centre, population.unit, priors.mean, priors.covariance, priors.shapes)
    return bool(
        (steps.dtype, steps.shape) == (STEP, (forests.starts[-1],))
        and np.array_equal(ends, np.append(heads, len(steps)))
        and np.isin(forests.starts, ends).all()
        and np.isin(steps["column"], np.arange(n_features)).all()
        and forests.prior.shape == (len(forests),)
        and np.isin(forests.prior, np.arange(len(priors))).all()
        and population.centre.shape == population.unit.shape == (n_features,)
        and priors.mean.shape == (len(priors), n_features)
        and priors.covariance.shape == (len(priors), n_features, n_features)
        and priors.shapes.shape == (len(priors), n_features, 3, MOST_COMPONENTS)
        and priors.n_components.shape == (n_features,)
        and (priors.n_components >= 1).all()
        and all(np.isfinite(part).all() for part in numbers)
    )


def _new_y_is_sound(new_y: NewY, n_features: int) -> bool:
    spread = new_y.spread
    return bool(
        spread.centre.shape == spread.unit.shape == (1 + n_features,)
        and spread.terms.shape == (len(spread.coefficients) - 1, 2)
        and np.isin(spread.terms[:, 0], np.arange(1 + n_features)).all()
        and len(new_y.quantiles) == len(new_y.means) > 0
    )
