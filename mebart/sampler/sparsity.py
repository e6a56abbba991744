"""The sparse prior: the columns' shares of the splits are Dirichlet(concentration * prior share).

With p usable columns, concentration / (concentration + p) is Beta(1/2, 1).
"""

import math

from numpy.random import Generator

from .compiler import kernel
from .state import Array, Model, Partition, Scratch, State
from .tree_prior import open_share
from .trees import is_leaf, list_nodes

# No share is allowed to underflow: a node left with only such columns must still pick one.
_SMALLEST_SHARE = 1e-300
_CONCENTRATION_STEPS = 5


@kernel
def update_column_shares(rng: Generator, model: Model, state: State, scratch: Scratch) -> None:
    counts, proposed = scratch.per_column[0], scratch.per_column[1]
    _count_splits(state.forest, scratch.partition, counts)
    concentration = _propose_concentration(rng, model, counts, state.scalars[0].concentration)
    _draw_dirichlet(rng, model.column_share, concentration, counts, proposed)
    # That is the exact conditional unless some node could not choose among all the columns.
    log_ratio = _log_open_shares(model, state.forest, scratch.partition, state.column_share)
    log_ratio -= _log_open_shares(model, state.forest, scratch.partition, proposed)
    if rng.random() < math.exp(log_ratio):
        state.scalars[0].concentration = concentration
        for column in range(len(proposed)):
            state.column_share[column] = proposed[column]


@kernel
def _count_splits(forest: Array, partition: Partition, counts: Array) -> None:
    for column in range(len(counts)):
        counts[column] = 0.0
    for t in range(len(forest)):
        for position in range(2 * list_nodes(forest[t], partition) - 1):
            if not is_leaf(forest[t], partition.nodes[position]):
                counts[forest[t, partition.nodes[position]].column] += 1


@kernel
def _propose_concentration(rng: Generator, model: Model, counts: Array, current: float) -> float:
    """Independence steps from the prior, with the shares integrated out."""
    for _ in range(_CONCENTRATION_STEPS):
        fraction = rng.random() ** 2
        proposed = model.tree_prior.n_usable_columns * fraction / (1 - fraction)
        gain = _log_evidence(model.column_share, proposed, counts)
        gain -= _log_evidence(model.column_share, current, counts)
        if rng.random() < math.exp(gain):
            current = proposed
    return current


@kernel
def _log_evidence(prior_share: Array, concentration: float, counts: Array) -> float:
    n_splits, log_evidence = 0.0, 0.0
    for column in range(len(counts)):
        if counts[column] > 0:
            shape = concentration * prior_share[column]
            log_evidence += math.lgamma(shape + counts[column]) - math.lgamma(shape)
            n_splits += counts[column]
    return log_evidence + math.lgamma(concentration) - math.lgamma(concentration + n_splits)


@kernel
def _draw_dirichlet(
    rng: Generator, prior_share: Array, concentration: float, counts: Array, shares: Array
) -> None:
    """In logs, since a gamma variate of tiny shape underflows."""
    highest, total = -math.inf, 0.0
    for column in range(len(shares)):
        shape = concentration * prior_share[column] + counts[column]
        shares[column] = math.log(rng.standard_gamma(shape + 1)) + math.log(rng.random()) / shape
        highest = max(highest, shares[column])
    for column in range(len(shares)):
        shares[column] = max(math.exp(shares[column] - highest), _SMALLEST_SHARE)
        total += shares[column]
    for column in range(len(shares)):
        shares[column] /= total


@kernel
def _log_open_shares(model: Model, forest: Array, partition: Partition, shares: Array) -> float:
    """Summed over the splits: the log share of the columns that each could choose from."""
    total = 0.0
    for t in range(len(forest)):
        for position in range(2 * list_nodes(forest[t], partition) - 1):
            node = partition.nodes[position]
            if not is_leaf(forest[t], node):
                total += math.log(open_share(forest[t], node, model.grid.n_cuts, shares))
    return total
