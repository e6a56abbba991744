"""Writing CSV in which a spreadsheet finds no formula."""

import os
import re

import pandas as pd

from mebart.support import atomic_path

# Where the list separator is a semicolon, a spreadsheet also starts a cell after one of those.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@])")
_SIGNED_NUMBER = re.compile(r"[+\-]\d+(?:[.,]\d+)?")


def write_csv(frame: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    """Write `frame`, without its index, with an apostrophe before text that starts a formula."""
    safe = frame.rename(columns=_as_text)
    for position, dtype in enumerate(frame.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            safe.isetitem(position, frame.iloc[:, position].astype(object).map(_as_text))
    text = safe.to_csv(index=False, float_format="%.10g", lineterminator="\r\n")
    with atomic_path(path) as scratch:
        # Excel needs the byte-order mark to see UTF-8, but it gets in the way of other programs.
        scratch.write_bytes(text.encode("ascii" if text.isascii() else "utf-8-sig"))


def _as_text(cell: object) -> object:
    if not isinstance(cell, str) or _SIGNED_NUMBER.fullmatch(cell):
        return cell
    return _FORMULA_START.sub(r"\1'", cell)
