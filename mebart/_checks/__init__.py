"""Judges a finished fit: diagnostics, warnings, and the choice between kinds of residuals."""

from .diagnostics import (
    MONITORED_ROWS,
    FitWarning,
    Summary,
    disagreement_warnings,
    resolution_warnings,
    summary_table,
)
from .misfit import collapse_warnings, missed_trend_warnings
from .residual_choice import prefer_mixture

__all__ = [
    "MONITORED_ROWS",
    "FitWarning",
    "Summary",
    "collapse_warnings",
    "disagreement_warnings",
    "missed_trend_warnings",
    "prefer_mixture",
    "resolution_warnings",
    "summary_table",
]
