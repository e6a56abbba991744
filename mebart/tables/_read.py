"""Opening a file of any supported kind as a table."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path

import pandas as pd

from mebart.tables._delimited import parse_delimited
from mebart.tables._encoding import decode
from mebart.tables._exception import TableError
from mebart.tables._layout import check_widths, find_table
from mebart.tables._table import Table
from mebart.tables._workbook import read_sheet

MAX_MB = 100.0

_ZIP_SIGNATURE = b"PK\x03\x04"
_OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"


def read_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    columns: Sequence[str] | None = None,
    coerce: bool = False,
) -> pd.DataFrame:
    """Read a CSV, TSV or xlsx file into columns of floats or text, indexed by the file's rows.

    Only `columns` are read and checked, if given, and they come back spelled as they were asked
    for. A word in a column of numbers raises `TableError` or, with `coerce`, becomes NaN.
    """
    table = open_table(path, sheet=sheet)
    return pd.DataFrame(
        {
            name: table.numbers(name, coerce=coerce)
            if table.holds_numbers(name)
            else table.text(name)
            for name in (table.names if columns is None else columns)
        }
    )


def open_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    header_row: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    missing: Collection[str] = (),
    max_mb: float = MAX_MB,
) -> Table:
    """Find the table in a file. Its content tells the format; text files ignore `sheet`."""
    source, max_bytes = os.fspath(path), int(max_mb * 1e6)
    content = _read_bytes(Path(path), max_bytes)
    notes: list[str] = []
    if content.startswith(_OLD_EXCEL_SIGNATURE):
        raise TableError(f"{source} is an xls file or has a password; save it as plain xlsx or CSV")
    if content.startswith(_ZIP_SIGNATURE):
        rows, separator = read_sheet(content, sheet, source, max_bytes, notes), None
    else:
        rows, separator = parse_delimited(decode(content, encoding, source, notes), source)
    header, body = find_table(rows, header_row, source, notes)
    if separator is not None:
        check_widths(header, body, source, notes)
    # Short rows are filled up, so one very long row would otherwise multiply the memory.
    if len(body) * max(len(cells) for _, cells in [header, *body]) > max_bytes:
        raise TableError(f"{source} spans more than {max_bytes:,} cells", option="max_mb")
    return Table(
        header,
        body,
        source=source,
        separator=separator,
        decimal=decimal,
        missing=missing,
        notes=notes,
    )


def _read_bytes(path: Path, max_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            # A pipe has no size until it is read.
            if path.stat().st_size <= max_bytes:
                content = b""
                while len(content) <= max_bytes and (chunk := file.read(1 << 24)):
                    content += chunk
                if len(content) <= max_bytes:
                    return content
    except OSError as error:
        raise TableError(f"cannot read {path}: {error.strerror}") from error
    raise TableError(f"{path} is larger than the limit of {max_bytes / 1e6:g} MB", option="max_mb")
