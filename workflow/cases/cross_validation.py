"""Cross-validating the methods on a case study's rows."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import sem
from sklearn.model_selection import KFold

from analysis.metrics import roughness, score
from competitors import Competitor, Training, bart, mebart, rf
from scenarios import Dataset, Sample
from workflow.cases.settings import DRAWN, N_FOLDS, Case
from workflow.fits import derive_seed, training_part

CURVE_POINTS = 101


class MeanOfY(Competitor):
    """Ignores X. Its band is that of a sample mean."""

    def fit(self, data: Training, seed: int) -> None:
        self.mean = data.y.mean()
        self.draws = np.random.default_rng(seed).normal(self.mean, sem(data.y), (1000, 1))

    def predict(self, X: np.ndarray) -> np.ndarray:
        return np.full(len(X), self.mean)

    def predict_draws(self, X: np.ndarray) -> np.ndarray:
        return np.repeat(self.draws, len(X), axis=1)


def case_methods() -> dict[str, Competitor]:
    return {
        "mean": MeanOfY(),
        "rf": rf.Method(),
        "bart": bart.Method(),
        "mebart": mebart.Method(),
        "bart_soft": bart.Method(preset="defaults"),
        "mebart_default": mebart.Method(preset="defaults"),
    }


def cross_validate(
    case: Case, rows: pd.DataFrame, methods: Mapping[str, Competitor], seed: int
) -> pd.DataFrame:
    """A table like scores.csv, whose replicates are the folds."""
    folds = KFold(N_FOLDS, shuffle=True, random_state=derive_seed(seed, case.name))
    grid = np.linspace(rows["x"].min(), rows["x"].max(), CURVE_POINTS)[:, None]
    scores = []
    for fold, (train, test) in enumerate(folds.split(rows)):
        data = _dataset(case, rows.iloc[train], rows.iloc[test])
        for name, method in methods.items():
            method.fit(training_part(data), seed=derive_seed(seed, case.name, fold, name))
            measured = [*score(method, data).items(), *_shape_of_curve(method, grid)]
            scores += [(case.name, fold, name, *pair) for pair in measured]
    return pd.DataFrame(scores, columns=["scenario", "replicate", "method", "metric", "value"])


def save_full_fits(case: Case, rows: pd.DataFrame, methods: Mapping[str, Any], seed: int) -> None:
    data = _dataset(case, rows, rows)
    for name in DRAWN:
        methods[name].fit(training_part(data), seed=derive_seed(seed, case.name, name))
        methods[name].model.save(case.model(name))


def _dataset(case: Case, train: pd.DataFrame, test: pd.DataFrame) -> Dataset:
    fitted, held_out = (Sample(r[["x"]].to_numpy(), r["y"].to_numpy()) for r in (train, test))
    return Dataset(fitted, held_out, error_sd=np.sqrt([case.error_variance]))


def _shape_of_curve(method: Competitor, grid: np.ndarray) -> Iterator[tuple[str, float]]:
    yield "roughness", roughness(method.predict(grid))
    if hasattr(method, "predict_draws"):
        low, high = np.quantile(method.predict_draws(grid), [0.025, 0.975], axis=0)
        yield "band_width", np.mean(high - low)
