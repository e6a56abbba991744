"""The X that a model is fitted on: checked, and in the sampler's units."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .columns import Columns
from .features import feature_layout
from .measurement_error import cell_errors, check_spread, column_errors
from .memory import check_memory, fit_memory
from .predictors import Points, Predictors
from .true_x import Measurements


@dataclass(frozen=True)
class TrainingRows:
    predictors: Predictors
    values: np.ndarray  # (rows, columns)
    points: Points
    stated: np.ndarray  # (2, features) whether the user gave the true mean, and the true sd
    warnings: list[str]

    @property
    def measurements(self) -> Measurements:
        """Of the features."""
        return self.points.measurements

    @classmethod
    def read(
        cls, table: pd.DataFrame, error_sd: Any, settings: Mapping[str, Any]
    ) -> "TrainingRows":
        columns = Columns.of(table, settings["categorical"])
        values = columns.encode(table)
        usual_sd, correlation = column_errors(columns, settings["error_sd"], settings["error_cov"])
        sd = cell_errors(columns, values, usual_sd, error_sd)
        x_mean, x_sd = _stated_prior(columns, settings)
        warnings = check_spread(columns, values, sd, ~np.isnan(x_sd))

        measurements = Measurements(values, sd, correlation)
        n_features = len(feature_layout(columns)[0])
        needs = fit_memory(settings, n_features, measurements)
        check_memory(needs, settings["max_memory_gb"])

        predictors = Predictors.learn(columns, measurements, x_mean, x_sd)
        stated = ~np.isnan([x_mean, x_sd])[:, predictors.features.source]
        return cls(predictors, values, predictors.locate(values, sd), stated, warnings)


def _stated_prior(columns: Columns, settings: Mapping[str, Any]) -> tuple[np.ndarray, np.ndarray]:
    x_mean, x_sd = (
        np.where(columns.numeric, columns.per_column(settings[name], name, np.nan), np.nan)
        for name in ("x_mean", "x_sd")
    )
    if (bad := x_sd <= 0).any():
        raise ValueError(
            f"x_sd must be positive, and is not for {columns.label(int(bad.argmax()))}."
        )
    return x_mean, x_sd
