"""Making the arrays that the soft kernels need."""

from collections.abc import Sequence

import numpy as np

from ..allocation import N_COMPONENTS, aligned_zeros
from ..lanes import BLOCK
from ..state import COMPONENT, MIXTURE, MOVES, NORMAL, PROBIT, SCALARS, TALLY, Array
from .structures import (
    MAX_SPLITS,
    SOFT_SCALARS,
    SPLIT,
    STEP,
    TREE,
    Coupling,
    Forest,
    Latent,
    Noise,
    Regression,
    SoftModel,
    SoftPrior,
    SoftState,
    SoftTrace,
    TrueX,
)

# The compiler's loops take this many rows at a time, and any remainder slowly.
_ROW_BLOCK = 64
# A correlation this weak changes no leaf's weight by more than 0.0002.
_LEAST_CORRELATION = 1e-3

Terms = Sequence[tuple[int, float]]  # each a feature, and LINE or BEND


def row_arrays(*shape: int) -> Array:
    """Zeros in single precision, with the last axis, of rows, padded to whole blocks."""
    return aligned_zeros((*shape[:-1], -(-shape[-1] // _ROW_BLOCK) * _ROW_BLOCK), np.float32)


def new_coupling(
    n_features: int, columns: Array, pattern: Array, correlation: Array, root: Array
) -> Coupling:
    slot = np.full(n_features, -1)
    slot[columns] = np.arange(len(columns))
    padded = np.zeros(len(row_arrays(len(pattern))), np.int64)
    padded[: len(pattern)] = pattern
    linked = np.abs(correlation - np.eye(len(columns))).max(axis=0) > _LEAST_CORRELATION
    return Coupling(columns, slot, padded, correlation, root, linked, not linked.any())


def new_true_x(
    mixtures: Sequence[tuple[Array, Array, Array]], coupling: Coupling, n_rows: int
) -> TrueX:
    """From each feature's shares, means and variances, which broadcast to (components, rows)."""
    first = np.cumsum([0, *(len(mean) for _, mean, _ in mixtures)])
    parts = row_arrays(3, first[-1], n_rows)
    for feature, mixture in enumerate(mixtures):
        for part, values in zip(parts, mixture, strict=True):
            part[first[feature] : first[feature + 1], :n_rows] = values
    share, mean, variance = parts
    steady = np.ptp(variance[:, :n_rows], axis=1) == 0
    return TrueX(first, share, mean, variance, steady, coupling)


def _expected_x(true_x: TrueX) -> Array:
    """(features, padded)."""
    return np.add.reduceat(true_x.share * true_x.mean, true_x.first[:-1])


def _exact_x(values: Array, coupling: Coupling) -> TrueX:
    """Steady values need no variance for each row."""
    (share, mean), n_features = row_arrays(2, *values.shape), len(values)
    share[:], mean[:] = 1.0, values
    variance, steady = np.zeros((n_features, 1), np.float32), np.ones(n_features, bool)
    coupling = coupling._replace(independent=True)
    return TrueX(np.arange(n_features + 1), share, mean, variance, steady, coupling)


def _room(prior: SoftPrior) -> int:
    """For the largest forest and a proposal, in whole blocks."""
    return ((prior.n_fixed + len(prior.count_chance)) // BLOCK + 1) * BLOCK


def new_soft_state(
    model: SoftModel, prior: SoftPrior, terms: Terms, given: TrueX, sigma: float
) -> SoftState:
    forest, n_rows = _new_forest(model, prior, terms, sigma), len(model.y)
    noise = _new_noise(model, forest, sigma)
    return SoftState(forest, _new_regression(prior, n_rows), noise, new_latent(given, n_rows))


def _new_forest(model: SoftModel, prior: SoftPrior, terms: Terms, sigma: float) -> Forest:
    """The intercept, the lines and bends, all flat, and no other tree."""
    trees, splits = np.zeros(_room(prior), TREE), np.zeros((_room(prior), MAX_SPLITS), SPLIT)
    trees["sd"][0] = prior.intercept_sd
    trees[1 : prior.n_fixed] = (0.0, prior.line_sd, 1)
    splits[1 : prior.n_fixed, 0] = [(column, 0.0, shape, 1, 0, 0) for column, shape in terms]
    sigma = sigma if model.family == NORMAL else 1.0
    scalars = (sigma, prior.leaf_sd, prior.line_sd, len(prior.level_chance) // 2, prior.n_fixed)
    tallies = np.zeros(len(MOVES), TALLY)
    return Forest(
        np.array([scalars], SOFT_SCALARS), trees, splits, prior.column_share.copy(), tallies
    )


def _new_regression(prior: SoftPrior, n_rows: int) -> Regression:
    room = _room(prior)
    (weight, target), work = row_arrays(2, 2, n_rows)
    gram, root = aligned_zeros((2, room, room), float)
    moment, score, overlap = aligned_zeros((3, room), float)
    basis = row_arrays(prior.n_fixed + len(prior.count_chance), n_rows)
    return Regression(basis, weight, target, gram, moment, root, score, overlap, work)


def _new_noise(model: SoftModel, forest: Forest, sigma: float) -> Noise:
    components = np.zeros(N_COMPONENTS if model.family == MIXTURE else 1, COMPONENT)
    components["share"], components["sd"] = 1 / len(components), sigma
    target = np.zeros_like(model.y) if model.family == PROBIT else model.y.copy()
    weight = model.weight / (sigma**2 if model.family == MIXTURE else 1.0)
    scratch = np.zeros((3, len(components))), np.zeros(len(target), np.uint8)
    return Noise(forest.scalars, components, target, target.copy(), weight, *scratch)


def new_latent(given: TrueX, n_rows: int) -> Latent:
    """Each value at its mean."""
    means, coupling = _expected_x(given), given.coupling
    scratch = row_arrays(2, len(coupling.columns), n_rows), row_arrays(n_rows), np.zeros(n_rows)
    return Latent(_exact_x(means, coupling), _exact_x(means, coupling), *scratch)


def new_soft_trace(state: SoftState, kept: Array, n_latent: int) -> SoftTrace:
    n_draws = int(kept.sum())
    return SoftTrace(
        sigma=np.zeros(len(kept)),
        scalars=np.zeros(n_draws, SCALARS),
        components=np.zeros((n_draws, len(state.noise.components)), COMPONENT),
        forest_size=np.zeros(n_draws, np.int64),
        steps=np.empty(n_draws * state.forest.splits.size, STEP),
        latent=row_arrays(n_draws, n_latent, len(state.noise.target)),
    )
