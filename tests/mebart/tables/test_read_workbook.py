import datetime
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


def test_a_sheet_of_far_flung_cells_is_refused(saved):
    with pytest.raises(TableError, match="spans more than 20,000 cells"):
        open_table(saved(Data=[{"XFD": 1}] * 3), max_mb=0.02)
