"""What a fit found: in a few lines for the terminal, and in full as a page."""

import textwrap
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score

from mebart import MEBARTClassifier
from mebart.cli._console import with_flags
from mebart.cli._data import TrainingData
from mebart.cli._figures import draw_sections, draw_traces
from mebart.cli._models import Fits
from mebart.html import write_page
from mebart.tables import counted, quote, rounded

_TEXT_WIDTH = 88
_MOST_PREDICTORS_PRINTED = 12


class Report:
    def __init__(self, data: TrainingData, fits: Fits, fitted: pd.DataFrame, level: float) -> None:
        self._data, self._model = data, fits.main
        self._sections = draw_sections(data, fits, level)
        self._findings = [self._describe_accuracy(fitted)]
        self._findings += [" ".join(each.findings) for each in self._sections if each.findings]
        self._warnings = data.doubts() + [with_flags(doubt) for doubt in fits.doubts()]

    def as_text(self) -> str:
        predictors = self._data.design.predictors
        lines = [f"  {each.name}: {each.describe_error()}" for each in predictors]
        if len(lines) > _MOST_PREDICTORS_PRINTED:
            lines[_MOST_PREDICTORS_PRINTED - 1 :] = [f"  ... ({len(predictors)} in all)"]
        sentences = [*self._findings, *(f"Warning: {warning}" for warning in self._warnings)]
        return "\n".join(["", _wrap(self._describe_task()), *lines, "", *map(_wrap, sentences), ""])

    def write(self, path: Path) -> None:
        data, summary = self._data, self._model.summary()
        write_page(
            Path(__file__).with_name("report.html"),
            path,
            target=data.design.target,
            source=Path(data.table.source).name,
            task=self._describe_task(),
            findings=self._findings,
            warnings=self._warnings,
            data_notes=data.table.notes,
            predictors=data.design.predictors,
            sections=self._sections,
            traces=draw_traces(data, self._model),
            diagnostics=summary.table,
            acceptance=summary.acceptance,
            model_notes=[note for note in summary.notes if note not in self._model.warnings_],
            settings=self._model.get_params(),
        )

    def _describe_task(self) -> str:
        data = self._data
        target = quote(data.design.target)
        if isinstance(self._model, MEBARTClassifier):
            labels = [
                f"{quote(label)} in {counted((data.y == label).sum(), 'row')}"
                for label in self._model.classes_.tolist()
            ]
            task = f"Classification, since {target} has two values: {' and '.join(labels)}."
        else:
            task = f"Regression, since {target} holds numbers."
        n_used, n_rows = len(data.y), len(data.table.rows)
        rows = f"all {n_rows:,} rows" if n_used == n_rows else f"{n_used:,} of {n_rows:,} rows"
        predictors = counted(len(data.design.predictors), "predictor")
        return f"{task} Fitted {rows}, with seed {self._model.random_state}, on {predictors}:"

    def _describe_accuracy(self, fitted: pd.DataFrame) -> str:
        y = self._data.y
        if isinstance(self._model, MEBARTClassifier):
            label = self._model.classes_.tolist()[1]
            auc = roc_auc_score(y == label, fitted["probability"])
            accuracy = (
                f"The probability that {quote(y.name)} is {quote(label)} ranks such a row above "
                f"another {auc:.0%} of the time (AUC), against 50% by chance."
            )
        else:
            rmse = np.sqrt(np.mean((y - fitted["prediction"]) ** 2))
            accuracy = (
                f"Predictions typically miss by {rounded(rmse)} (RMSE), against "
                f"{rounded(y.std(ddof=0))} for always guessing the mean."
            )
        return f"{accuracy} That is on the fitted rows; expect new rows to do worse."


def _wrap(sentence: str) -> str:
    return textwrap.fill(sentence, _TEXT_WIDTH, break_on_hyphens=False)
