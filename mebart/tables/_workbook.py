"""From one sheet of an xlsx workbook to rows of cells."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from mebart.tables._cell_values import Cell, Row, clean, is_number
from mebart.tables._exception import TableError
from mebart.tables._words import find_name, listing, quote

# A workbook is compressed XML, which takes several times the space of the same table as CSV.
_UNPACKED_ALLOWANCE = 5


def read_sheet(
    content: bytes, sheet: str | None, source: str, max_bytes: int, notes: list[str]
) -> list[Row]:
    """Return the rows of the named sheet, or of the only one that holds numbers."""
    import openpyxl  # slow to import, and most tables are text

    try:
        _check_archive(content, source, max_bytes)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no values
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return list(_rows(_choose(book.worksheets, sheet, source, notes), source, max_bytes))
    except TableError:
        raise
    except Exception as error:  # a damaged file surfaces as almost any exception in openpyxl
        raise TableError(f"{source} is damaged, or is not an xlsx workbook ({error})") from error


def _check_archive(content: bytes, source: str, max_bytes: int) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "[Content_Types].xml" not in archive.namelist():
            raise TableError(f"{source} is not an xlsx workbook; save the table as xlsx or CSV")
        unpacked = sum(member.file_size for member in archive.infolist())
    if unpacked > _UNPACKED_ALLOWANCE * max_bytes:
        raise TableError(
            f"{source} unpacks to {unpacked / 1e6:,.0f} MB, "
            f"past the limit of {_UNPACKED_ALLOWANCE * max_bytes / 1e6:,g} MB",
            option="max_mb",
        )


def _choose(sheets: list[Any], wanted: str | None, source: str, notes: list[str]) -> Any:
    by_name = {sheet.title: sheet for sheet in sheets}
    for sheet in sheets:
        sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    if wanted is not None:
        return by_name[find_name(wanted, list(by_name), kind="sheet", source=source)]
    visible = [name for name, sheet in by_name.items() if sheet.sheet_state == "visible"]
    # A cover page or a list of variables is no candidate, as long as it holds no data.
    candidates = [name for name in visible if _holds_numbers(by_name[name])] or visible
    if len(candidates) > 1:
        raise TableError(f"{source} has the sheets {listing(visible)}; choose one", option="sheet")
    if len(sheets) > 1:
        notes.append(f"Read the sheet {quote(candidates[0])}, one of {len(sheets)}.")
    return by_name[candidates[0]]


def _holds_numbers(sheet: Any) -> bool:
    first_rows = islice(sheet.iter_rows(values_only=True), 100)
    return any(is_number(_cell(value)) for row in first_rows for value in row)


def _rows(sheet: Any, source: str, max_cells: int) -> Iterator[Row]:
    # Empty cells take no space in the file, so its size does not bound their number.
    n_cells = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        n_cells += len(values) + 1
        if n_cells > max_cells:
            raise TableError(
                f"{source}: sheet {quote(sheet.title)} spans more than {max_cells:,} cells",
                option="max_mb",
            )
        yield number, [_cell(value) for value in values]


def _cell(value: object) -> Cell:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return clean(str(value))
