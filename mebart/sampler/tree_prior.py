"""The prior of a tree: whether a node splits, and on what."""

from numpy.random import Generator

from .compiler import inlined, kernel
from .state import MAX_DEPTH, Array, TreePrior
from .trees import bin_range


@inlined
def draw_index(rng: Generator, size: int) -> int:
    return int(rng.random() * size)


@inlined
def draw_category(rng: Generator, weights: Array, total: float) -> int:
    """An index, with chance proportional to its weight."""
    remaining = rng.random() * total
    chosen = 0
    for index in range(len(weights)):
        if weights[index] > 0:
            chosen = index
            remaining -= weights[index]
            if remaining < 0:
                break
    return chosen


@inlined
def has_cut(tree: Array, node: int, column: int, n_cuts: Array) -> bool:
    first, last = bin_range(tree, node, column, n_cuts[column])
    return first < last


@inlined
def split_chance(prior: TreePrior, tree: Array, node: int) -> float:
    """The prior probability that the node splits: zero once it has run out of cuts."""
    # Each ancestor uses up one column at most, so a shallow node needs no search.
    if node < 1 << min(prior.n_usable_columns, MAX_DEPTH):
        return prior.split_chance[node]
    for column in range(len(prior.n_cuts)):
        if has_cut(tree, node, column, prior.n_cuts):
            return prior.split_chance[node]
    return 0.0


@inlined
def children_end_chance(prior: TreePrior, tree: Array, node: int) -> float:
    """The prior probability, given the node's rule, that both its children are leaves."""
    left = split_chance(prior, tree, 2 * node)
    right = split_chance(prior, tree, 2 * node + 1)
    return (1 - left) * (1 - right)


@kernel
def open_share(prior: TreePrior, tree: Array, node: int) -> float:
    """The total fixed share of the columns that the node can still split on."""
    total = 0.0
    for column in range(len(prior.n_cuts)):
        if has_cut(tree, node, column, prior.n_cuts):
            total += prior.column_share[column]
    return total


@kernel
def _draw_open_column(rng: Generator, prior: TreePrior, tree: Array, node: int) -> int:
    remaining = rng.random() * open_share(prior, tree, node)
    chosen = 0
    for column in range(len(prior.n_cuts)):
        if remaining >= 0 and has_cut(tree, node, column, prior.n_cuts):
            chosen = column
            remaining -= prior.column_share[column]
    return chosen


@inlined
def draw_rule(rng: Generator, prior: TreePrior, share: Array, tree: Array, node: int) -> None:
    """Give the node, which must have a cut left, a column and a cut from the prior.

    A column is picked by `share`. If it has no cut left, the prior's fixed shares pick another.
    """
    n_cuts = prior.n_cuts
    column = draw_category(rng, share, 1.0)
    if not has_cut(tree, node, column, n_cuts):
        column = _draw_open_column(rng, prior, tree, node)
    first, last = bin_range(tree, node, column, n_cuts[column])
    tree[node].column = column
    tree[node].cut = first + draw_index(rng, last - first)
