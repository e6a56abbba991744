"""The rows of fitted.csv and of the output of `mebart predict`."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from mebart import MEBARTClassifier, MEBARTRegressor
from mebart.cli._design import Design, Inputs
from mebart.tables import Table

Estimator = MEBARTRegressor | MEBARTClassifier


def predict_rows(
    model: Estimator, inputs: Inputs, level: float, *, exact: bool = False
) -> pd.DataFrame:
    X = inputs.values
    how: dict[str, Any] = {"inputs": "exact"} if exact else {"error_sd": inputs.error_sd}
    if isinstance(model, MEBARTClassifier):
        probability = model.predict_proba(X, **how)[:, 1]
        columns = {
            "prediction": model.classes_[(probability > 0.5).astype(int)],
            "probability_of": model.classes_[1],
            "probability": probability,
        }
        intervals = {"probability": model.predict_interval(X, level=level, **how)}
    else:
        columns = {"prediction": model.predict(X, **how)}
        intervals = {
            kind: model.predict_interval(X, level=level, kind=kind, **how)
            for kind in ("mean", "prediction")
        }
    for name, bounds in intervals.items():
        columns[f"{name}_lower"], columns[f"{name}_upper"] = bounds.T
    return pd.DataFrame(columns, index=X.index)


def with_context(
    results: pd.DataFrame, table: Table, design: Design, given: Mapping[str, pd.Series]
) -> pd.DataFrame:
    """Put each row's number, identifiers and `given` values in front of its results."""
    identifiers = {name: table.text(name) for name in design.identifiers if name in table}
    context = {"row": results.index.to_series()}
    for name, values in (identifiers | dict(given)).items():
        while name in context or name in results:
            name += " (input)"
        context[name] = values[results.index]
    return pd.concat([pd.DataFrame(context), results], axis=1)
