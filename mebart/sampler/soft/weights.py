"""A row's weight in a tree's leaf: the chance that it passes every split.

The splits that count are on different features, so for independent values their chances multiply.
Each pair of correlated values adds the first term of the tetrachoric series.
"""

from numpy import float32

from ..compiler import inlined, kernel
from ..state import Array
from .gates import apply_slope, apply_split
from .singles import add_scaled, fill
from .structures import Coupling, TrueX


@inlined
def is_idle(splits: Array, position: int) -> bool:
    """Only the first split on each feature counts."""
    for earlier in range(position):  # noqa: SIM110 (numba has no generators)
        if splits[earlier].column == splits[position].column:
            return True
    return False


@kernel
def leaf_weights(true_x: TrueX, splits: Array, weights: Array, work: Array) -> None:
    """`work` is scratch space, (2, padded)."""
    fill(weights, float32(1))
    for position in range(len(splits)):
        if not is_idle(splits, position):
            apply_split(true_x, splits[position], weights, work[0])
    if not true_x.coupling.independent:
        for second in range(len(splits)):
            for first in range(second):
                _add_correlation(true_x, splits, first, second, weights, work)


@kernel
def _add_correlation(
    true_x: TrueX, splits: Array, first: int, second: int, weights: Array, work: Array
) -> None:
    coupling, term = true_x.coupling, work[1]
    j, k = coupling.slot[splits[first].column], coupling.slot[splits[second].column]
    if min(j, k) < 0 or not coupling.linked[j, k]:
        return
    if is_idle(splits, first) or is_idle(splits, second):
        return
    _fill_correlation(coupling, j, k, term)
    for position in range(len(splits)):
        if position in (first, second):
            apply_slope(true_x, splits[position], term, work[0])
        elif not is_idle(splits, position):
            apply_split(true_x, splits[position], term, work[0])
    add_scaled(weights, float32(1), term)


@inlined
def _fill_correlation(coupling: Coupling, j: int, k: int, values: Array) -> None:
    if len(coupling.correlation) == 1:
        fill(values, float32(coupling.correlation[0, j, k]))
    else:
        for row in range(len(values)):
            values[row] = coupling.correlation[coupling.pattern[row], j, k]
