"""The paper's two case studies, from the publishers' files to a table and two figures."""

from workflow.cases.freshness import LEFT_OUT, are_fresh, are_stale, stamps, table_file
from workflow.cases.settings import DRAWN, N_FOLDS, cases_of

__all__ = [
    "DRAWN",
    "LEFT_OUT",
    "N_FOLDS",
    "are_fresh",
    "are_stale",
    "cases_of",
    "stamps",
    "table_file",
]
