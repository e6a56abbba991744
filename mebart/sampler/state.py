"""What the kernels work on. Scalars that change live in one-element record arrays."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

# numba reads a record's fields as attributes, which numpy's type hints cannot describe.
Array: TypeAlias = Any
Record: TypeAlias = Any

# A tree is an array of nodes in heap order: the root at 1, the children of k at 2k and 2k + 1.
# Rows whose bin in `column` is at most `cut` go left. Slots below a leaf hold nothing.
ROOT = 1
LEAF = -1
MAX_DEPTH = 7
TREE_SLOTS = 2 ** (MAX_DEPTH + 1)
NODE = np.dtype([("value", "f8"), ("column", "i4"), ("cut", "u1"), ("slot", "u1")], align=True)

# The rows of a node: how many, their total weight, and their weighted sum of residuals.
CELL = np.dtype([("count", "i8"), ("weight", "f8"), ("total", "f8")], align=True)

NORMAL, MIXTURE, PROBIT = range(3)
COMPONENT = np.dtype([("share", "f8"), ("mean", "f8"), ("sd", "f8")], align=True)

SCALARS = np.dtype([("sigma", "f8"), ("leaf_sd", "f8"), ("concentration", "f8")], align=True)

MOVES = ("birth", "death", "change", "latent")
BIRTH, DEATH, CHANGE, LATENT = range(len(MOVES))
TALLY = np.dtype([("tried", "i8"), ("accepted", "i8")], align=True)


class Grid(NamedTuple):
    """The cut points. Bin b of column j is (edges[j, b], edges[j, b + 1]], with infinite ends."""

    n_cuts: Array  # (columns,)
    edges: Array  # (columns, most cuts + 2), in units in which cut c lies near c + 1


class Uncertainty(NamedTuple):
    """The true X given the measured X alone: mean[row] + factor[pattern[row]] @ z, z ~ N(0, I)."""

    columns: Array  # (q,) the columns with any latent value
    mean: Array  # (rows, q)
    pattern: Array  # (rows,) rows with the same errors and gaps share a pattern
    factor: Array  # (patterns, q, q)
    independent: bool  # every factor is diagonal


class TreePrior(NamedTuple):
    """Which trees are likely before any data."""

    n_cuts: Array  # (columns,)
    column_share: Array  # (columns,) the chance of being split on, or its prior mean if sparse
    n_usable_columns: int  # those with any cut
    split_chance: Array  # (TREE_SLOTS,) that a node splits, if it has a cut left
    min_samples_leaf: int


class Model(NamedTuple):
    """The data and priors, fixed for the whole chain."""

    y: Array  # (rows,)
    weight: Array  # (rows,) a row's residual variance is divided by this
    weighted: bool  # false if the trees may take every row's weight to be 1
    grid: Grid
    uncertainty: Uncertainty
    tree_prior: TreePrior
    family: int  # NORMAL, MIXTURE or PROBIT
    sigma_dof: float  # each residual variance is sigma_dof * sigma_scale**2 / chi-square
    sigma_scale: float
    component_mean_sd: float
    probit_offset: float
    leaf_sd: float  # or the scale of its half-Cauchy prior, if learned
    learn_leaf_sd: bool
    sparse: bool
    random_walk: bool
    walk_step: Array  # (patterns, q) the random walk's sd, in units of z
    latent_steps: int


class State(NamedTuple):
    """Where the chain is. Arrays over `padded` rows are filled up to whole blocks."""

    forest: Array  # (trees, TREE_SLOTS) of NODE
    scalars: Array  # (1,) of SCALARS
    components: Array  # (components,) of COMPONENT
    column_share: Array  # (columns,)
    z: Array  # (rows, q) the latent X, standardised
    x: Array  # (rows, q) the latent X
    bins: Array  # (columns, padded)
    target: Array  # (rows,) what the trees fit: y, less its component's mean, or the probit latent
    residual: Array  # (padded,) target - f(x)
    weight: Array  # (padded,) a row's residual is N(0, sigma**2 / weight)
    tallies: Array  # (moves,) of TALLY


class Partition(NamedTuple):
    """Scratch space: how the tree in hand divides the rows."""

    nodes: Array  # (TREE_SLOTS,) the tree's slots, parents before children
    leaves: Array  # (TREE_SLOTS,) those of them that are leaves
    amounts: Array  # (TREE_SLOTS,) a number for each of those
    rows: Array  # (TREE_SLOTS + 2, blocks) a bit for each row in the node; the root's never change
    cells: Array  # (TREE_SLOTS + 2,) of CELL


class Evaluator(NamedTuple):
    """Scratch space: a forest rearranged for evaluation, and the points to evaluate it at."""

    table: Array  # (columns, most cuts + 2) the sum, per bin, of the trees on that column alone
    interacting: Array  # (trees,) the trees that use several columns
    bins: Array  # (columns, padded)
    fit: Array  # (padded,)


class Scratch(NamedTuple):
    """Scratch space of a sweep."""

    partition: Partition
    evaluator: Evaluator
    z: Array  # (rows, q) proposed
    x: Array  # (rows, q) proposed
    per_column: Array  # (2, columns)
    per_component: Array  # (3, components)
    log_likelihood: Array  # (rows,) at the current X
    labels: Array  # (rows,) each row's component


class Schedule(NamedTuple):
    """Which sweeps are kept, and in which sweep of the burn-in the later steps join in."""

    n_burn: int
    thin: int
    priors_from: int = 0  # the leaf sd and the columns' shares
    latent_from: int = 0


class Trace(NamedTuple):
    """What is kept."""

    sigma_burn_in: Array  # (n_burn,)
    scalars: Array  # (draws,) of SCALARS
    components: Array  # (draws, components) of COMPONENT
    forest_size: Array  # (draws,) nodes in each draw
    nodes: Array  # of NODE: the forests, one after another, and room for more
    latent_moments: Array  # (2, rows, q) sums of x - mean, and of its square
    latent_draws: Array  # (draws, rows, q), or no draws at all
