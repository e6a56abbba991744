"""Whether two runs differ by more than Monte Carlo error."""

import numpy as np
import pandas as pd
from scipy.special import stdtr

# The chance that a run of the same code with another seed fails, shared among all means.
FALSE_ALARM_RATE = 0.01
ROUNDING = 1e-6


def differences(published: pd.DataFrame, fresh: pd.DataFrame) -> list[str]:
    """A sentence for each real difference. Both have the columns n_ok, mean and mcse."""
    fresh = fresh.reindex(published.index)
    degrees = published["n_ok"] + fresh["n_ok"] - 2
    # Pooled, so that a short run borrows the spread of the long one.
    variance = (_sum_of_squares(published) + _sum_of_squares(fresh)) / degrees
    standard_error = np.sqrt(variance * (1 / published["n_ok"] + 1 / fresh["n_ok"]))
    gap = (fresh["mean"] - published["mean"]).abs()
    p_value = 2 * stdtr(degrees, -gap / standard_error)
    real = (p_value < FALSE_ALARM_RATE / len(published)) & (
        gap > ROUNDING * published["mean"].abs()
    )
    missing = fresh["mean"].isna() & published["mean"].notna()
    return [f"{' '.join(key)}: missing from this run" for key in published.index[missing]] + [
        f"{' '.join(key)}: {_describe(fresh.loc[key])} now, "
        f"{_describe(published.loc[key])} as published"
        for key in published.index[real]
    ]


def _sum_of_squares(means: pd.DataFrame) -> pd.Series:
    return means["mcse"].fillna(0) ** 2 * means["n_ok"] * (means["n_ok"] - 1)


def _describe(row: pd.Series) -> str:
    return f"{row['mean']:.4g} ± {row['mcse']:.2g}"
