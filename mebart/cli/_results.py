"""Writing the four files of a fit, and its summary."""

import argparse
from contextlib import ExitStack

import pandas as pd

from mebart.cli import _folder
from mebart.cli._console import remark, say
from mebart.cli._data import TrainingData
from mebart.cli._models import Fits
from mebart.cli._predictions import Estimator, predict_rows, with_context
from mebart.cli._report import Report
from mebart.support import atomic_path
from mebart.tables import write_csv


def write_results(data: TrainingData, fits: Fits, arguments: argparse.Namespace) -> None:
    remark("Writing the results ...")
    fitted = _fitted_rows(fits.main, data, arguments.level)
    report = Report(data, fits, fitted, arguments.level)
    # Nothing in the folder is replaced until all four files are complete.
    with ExitStack() as stack:
        scratch = {
            name: stack.enter_context(atomic_path(arguments.out / name)) for name in _folder.FILES
        }
        fits.main.save(scratch[_folder.MODEL])
        _folder.write_manifest(scratch[_folder.MANIFEST], data.design, scratch[_folder.MODEL])
        given_values = {data.design.target: data.y, **data.inputs.values}
        rows = with_context(fitted, data.table, data.design, given_values)
        write_csv(rows, scratch[_folder.FITTED])
        report.write(scratch[_folder.REPORT])
    say(report.as_text())
    say(f"Wrote {arguments.out / _folder.REPORT}, with {_folder.FITTED} and the model beside it.")


def _fitted_rows(model: Estimator, data: TrainingData, level: float) -> pd.DataFrame:
    fitted = predict_rows(model, data.inputs, level)
    for position, predictor in enumerate(data.design.predictors):
        has_gaps = data.inputs.values[predictor.name].isna().any()
        if predictor.is_noisy or (has_gaps and not predictor.categories):
            fitted[f"{predictor.name}_true"] = model.x_latent_mean_[:, position]
            fitted[f"{predictor.name}_true_sd"] = model.x_latent_sd_[:, position]
    return fitted
