"""The numba kernels: arrays in, arrays out.

Kernels trust their arguments, check no bounds and allocate nothing. Start reading at `sweep`.
"""

from .allocation import (
    NODES_PER_TREE,
    new_evaluator,
    new_forest,
    new_partition,
    new_scratch,
    new_state,
    new_trace,
    new_tree_prior,
)
from .prediction import average_draws, evaluate_draws
from .state import (
    LEAF,
    MIXTURE,
    MOVES,
    NODE,
    NORMAL,
    PROBIT,
    ROOT,
    TREE_SLOTS,
    Grid,
    Model,
    Schedule,
    State,
    Uncertainty,
)
from .sweep import run_sweeps

__all__ = [
    "LEAF",
    "MIXTURE",
    "MOVES",
    "NODE",
    "NODES_PER_TREE",
    "NORMAL",
    "PROBIT",
    "ROOT",
    "TREE_SLOTS",
    "Grid",
    "Model",
    "Schedule",
    "State",
    "Uncertainty",
    "average_draws",
    "evaluate_draws",
    "new_evaluator",
    "new_forest",
    "new_partition",
    "new_scratch",
    "new_state",
    "new_trace",
    "new_tree_prior",
    "run_sweeps",
]
