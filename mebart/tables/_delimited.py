"""From the text of a CSV or TSV file to rows of cells."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from mebart.tables._cell_values import Row, clean, is_word
from mebart.tables._exception import TableError

# Commas come last: when another separator fits as well, the commas are decimal marks.
_SEPARATORS = "\t;|,"
# A file of one column is split on a character that it does not hold.
_NO_SEPARATOR = "\x1f"
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[^\r\n]*', re.IGNORECASE)
_SAMPLE_ROWS = 200


def parse_delimited(text: str, source: str) -> tuple[list[Row], str]:
    """Return the rows of `text`, and the separator that was found."""
    if hint := _EXCEL_HINT.match(text):
        separator, text = hint[1], text[hint.end() :]
    else:
        separator = _find_separator(text)
    try:
        return _parse_with(text, separator, source, strict=True), separator
    except TableError:
        return _parse_with(text, separator, source, strict=False), separator


def _parse_with(text: str, separator: str, source: str, *, strict: bool) -> list[Row]:
    """Split `text`. Unless `strict`, stray quotes pass as long as they swallow no line."""
    lines = io.StringIO(text, newline="")
    rows: list[Row] = []
    try:
        for cells in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict):
            if not strict and any("\n" in cell or "\r" in cell for cell in cells):
                raise csv.Error
            rows.append((len(rows) + 1, [clean(cell) for cell in cells]))
    except csv.Error:
        raise TableError(
            f"{source}, row {len(rows) + 1}: a cell does not end; look for an unclosed quote"
        ) from None
    return rows


def _find_separator(text: str) -> str:
    sample = text[: csv.field_size_limit()]
    agreement = {separator: _rows_in_agreement(sample, separator) for separator in _SEPARATORS}
    best = max(agreement, key=agreement.__getitem__)
    return best if agreement[best] else _NO_SEPARATOR


def _rows_in_agreement(sample: str, separator: str) -> int:
    """Count the rows that `separator` cuts into as many cells as some possible header."""
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
    rows = list(islice(filter(None, reader), _SAMPLE_ROWS))
    widths = Counter(len(row) for row in rows)
    if widths[1] > 1 and len(rows) - widths[1] < 2:
        return 0  # the separator occurs in a title, at most
    headers = rows[:1] + [row for row in rows if any(is_word(clean(cell)) for cell in row)]
    return max((widths[len(header)] for header in headers if len(header) > 1), default=0)
