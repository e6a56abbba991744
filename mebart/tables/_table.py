"""A table whose columns are given a type only when asked for."""

from collections import Counter
from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import islice, zip_longest

import numpy as np
import pandas as pd

from mebart.tables._cell_values import (
    Cell,
    Row,
    clean,
    has_unit,
    is_missing,
    is_number,
    proven_decimal,
    to_number,
    to_text,
)
from mebart.tables._exception import TableError
from mebart.tables._words import find_name, fold, matching_names, quote

# To tell a column's type and decimal mark. Every cell is checked against them afterwards.
_ENOUGH_CELLS = 1000


class Table:
    """The cells of a file. A fault in a column matters only once that column is used.

    `names` are the column names, `rows` the row numbers as a spreadsheet shows them, and `notes`
    sentences on whatever was skipped or assumed.
    """

    def __init__(
        self,
        header: Row,
        body: list[Row],
        *,
        source: str,
        separator: str | None,
        decimal: str | None,
        missing: Collection[str],
        notes: list[str],
    ) -> None:
        self.source = source
        self.notes = notes
        self.rows = pd.Index([number for number, _ in body], name="row")
        self.names: list[str] = []
        self.unnamed: list[str] = []
        self._separator = separator
        self._decimal = decimal
        self._columns: list[tuple[Cell, ...]] = []
        codes = _MissingCodes(missing)
        columns = zip_longest(header[1], *(cells for _, cells in body), fillvalue="")
        for position, column in enumerate(columns, start=1):
            name, cells = to_text(column[0]), column[1:]
            if not name:
                if cells.count("") == len(cells):
                    continue
                name = f"column {position}"
                self.unnamed.append(name)
            if missing:
                cells = tuple("" if cell in codes else cell for cell in cells)
            self.names.append(name)
            self._columns.append(cells)

    def __contains__(self, name: str) -> bool:
        return bool(matching_names(clean(name), self.names))

    def find(self, name: str) -> str:
        """Return the file's spelling of a column name, whatever its letter case and spacing."""
        return find_name(clean(name), self.names, kind="column", source=self.source)

    def holds_numbers(self, name: str) -> bool:
        """Whether a column is meant to be numeric, even if some cells are not."""
        counts = Counter(self._cells(name))
        present = [cell for cell in counts if not is_missing(cell, among_numbers=True)]
        if not present:
            return all(is_missing(cell, among_numbers=False) for cell in counts)
        present = present[:: 1 + len(present) // _ENOUGH_CELLS]
        numbers = [cell for cell in present if is_number(cell) or has_unit(cell)]
        share = sum(counts[cell] for cell in numbers) / sum(counts[cell] for cell in present)
        return share >= 0.5 or len(numbers) > len(present) / 2

    def text(self, name: str) -> pd.Series:
        """Return a column as text, with NaN for missing cells."""
        words = [
            np.nan if is_missing(cell, among_numbers=False) else to_text(cell)
            for cell in self._cells(name)
        ]
        return pd.Series(words, index=self.rows, name=name, dtype=object)

    def numbers(self, name: str, *, coerce: bool = False) -> pd.Series:
        """Return a column as floats. A word in it is an error or, with `coerce`, missing."""
        cells = self._cells(name)
        distinct = dict.fromkeys(cells)
        decimal = self._decimal or self._find_decimal(name, distinct)
        values = {cell: to_number(cell, decimal) for cell in distinct}
        for cell, value in values.items():
            if value is None and not coerce and not is_missing(cell, among_numbers=True):
                raise self._not_a_number(name, cell, decimal)
        return pd.Series([values[cell] for cell in cells], index=self.rows, name=name, dtype=float)

    def locate(self, name: str, row: int) -> str:
        """Name a cell, for the start of a message."""
        return f"{self.source}, row {row}, column {quote(self.find(name))}"

    def _cells(self, name: str) -> tuple[Cell, ...]:
        return self._columns[self.names.index(self.find(name))]

    def _first_place(self, name: str, cell: Cell) -> str:
        return self.locate(name, self.rows[self._cells(name).index(cell)])

    def _not_a_number(self, name: str, cell: Cell, decimal: str) -> TableError:
        problem = f"{self._first_place(name, cell)}: {quote(cell)} is not a number"
        if is_number(cell):
            return TableError(f"{problem} with the decimal mark {decimal!r}; use one mark only")
        if has_unit(cell):
            return TableError(f"{problem}; remove the sign or unit")
        if self._cells(name)[0] == cell and self._cells(name).count(cell) == 1:
            problem += " (if this row holds units or column names, keep only one header row)"
        return TableError(f"{problem}; correct it, or declare it a missing value", option="missing")

    def _find_decimal(self, name: str, cells: Collection[Cell]) -> str:
        """Go by the column's own numbers, then the file's, then the habit of its format."""
        if marks := _proven_decimals(cells):
            return marks.most_common(1)[0][0]
        # What is left reads alike with both marks, or is like 1,234 and 1.234.
        doubtful = [str(cell) for cell in cells if to_number(cell, ".") != to_number(cell, ",")]
        if not doubtful:
            return "."
        if len(self._decimals_in_file) == 1:
            return next(iter(self._decimals_in_file))
        usual = "," if self._separator == ";" else "."
        for cell in doubtful:
            if usual not in cell:
                raise TableError(
                    f"{self._first_place(name, cell)}: {quote(cell)} could be "
                    f"{to_number(cell, '.'):g} or {to_number(cell, ','):g}; name the decimal mark",
                    option="decimal",
                )
        return usual

    @cached_property
    def _decimals_in_file(self) -> Counter[str]:
        return sum((_proven_decimals(dict.fromkeys(cells)) for cells in self._columns), Counter())


def _proven_decimals(cells: Iterable[Cell]) -> Counter[str]:
    return Counter(islice(filter(None, map(proven_decimal, cells)), _ENOUGH_CELLS))


class _MissingCodes:
    """The user's own spellings of a missing value. The code -999 also covers -999.0."""

    def __init__(self, codes: Collection[str]) -> None:
        self._words = {fold(code) for code in codes}
        self._numbers = {to_number(clean(code), ".") for code in codes} - {None}

    def __contains__(self, cell: Cell) -> bool:
        text = to_text(cell)
        return fold(text) in self._words or to_number(text.replace(",", "."), ".") in self._numbers
