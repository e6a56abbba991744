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
from .soft.gibbs import run_soft_sweeps
from .soft.set_up import (
    new_coupling,
    new_latent,
    new_soft_state,
    new_soft_trace,
    new_true_x,
    row_arrays,
)
from .soft.stored_draws import average_forests, sample_forests
from .soft.structures import (
    BEND,
    LINE,
    MAX_SPLITS,
    STEP,
    Coupling,
    SoftModel,
    SoftPrior,
    SoftState,
    SoftTrace,
    TrueX,
)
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
    "BEND",
    "LEAF",
    "LINE",
    "MAX_SPLITS",
    "MIXTURE",
    "MOVES",
    "NODE",
    "NODES_PER_TREE",
    "NORMAL",
    "PROBIT",
    "ROOT",
    "STEP",
    "TREE_SLOTS",
    "Coupling",
    "Grid",
    "Model",
    "Schedule",
    "SoftModel",
    "SoftPrior",
    "SoftState",
    "SoftTrace",
    "State",
    "TrueX",
    "Uncertainty",
    "average_draws",
    "average_forests",
    "evaluate_draws",
    "new_coupling",
    "new_evaluator",
    "new_forest",
    "new_latent",
    "new_partition",
    "new_scratch",
    "new_soft_state",
    "new_soft_trace",
    "new_state",
    "new_trace",
    "new_tree_prior",
    "new_true_x",
    "row_arrays",
    "run_soft_sweeps",
    "run_sweeps",
    "sample_forests",
]
