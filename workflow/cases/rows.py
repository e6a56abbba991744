"""Downloading a case study's file, and reading its rows."""

import urllib.request
from http.client import HTTPException, IncompleteRead
from pathlib import Path

import pandas as pd

from mebart.support import atomic_path
from mebart.tables import TableError, read_table
from workflow.cases.publishers import bmi_rows, engraftment_rows
from workflow.cases.settings import Case
from workflow.study import StudyError

PUBLISHED_ROWS = {"engraftment": engraftment_rows, "bmi": bmi_rows}
LEAST_ROWS = 10
PATIENCE_SECONDS = 60
MAX_DOWNLOAD_MB = 500


def download(case: Case) -> None:
    """The file is kept only if it can be read, as a server may answer with a page to log in."""
    try:
        with atomic_path(case.download) as partial:
            _fetch(case.url, partial)
            PUBLISHED_ROWS[case.name](partial)
    except (OSError, HTTPException, ValueError) as error:
        raise StudyError(
            f"Could not download the data of the case study {case.name!r}: {error}\n"
            f"Fetch {case.url}\nand save it as {case.download.absolute()}\n"
            f"Or name a copy in the config: case_studies: {{{case.name}: {{file: PATH}}}}"
        ) from error


def read_rows(case: Case) -> pd.DataFrame:
    """The complete rows, as the columns x and y."""
    try:
        rows = _prepared_rows(case) if case.table else PUBLISHED_ROWS[case.name](case.source)
    except TableError as error:
        raise StudyError(f"case_studies.{case.name}: {error}") from error
    if len(rows) < LEAST_ROWS:
        raise StudyError(
            f"case_studies.{case.name}: {case.source} gives {len(rows)} complete rows, "
            f"and cross-validation needs {LEAST_ROWS}"
        )
    if case.error_variance >= rows["x"].var():
        raise StudyError(
            f"case_studies.{case.name}: error_variance is {case.error_variance:g}, but must be "
            f"below the variance of the measured predictor, {rows['x'].var():.3g}"
        )
    return rows


def _prepared_rows(case: Case) -> pd.DataFrame:
    table = read_table(case.source, columns=[case.x, case.y])
    for column in table.select_dtypes(exclude="number"):
        raise TableError(f"the column {column!r} of {case.source} holds text, not numbers")
    return pd.DataFrame({"x": table[case.x], "y": table[case.y]}).dropna()


def _fetch(url: str, path: Path) -> None:
    with urllib.request.urlopen(url, timeout=PATIENCE_SECONDS) as response, path.open("wb") as file:
        while chunk := response.read(2**20):
            file.write(chunk)
            if file.tell() > MAX_DOWNLOAD_MB * 1e6:
                raise ValueError(f"it is over {MAX_DOWNLOAD_MB} MB")
        # Reading in chunks takes a broken connection for the end of the file.
        if response.length:
            raise IncompleteRead(b"", response.length)
