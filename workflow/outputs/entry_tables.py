"""scenarios.csv and methods.csv, to which every table of results joins."""

import json
from collections.abc import Mapping
from typing import Any

import pandas as pd

from workflow.outputs.figure_list import baselines_of
from workflow.study import Entry, Study

# A factor of such a name would spoil a join.
KEYS = ("scenario", "method", "replicate", "metric")


def tabulate_scenarios(study: Study) -> pd.DataFrame:
    rows = [
        {
            "scenario": name,
            "label": entry.label,
            "group": entry.config.get("group"),
            "design": entry.design,
            "stream": entry.stream,
            "replicates": entry.config.get("replicates", study.config["replicates"]),
        }
        for name, entry in study.scenarios.items()
    ]
    return _with_factors(pd.DataFrame(rows), study.scenarios)


def tabulate_methods(study: Study) -> pd.DataFrame:
    baselines = baselines_of(study)
    rows = [
        {
            "method": name,
            "label": entry.label,
            "design": entry.design,
            "baseline": baselines.get(name),
            "correction": entry.correction and entry.correction[0],
        }
        for name, entry in study.methods.items()
    ]
    return _with_factors(pd.DataFrame(rows), study.methods)


def level_text(level: Any) -> str:
    """Text stays as it is, and all else is JSON, so that null is not taken for a gap."""
    return level if isinstance(level, str) else json.dumps(level, ensure_ascii=False)


def _with_factors(table: pd.DataFrame, entries: Mapping[str, Entry]) -> pd.DataFrame:
    levels = [entry.factors for entry in entries.values()]
    factors = dict.fromkeys(factor for own in levels for factor in own)
    for factor in factors:
        column = factor
        while column in (*KEYS, *table) or (column != factor and column in factors):
            column = f"factor_{column}"
        table[column] = [level_text(own[factor]) if factor in own else None for own in levels]
    return table
