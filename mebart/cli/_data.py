"""The rows that a fit uses."""

import argparse
from dataclasses import dataclass, replace

import pandas as pd

from mebart.cli._choose import choose_design, read_target
from mebart.cli._design import (
    Design,
    Inputs,
    Predictor,
    note_missing_cells,
    open_input,
    read_inputs,
)
from mebart.tables import Table, counted, quote, row_listing


@dataclass(frozen=True)
class TrainingData:
    table: Table
    design: Design
    inputs: Inputs
    y: pd.Series
    has_labels: bool

    def describe_mean(self) -> str:
        """Name what the curves show."""
        if self.has_labels:
            return f"Probability that {self.design.target} is {self.y.max()}"
        return f"Mean {self.design.target}"

    def doubts(self) -> list[str]:
        doubts = []
        if not self.inputs.are_noisy:
            doubts.append("No predictor has an --error, so this is plain BART.")
        columns = [self.table.text(name)[self.y.index].dropna() for name in self.design.identifiers]
        if columns and all(column.duplicated().any() for column in columns):
            finest = max(columns, key=pd.Series.nunique)
            doubts.append(
                f"{quote(finest.name)} has {finest.nunique():,} different values in "
                f"{counted(len(finest), 'row')}, but the fit takes rows to be independent. Repeats "
                "of one subject make the curves too wiggly and the intervals too narrow; "
                "--one-row-per keeps only the first."
            )
        return doubts


def read_training_data(arguments: argparse.Namespace) -> TrainingData:
    table = open_input(arguments)
    design = choose_design(table, arguments)
    y, has_labels = read_target(table, design.target)
    inputs = read_inputs(table, design.predictors)

    used = pd.Series(True, index=table.rows)

    def drop(rows: pd.Series, reason: str) -> None:
        if len(dropped := table.rows[used & rows]):
            used[dropped] = False
            table.notes.append(
                f"Dropped {counted(len(dropped), 'row')} with {reason} ({row_listing(dropped)})."
            )

    drop(y.isna(), f"no {quote(design.target)}")
    drop(inputs.gaps().all(axis=1), "no value of any predictor")
    if arguments.one_row_per:
        subjects = table.text(arguments.one_row_per).where(used)
        repeats = subjects.duplicated() & subjects.notna()
        drop(repeats, f"the {quote(table.find(arguments.one_row_per))} of an earlier row")
    if not used.any():
        raise ValueError(f"{table.source} has no row with both the target and a predictor")
    inputs = inputs.select(used)
    note_missing_cells(table, inputs)
    y = y[used]
    if has_labels and y.dtype == float and (y % 1 == 0).all():
        y = y.astype(int)
    predictors = [_with_fitted_categories(each, inputs) for each in design.predictors]
    return TrainingData(table, replace(design, predictors=predictors), inputs, y, has_labels)


def _with_fitted_categories(predictor: Predictor, inputs: Inputs) -> Predictor:
    """Forget the categories that only dropped rows had."""
    if not predictor.categories:
        return predictor
    return replace(predictor, categories=sorted(set(inputs.values[predictor.name])))
