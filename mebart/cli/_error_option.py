"""The three meanings of --error NAME=ERROR."""

import math
from collections.abc import Sequence

import numpy as np

import mebart
from mebart.cli._design import Predictor
from mebart.tables import Table, listing, quote


def noisy_predictors(table: Table, options: Sequence[str]) -> dict[str, Predictor]:
    """Return the predictors that the --error options describe, by name."""
    predictors: dict[str, Predictor] = {}
    for option in options:
        predictor = _parse_option(table, option)
        if predictor.name in predictors:
            raise ValueError(f"--error is given twice for {quote(predictor.name)}")
        predictors[predictor.name] = predictor
    return predictors


def split_names(table: Table, text: str) -> list[str]:
    """Split a list of columns at its commas, but not at those inside a column's name."""
    parts, names = text.split(","), []
    while parts:
        ends = range(len(parts), 1, -1)
        end = next((end for end in ends if ",".join(parts[:end]) in table), 1)
        names.append(",".join(parts[:end]).strip())
        parts = parts[end:]
    return [name for name in names if name]


def _parse_option(table: Table, option: str) -> Predictor:
    # A column's name may hold "=" too.
    signs = [position for position, letter in enumerate(option) if letter == "="]
    sign = next((position for position in signs if option[:position] in table), signs[0])
    name, error = option[:sign].strip(), option[sign + 1 :].strip()
    if (sd := _number(error)) is not None:
        if not 0 <= sd < math.inf:
            raise ValueError(f"--error {option}: a standard deviation is finite and not negative")
        return Predictor(table.find(name), error_sd=sd)
    if error[0].isdigit() and not any(part in table for part in split_names(table, error)):
        raise ValueError(f"--error {option}: give the sd as a plain number, in the column's unit")
    columns = [table.find(part) for part in split_names(table, error)]
    if len(columns) != 1:
        return _from_replicates(table, name, columns)
    if columns[0] == table.find(name):
        raise ValueError(f"--error {option}: a column cannot be its own error")
    return Predictor(table.find(name), error_column=columns[0])


def _number(text: str) -> float | None:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None


def _from_replicates(table: Table, name: str, columns: list[str]) -> Predictor:
    if len(set(columns)) < max(len(columns), 2):
        raise ValueError(f"--error {name}: name two or more different columns of readings")
    if name in table and (name := table.find(name)) not in columns:
        raise ValueError(
            f"--error {name}: {table.source} has a column of that name; "
            f"give the mean of {listing(columns)} a new one"
        )
    readings = np.column_stack([table.numbers(column) for column in columns])
    counts = np.isfinite(readings).sum(axis=1)
    if counts.max() < 2:
        raise ValueError(f"--error {name}: no row has two readings, so their error is unknown")
    _, error_of_mean = mebart.average_replicates(readings)
    error_of_reading = error_of_mean[counts.argmax()] * np.sqrt(counts.max())
    return Predictor(name, error_sd=float(error_of_reading), replicates=columns)
