"""Which columns a fit uses, and how a table's cells become the model's inputs."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from mebart.cli._arguments import given
from mebart.tables import Table, counted, listing, matching_names, open_table, quote, row_listing

BLANK_CATEGORY = "(missing)"
_USUAL_MISSING_CODES = (-99, -999, -9999)


@dataclass(frozen=True)
class Predictor:
    """One input of the model. With `replicates`, `error_sd` is that of a single reading."""

    name: str
    error_sd: float = 0.0
    error_column: str | None = None
    replicates: Sequence[str] = ()
    categories: Sequence[str] = ()

    @property
    def is_noisy(self) -> bool:
        return self.error_sd > 0 or self.error_column is not None

    @property
    def columns(self) -> list[str]:
        """The columns of the table that it takes up."""
        errors = [self.error_column] if self.error_column else []
        return [*(self.replicates or [self.name]), *errors]

    def describe_error(self) -> str:
        if self.categories:
            return f"{len(self.categories)} categories, exact"
        if self.error_column:
            return f"error sd of each row from {quote(self.error_column)}"
        if self.replicates:
            return f"mean of {listing(self.replicates)}; error sd {self.error_sd:.3g} per reading"
        return f"error sd {self.error_sd:g}" if self.error_sd else "exact"


@dataclass(frozen=True)
class Design:
    target: str
    predictors: Sequence[Predictor]
    identifiers: Sequence[str]
    missing: Sequence[str]  # the user's own codes, which new rows will have too


@dataclass(frozen=True)
class Inputs:
    """The predictors' values, and the error sd of each."""

    values: pd.DataFrame
    error_sd: pd.DataFrame

    def select(self, rows: pd.Series) -> "Inputs":
        return Inputs(self.values[rows], self.error_sd[rows])

    def gaps(self) -> pd.DataFrame:
        return self.values.isna() | self.values.isin([BLANK_CATEGORY])

    @property
    def are_noisy(self) -> bool:
        return bool(self.error_sd.any(axis=None))


def open_input(arguments: argparse.Namespace, missing: Sequence[str] = ()) -> Table:
    options = given(arguments, "sheet", "header_row", "decimal", "encoding", "max_mb")
    return open_table(arguments.table, missing=[*missing, *arguments.missing], **options)


def read_inputs(table: Table, predictors: Sequence[Predictor], *, exact: bool = False) -> Inputs:
    """Read the predictors. What the user should know is added to the table's notes."""
    values, error_sd = {}, {}
    for predictor in predictors:
        name, n_readings = predictor.name, 1
        if predictor.categories:
            values[name] = _read_categories(table, predictor)
        elif predictor.replicates and not (exact and name in table):
            readings = _read_replicates(table, predictor)
            values[name], n_readings = readings.mean(axis=1), readings.count(axis=1).clip(lower=1)
        else:
            values[name] = numeric_column(table, name)
        if exact:
            error_sd[name] = 0.0
        elif predictor.error_column:
            error_sd[name] = _read_errors(table, predictor.error_column, values[name])
        else:
            error_sd[name] = predictor.error_sd / np.sqrt(n_readings)
    return Inputs(pd.DataFrame(values), pd.DataFrame(error_sd, index=table.rows))


def numeric_column(table: Table, name: str) -> pd.Series:
    numbers = table.numbers(name)
    is_code = numbers.isin(_USUAL_MISSING_CODES)
    if is_code.any() and not (numbers[~is_code] < 0).any():
        code = numbers[is_code].iloc[0]
        table.notes.append(
            f"{quote(name)} is {code:g} in {row_listing(numbers.index[numbers == code])}, which "
            f"was taken as a number. If it means missing, add --missing {code:g}."
        )
    return numbers


def note_missing_cells(table: Table, inputs: Inputs) -> None:
    for name, count in inputs.gaps().sum().items():
        if count:
            is_numeric = inputs.values[name].dtype == float
            remedy = "averages over its likely values" if is_numeric else "has a category for that"
            table.notes.append(
                f"{quote(name)} is missing in {counted(count, 'row')}; the model {remedy}."
            )


def _read_categories(table: Table, predictor: Predictor) -> pd.Series:
    words = table.text(predictor.name).fillna(BLANK_CATEGORY)
    known = {}
    for row, word in words.drop_duplicates().items():
        # A code is 1 in one file and 1.0 in the next.
        spelling = word.removesuffix(".0")
        matches = matching_names(word, predictor.categories) or [
            category for category in predictor.categories if category.removesuffix(".0") == spelling
        ]
        if len(matches) != 1:
            raise ValueError(
                f"{table.locate(predictor.name, row)} is "
                f"{'missing' if word == BLANK_CATEGORY else quote(word)}, "
                f"but the fit has seen only {listing(predictor.categories)}"
            )
        known[word] = matches[0]
    return words.map(known).astype("category")


def _read_replicates(table: Table, predictor: Predictor) -> pd.DataFrame:
    present = [name for name in predictor.replicates if name in table]
    if not present:
        raise ValueError(
            f"{table.source} has none of the readings {listing(predictor.replicates)}; to use a "
            f"column {quote(predictor.name)}, give its --error, or --inputs exact"
        )
    if len(present) < len(predictor.replicates):
        table.notes.append(f"{quote(predictor.name)} rests on {listing(present)} alone.")
    return pd.DataFrame({name: numeric_column(table, name) for name in present})


def _read_errors(table: Table, column: str, values: pd.Series) -> pd.Series:
    errors = table.numbers(column)
    faults = {"is missing": errors.isna(), "is negative": errors < 0}
    for fault, rows in faults.items():
        if (rows := rows & values.notna()).any():
            raise ValueError(f"{table.locate(column, rows.idxmax())}: the error sd {fault}")
    # The error of a missing value plays no part, but has to be a number.
    return errors.where(values.notna(), errors[values.notna()].median()).fillna(0.0)
