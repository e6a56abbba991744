"""What several scripts do alike."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from mebart.support import atomic_path
from workflow.study import StudyError

if TYPE_CHECKING:
    import pandas as pd


def save_table(table: "pd.DataFrame", path: str | Path, digits: int | None = None) -> None:
    with atomic_path(path) as partial:
        table.to_csv(partial, index=False, float_format=f"%.{digits}g" if digits else None)


def by_figure(paths: Sequence[str]) -> dict[str, list[str]]:
    return {name: list(files) for name, files in groupby(paths, lambda path: Path(path).stem)}


@contextmanager
def plain_errors() -> Iterator[None]:
    try:
        yield
    except StudyError as error:
        sys.exit(str(error))
