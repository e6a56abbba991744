import csv
import io
import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mebart.tables import open_table

SEPARATORS = ["\t", ",", ";", "|"]
STRAY = ['"', '12"', '"big', '5" pipe', "5'11\"", '"a" b']
ORDERS = [("note", "x", "y", "more"), ("x", "note", "more", "y"), ("x", "y", "more", "note")]


def rows_with(notes, more=()):
    pairs = itertools.zip_longest(notes, more, fillvalue="ok")
    return [{"x": n, "y": n + 0.5, "note": a, "more": b} for n, (a, b) in enumerate(pairs)]


def unquoted(rows, order, separator):
    lines = [order, *([str(row[name]) for name in order] for row in rows)]
    return "".join(separator.join(line) + "\n" for line in lines)


def assert_whole(table, rows):
    assert table.rows.tolist() == list(range(2, len(rows) + 2))
    assert table.numbers("x").tolist() == [row["x"] for row in rows]
    assert table.numbers("y").tolist() == [row["y"] for row in rows]


@pytest.mark.parametrize("separator", SEPARATORS)
def test_rows_between_two_ditto_marks_stay(saved, separator):
    rows = rows_with(['"' if n in (10, 14) else "ok" for n in range(40)])
    table = open_table(saved(unquoted(rows, ORDERS[1], separator)))
    assert_whole(table, rows)
    assert table.text("note").tolist() == [row["note"] for row in rows]
    assert "ditto mark in rows 12, 16" in table.notes[0]


CELLS = st.lists(st.sampled_from([*STRAY, "ok", "fine"]), min_size=3, max_size=8)


@settings(max_examples=150)
@given(CELLS, CELLS, st.sampled_from(ORDERS), st.sampled_from(SEPARATORS))
def test_no_stray_quote_costs_or_shifts_a_row(saved, notes, more, order, separator):
    rows = rows_with(["ok", *notes], ["ok", *more])
    assert_whole(open_table(saved(unquoted(rows, order, separator))), rows)


PROSE = st.lists(
    st.text(alphabet='ab ,;"\n', max_size=12).map(lambda text: text.replace("b", "word")),
    min_size=3,
    max_size=6,
)


@settings(max_examples=150)
@given(PROSE, PROSE, st.sampled_from(ORDERS), st.sampled_from(SEPARATORS))
def test_properly_quoted_cells_stay_whole(saved, notes, more, order, separator):
    rows, text = rows_with(notes, more), io.StringIO()
    writer = csv.DictWriter(text, order, delimiter=separator)
    writer.writeheader()
    writer.writerows(rows)
    table = open_table(saved(text.getvalue()))
    assert_whole(table, rows)
    assert table.text("note").fillna("").tolist() == [" ".join(row["note"].split()) for row in rows]


@pytest.mark.parametrize(
    ("lines", "notes"),
    [
        ('1,"one\nand, two, three",2\n3,",4', ["one and, two, three", '"']),
        ('1,"5\'11"",2\n3,"Smith, J",4', ["5'11\"", "Smith, J"]),
        ('1,"take\n2\n3 times",2\n3,"Big" Joe,4', ["take 2 3 times", "Big Joe"]),
    ],
)
def test_stray_and_proper_quotes_in_one_file(saved, lines, notes):
    table = open_table(saved(f"x,note,y\n{lines}\n"))
    assert table.text("note").tolist() == notes
    assert table.numbers("y").tolist() == [2, 4]


def test_ditto_marks_in_short_rows_and_beside_decimal_commas(saved):
    table = open_table(saved('x\tnote\tmore\n0,5\t"\n1,5\ta b\n2,5\tc\n3,5\t"\n4,5\td\te\n'))
    assert table.numbers("x").tolist() == [0.5, 1.5, 2.5, 3.5, 4.5]


def test_stray_quotes_do_not_make_spaces_the_separator(saved):
    table = open_table(saved('a\ty\tx\tb\n""\t0.5\t0\t"\n\t1.5\t1\t5" pipe\n'))
    assert_whole(table, [{"x": 0, "y": 0.5}, {"x": 1, "y": 1.5}])


def test_a_cell_of_several_lines_is_noted(saved):
    table = open_table(saved('x,note\n1,"a\nb"\n2,c\n'))
    assert table.notes == ["A cell in quotes runs over several lines in row 2."]
