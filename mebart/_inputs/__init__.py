"""Checks the settings, the columns, their errors and the outcome, and turns them into arrays."""

from .columns import as_table
from .memory import check_memory
from .outcome import Outcome, read_labels, read_weights, scale_outcome
from .predictors import Points, Predictors
from .replicates import average_replicates
from .settings import chain_seeds, check_level, check_settings, thinning
from .training_rows import TrainingRows

__all__ = [
    "Outcome",
    "Points",
    "Predictors",
    "TrainingRows",
    "as_table",
    "average_replicates",
    "chain_seeds",
    "check_level",
    "check_memory",
    "check_settings",
    "read_labels",
    "read_weights",
    "scale_outcome",
    "thinning",
]
