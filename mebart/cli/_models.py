"""The model that was asked for, and the ones that it is compared with."""

import argparse
import warnings
from dataclasses import dataclass, field

from mebart import FitWarning, MEBARTClassifier, MEBARTRegressor
from mebart.cli._arguments import given
from mebart.cli._console import remark
from mebart.cli._data import TrainingData
from mebart.cli._predictions import Estimator

_SETTINGS = ("n_trees", "n_burn", "n_draws", "n_chains", "residuals", "n_jobs", "max_memory_gb")
_SENSITIVITY_SCALES = {"half the error": 0.5, "double the error": 2.0}


@dataclass
class Fits:
    main: Estimator
    plain: Estimator | None = None
    rescaled: dict[str, Estimator] = field(default_factory=dict)
    refusals: list[str] = field(default_factory=list)

    def doubts(self) -> list[str]:
        """The main fit's warnings, then those that only a comparison has."""
        doubts = self.main.warnings_
        others = ({"no error (plain BART)": self.plain} if self.plain else {}) | self.rescaled
        for label, model in others.items():
            new = [warning for warning in model.warnings_ if warning not in self.main.warnings_]
            doubts += [f"In the comparison with {label}: {warning}" for warning in new]
        return doubts + self.refusals


def fit_all(data: TrainingData, arguments: argparse.Namespace) -> Fits:
    task = "classification" if data.has_labels else "regression"
    remark(f"Fitting a {task} to {len(data.y):,} rows ...")
    fits = Fits(main=_fit(data, arguments, error_scale=1.0))
    if data.inputs.are_noisy:
        remark("Fitting plain BART, to compare ...")
        fits.plain = _fit(data, arguments, error_scale=0.0)
    if arguments.sensitivity:
        for label, scale in _SENSITIVITY_SCALES.items():
            remark(f"Refitting with {label} ...")
            try:
                fits.rescaled[label] = _fit(data, arguments, error_scale=scale)
            except ValueError:  # the main fit passed every other check
                fits.refusals.append(
                    f"There is no fit with {label}, which would exceed a column's own spread."
                )
    return fits


def _fit(data: TrainingData, arguments: argparse.Namespace, *, error_scale: float) -> Estimator:
    estimator = MEBARTClassifier if data.has_labels else MEBARTRegressor
    model = estimator(random_state=arguments.seed, **given(arguments, *_SETTINGS))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FitWarning)  # the summary has them, from `warnings_`
        return model.fit(data.inputs.values, data.y, error_sd=error_scale * data.inputs.error_sd)
