"""Estimating the measurement error from repeated measurements."""

from typing import Any

import numpy as np

from .columns import Columns, as_table, read_numbers


def average_replicates(replicates: Any) -> tuple[np.ndarray, np.ndarray]:
    """Each row's mean over its repeated measurements, and the error sd of that mean.

    `replicates` has a column for each repeat, with NaN for gaps. The variance of one measurement
    is pooled over the rows, since two or three repeats say little about their own row's. A row
    with no measurement gets NaN for both, which `fit` takes as a missing cell. A systematic shift
    between the repeats counts as error, so remove it first.
    """
    table = as_table(replicates)
    columns = Columns.unread(table)
    values = np.column_stack(
        [
            read_numbers(table.iloc[:, j], f"{columns.label(j)} of the replicates")
            for j in range(len(columns))
        ]
    )
    counts = (~np.isnan(values)).sum(axis=1).astype(float)
    if counts.max() < 2:
        raise ValueError("No row has two measurements, so their error cannot be estimated.")
    counts[counts == 0] = np.nan
    means = np.nansum(values, axis=1) / counts
    variance = np.nansum((values - means[:, None]) ** 2) / np.nansum(counts - 1)
    return means, np.sqrt(variance / counts)
