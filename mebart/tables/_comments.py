"""Lines that begin with "#": comments, a commented header, or rows like any other."""

import re
from itertools import islice

from mebart.tables._cell_values import Cell, Row, is_number, is_word

_SAMPLE_ROWS = 200
# Here the sign means "number".
_NAME_WITH_SIGN = re.compile(r"#(?: of .*)?", re.IGNORECASE)
_PROSE = re.compile(r"#+(?: .*)?")
_UNIT_OR_RULE = re.compile(r"[(\[].*|[-=_]+")


def split_comments(rows: list[Row], *, aligned: bool) -> tuple[list[Row], list[Row]]:
    """Return the comments, and the other rows. Only between separators can "#12" be a cell."""
    marked = [row for row in rows if is_marked(row)]
    if not marked:
        return [], rows
    plain = [cells for _, cells in islice((r for r in rows if not is_marked(r)), _SAMPLE_ROWS)]
    width = max(map(len, plain), default=0)
    starts_with_number = sum(is_number(cells[0]) for cells in plain) > sum(
        is_word(cells[0]) for cells in plain[1:]
    )
    # As when the rows under a header are numbered "# 1", "# 2" and so on.
    all_marked = len(plain) == 1 and not any(map(is_number, plain[0]))
    comments = [
        (number, cells)
        for number, cells in marked
        if aligned
        or _is_comment(cells, width, starts_with_number=starts_with_number, all_marked=all_marked)
    ]
    numbers = {number for number, _ in comments}
    return comments, [row for row in rows if row[0] not in numbers]


def is_marked(row: Row) -> bool:
    first = row[1][0]
    return isinstance(first, str) and first.startswith("#") and is_word(first)


def commented_header(comments: list[Row], width: int, *, aligned: bool) -> Row | None:
    """Return the last comment that has a name for each of `width` columns."""
    candidates = []
    for row in comments:
        names = [str(name) for name in without_mark(row)[1] if name != ""]
        # Between separators the last columns may be empty, but any sentence has spaces.
        fits = len(names) == width or (len(names) > width > 1 and not aligned)
        if fits and sum(map(is_number, names)) < len(names) / 2:
            are_units = sum(bool(_UNIT_OR_RULE.fullmatch(name)) for name in names) >= len(names) / 2
            rank = (not are_units, len(set(names)) == len(names), len(names) == width, row[0])
            candidates.append((rank, row))
    return max(candidates)[1] if candidates else None


def without_mark(header: Row) -> Row:
    number, (first, *others) = header
    if not is_marked(header) or _NAME_WITH_SIGN.fullmatch(str(first)):
        return header
    return number, [str(first).lstrip("# "), *others]


def _is_comment(
    cells: list[Cell], width: int, *, starts_with_number: bool, all_marked: bool
) -> bool:
    first, others = str(cells[0]), [cell for cell in cells[1:] if cell != ""]
    if not others:
        return width > 1 or starts_with_number or bool(_PROSE.fullmatch(first))
    if _NAME_WITH_SIGN.fullmatch(first) and len(cells) == width:
        return False
    if starts_with_number or (_PROSE.fullmatch(first) and not all_marked):
        return True
    return len(cells) > width > 0
