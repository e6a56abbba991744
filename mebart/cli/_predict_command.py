"""`mebart predict`."""

import argparse
import dataclasses
from collections.abc import Sequence
from pathlib import Path

import mebart
from mebart.cli import _folder
from mebart.cli._console import remark, say
from mebart.cli._design import Predictor, note_missing_cells, open_input, read_inputs
from mebart.cli._error_option import noisy_predictors
from mebart.tables import Table, counted, find_name, quote, write_csv


def run(arguments: argparse.Namespace) -> int:
    exact = arguments.inputs == "exact"
    if exact and arguments.error:
        raise ValueError("--error describes noisy inputs, so it cannot go with --inputs exact")
    if arguments.out.suffix.lower() in {".xlsx", ".xls", ".tsv"}:
        raise ValueError(f"predictions are written as CSV; use {arguments.out.with_suffix('.csv')}")
    sources = [Path(arguments.table), *(arguments.folder / name for name in _folder.FILES)]
    _folder.check_writable([arguments.out], inputs=sources, overwrite=arguments.overwrite)
    design = _folder.read_design(arguments.folder)

    table = open_input(arguments, design.missing)
    inputs = read_inputs(
        table, _with_errors(design.predictors, table, arguments.error), exact=exact
    )
    note_missing_cells(table, inputs)
    for note in table.notes:
        remark(note)

    from mebart.cli._predictions import predict_rows, with_context  # slow, so after the checks

    model = mebart.load(arguments.folder / _folder.MODEL)
    results = predict_rows(model, inputs, arguments.level, exact=exact)
    write_csv(with_context(results, table, design, dict(inputs.values)), arguments.out)
    say(
        f"Predicted {quote(design.target)} for {counted(len(results), 'row')} from "
        f"{arguments.inputs} inputs, with {100 * arguments.level:g}% intervals: {arguments.out}"
    )
    return 0


def _with_errors(fitted: Sequence[Predictor], table: Table, options: list[str]) -> list[Predictor]:
    """Replace the fit's errors by those of the --error options."""
    predictors = {predictor.name: predictor for predictor in fitted}
    for changed in noisy_predictors(table, options).values():
        name = find_name(changed.name, list(predictors), kind="predictor", source="the fit")
        if predictors[name].categories:
            raise ValueError(f"{quote(name)} holds categories, which cannot have an --error")
        predictors[name] = dataclasses.replace(changed, name=name)
    return list(predictors.values())
