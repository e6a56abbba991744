import csv

import numpy as np
import pandas as pd
import pytest

from mebart.tables import write_csv


def written(frame, tmp_path, delimiter=","):
    write_csv(frame, tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


@pytest.mark.parametrize("dtype", [object, "string", "category"])
@pytest.mark.parametrize("formula", ["=1+1", "+A1", "-1+A1", "@SUM(A1)", " =1"])
def test_formulas_become_text(tmp_path, formula, dtype):
    frame = pd.DataFrame({formula: pd.Series([formula], dtype=dtype)})
    assert written(frame, tmp_path) == [["'" + formula]] * 2


def test_no_formula_starts_after_a_semicolon(tmp_path):
    assert written(pd.DataFrame({"id": ["a;=1+1"]}), tmp_path, ";")[1] == ["a", "'=1+1"]


def test_numbers_and_ordinary_text_are_unchanged(tmp_path):
    frame = pd.DataFrame({"x": [-1.5, np.nan], "label": ["-1", 'a "b", c-d']})
    assert written(frame, tmp_path)[1:] == [["-1.5", "-1"], ["", 'a "b", c-d']]


@pytest.mark.parametrize(("name", "start"), [("m2", b"m2"), ("m²", b"\xef\xbb\xbfm")])
def test_the_byte_order_mark_comes_only_when_excel_needs_it(tmp_path, name, start):
    write_csv(pd.DataFrame({name: [1]}), tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_bytes().startswith(start)
