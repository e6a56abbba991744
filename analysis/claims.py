"""Judging a claim: an estimate, its Monte Carlo interval, and where that interval lies."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from analysis.comparisons import margin

N_RESAMPLES = 1000
LEAST_REPLICATES = 5

Column = tuple[str, str, str]  # scenario, method, metric


@dataclass(frozen=True)
class Check:
    """One setting of a claim, which holds if `statistic` lies in `region`.

    `statistic` gets the values of `columns` as an array (columns, replicates).
    """

    setting: str
    quantity: str
    columns: Sequence[Column]
    statistic: Callable[[np.ndarray], Any]
    region: tuple[float, float]
    is_ratio: bool = True


@dataclass(frozen=True)
class Claim:
    name: str
    section: str
    statement: str
    checks: Sequence[Check]
    exceptions: int = 0  # how many settings the claim itself gives up


def judge(claims: Sequence[Claim], tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """A row for each setting of each claim. `overall` is the verdict on the whole claim."""
    values = {
        column: group.set_index("replicate")["value"]
        for scores in tables
        for column, group in scores.groupby(["scenario", "method", "metric"], observed=True)
    }
    rows = []
    for claim in claims:
        results = [_run(check, values) for check in claim.checks]
        overall = _overall([result["verdict"] for result in results], claim.exceptions)
        about = {"claim": claim.name, "section": claim.section, "statement": claim.statement}
        rows += [about | result | {"overall": overall} for result in results]
    return pd.DataFrame(rows)


def _run(check: Check, values: dict[Column, pd.Series]) -> dict[str, Any]:
    columns = [values.get(column, pd.Series(dtype=float)) for column in check.columns]
    paired = pd.concat(columns, axis=1).dropna().to_numpy().T
    estimate, low, high = _interval(check, paired)
    return {
        "setting": check.setting,
        "quantity": check.quantity,
        "n": paired.shape[1],
        "estimate": estimate,
        "low": low,
        "high": high,
        "holds_if": _describe(*check.region),
        "verdict": _verdict(low, high, *check.region),
    }


def _interval(check: Check, paired: np.ndarray) -> np.ndarray:
    """A t interval on the bootstrap's standard error. Whole replicates are resampled."""
    n = paired.shape[1]
    if n < LEAST_REPLICATES:
        return np.array([check.statistic(paired) if n > 1 else np.nan, np.nan, np.nan])
    rng = np.random.default_rng(0)
    with np.errstate(divide="ignore", invalid="ignore"):
        draws = np.array(
            [check.statistic(paired[:, rng.integers(n, size=n)]) for _ in range(N_RESAMPLES)]
        )
        draws = np.log(draws) if check.is_ratio else draws
    standard_error = draws[np.isfinite(draws)].std() * math.sqrt(n / (n - 1))
    offsets = margin(standard_error, n) * np.array([0, -1, 1])
    estimate = check.statistic(paired)
    return estimate * np.exp(offsets) if check.is_ratio else estimate + offsets


def _verdict(low: float, high: float, least: float, most: float) -> str:
    if least < low and high < most:
        return "holds"
    return "fails" if high < least or most < low else "unclear"


def _overall(verdicts: list[str], exceptions: int) -> str:
    if verdicts.count("holds") >= len(verdicts) - exceptions:
        return "holds"
    return "fails" if verdicts.count("fails") > exceptions else "unclear"


def _describe(least: float, most: float) -> str:
    if least == -math.inf:
        return f"below {most:g}"
    return f"above {least:g}" if most == math.inf else f"between {least:g} and {most:g}"
