import datetime
import re
import zipfile

import numpy as np
import openpyxl
import pytest

from mebart.tables import TableError, open_table, read_table

DATA = [["Table 9"], [], ["id", "x", "day"], [7, 1.234, datetime.date(2020, 1, 31)], [8, "NA"]]


@pytest.fixture
def saved(tmp_path):
    def save(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


def test_a_sheet_with_a_title_behind_a_cover_page(saved):
    table = open_table(saved(Cover=[["Read me"]], ST9=DATA))
    assert table.rows.tolist() == [4, 5]
    assert table.text("id").tolist() == ["7", "8"]
    assert table.text("day")[4] == "2020-01-31"
    np.testing.assert_array_equal(table.numbers("x"), [1.234, np.nan])
    assert "'ST9'" in table.notes[0]


def test_several_sheets_of_data_need_a_choice(saved):
    path = saved(ST8=[["a"], [1]], ST9=DATA)
    assert list(read_table(path, sheet="st9")) == ["id", "x", "day"]
    with pytest.raises(TableError, match="sheets 'ST8', 'ST9'; choose one"):
        read_table(path)
    with pytest.raises(TableError, match="did you mean 'ST9'"):
        read_table(path, sheet="ST 9")


def test_numbers_stored_as_text_leave_the_others_alone(saved):
    assert read_table(saved(Data=[["x"], [1.234], ["2,5"]]))["x"].tolist() == [1.234, 2.5]


def test_a_truncated_workbook_is_refused(saved):
    path = saved(Data=DATA)
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(TableError, match="damaged"):
        read_table(path)


def test_a_small_file_that_unpacks_past_the_limit_is_refused(saved):
    path = saved(Data=DATA)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding.xml", " " * 6_000_000)
    with pytest.raises(TableError, match="unpacks to 6 MB"):
        open_table(path, max_mb=1)


def rewrite(path, replacements):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    for pattern, new in replacements.items():
        assert any(re.search(pattern, text) for text in members.values())
        members = {name: re.sub(pattern, new, text) for name, text in members.items()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return path


FORMULAS = [["x", "y"], [1, "=A2*2"], [2, "=A3*2"]]
NO_VALUE = r"<v ?/>|<v></v>"


@pytest.mark.parametrize("changes", [{}, {NO_VALUE: ""}, {NO_VALUE: "<v>0</v>"}, {' r="\\w+"': ""}])
def test_formulas_with_no_saved_value_are_refused_where_used(saved, changes):
    table = open_table(rewrite(saved(Cover=[["Read me"]], Data=FORMULAS), changes))
    assert table.numbers("x").tolist() == [1, 2]
    assert table.holds_numbers("y")
    assert "no saved value in rows 2, 3" in table.notes[-1]
    with pytest.raises(TableError, match=r"row 2, column 'y'.*no saved value; open the workbook"):
        table.numbers("y")


def test_formulas_give_their_saved_values(saved):
    path = rewrite(saved(Data=FORMULAS), {NO_VALUE: "<v>0</v>", ' fullCalcOnLoad="1"': ""})
    assert read_table(path)["y"].tolist() == [0, 0]
    path = rewrite(saved(Data=[*FORMULAS[:2], [2, 4]]), {'r="B2"': 'r="B2" t="str"'})
    np.testing.assert_array_equal(read_table(path)["y"], [np.nan, 4])


@pytest.mark.parametrize("error", ["#SPILL!", "#CALC!", "#DIV/0!"])
def test_error_cells_are_missing(saved, error):
    path = rewrite(saved(Data=[["x", "y"], [1, "#N/A"], [2, 4]]), {"#N/A": error})
    np.testing.assert_array_equal(read_table(path)["y"], [np.nan, 4])


def test_escaped_characters_are_decoded(saved):
    path = saved(Data=[["body_x000D_\nmass", "site"], [1, "north_x000D_"], [2, "north"]])
    assert read_table(path).to_dict("list") == {"body mass": [1, 2], "site": ["north", "north"]}


def test_strict_ooxml(saved):
    usual, strict = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"
    changes = {
        f"{usual}spreadsheetml/2006/main": f"{strict}spreadsheetml/main",
        f"{usual}officeDocument/2006/relationships": f"{strict}officeDocument/relationships",
    }
    expected = read_table(saved(Data=DATA))
    assert read_table(rewrite(saved(Data=DATA), changes)).equals(expected)


def test_durations_are_hours_and_times_of_day_are_text(saved):
    rows = [[datetime.timedelta(hours=hours), datetime.time(8, 30)] for hours in (1.5, 26, 120)]
    table = open_table(saved(Data=[["stay", "seen"], *rows]))
    assert table.numbers("stay").tolist() == [1.5, 26, 120]
    assert table.text("seen")[2] == "08:30:00"
    assert table.notes == ["'stay' holds durations, which were read as hours."]


def test_a_table_away_from_the_corner_keeps_its_row_numbers(saved):
    table = open_table(saved(Data=[[], [], {"C": "x", "D": "y"}, {"C": 1, "D": "=C4"}]))
    assert table.numbers("x").to_dict() == {4: 1}
    assert "'y' has formulas with no saved value in row 4" in table.notes[0]


def test_a_sheet_of_far_flung_cells_is_refused(saved):
    with pytest.raises(TableError, match="spans more than 20,000 cells"):
        open_table(saved(Data=[{"XFD": 1}] * 3), max_mb=0.02)
    with pytest.raises(TableError, match="stray one far from the table"):
        open_table(rewrite(saved(Data=[["x"], [1]]), {'r="A2"': 'r="XFD1048576"'}))
