"""From the publishers' files to the rows of the paper's two case studies, as columns x and y."""

import shutil
import tempfile
import zipfile
import zlib
from pathlib import Path, PurePosixPath

import numpy as np
import pandas as pd

from mebart.tables import Table, TableError, open_table

MAX_MEMBER_MB = 500
MAX_DAYS_FROM_TRANSPLANT = 7


def bmi_rows(workbook: Path) -> pd.DataFrame:
    """Fromentin et al. (2022), table ST9, which lists a person once for each group they are in."""
    table = open_table(workbook, sheet="ST9")
    rows = pd.DataFrame(
        {
            "x": table.numbers("Physical activity (h/week)", coerce=True),
            "y": table.numbers("BMI (kg/m²)", coerce=True),
        }
    ).dropna()
    return rows[~table.text("ID")[rows.index].duplicated()]


def engraftment_rows(archive: Path) -> pd.DataFrame:
    """Schluter et al. (2020): one graft of peripheral blood, and the stool sample nearest to it."""
    grafts = _member(archive, "cHCTMETA.csv")
    patients = _engrafted(_member(archive, "cWBC.csv"))
    patients = patients[
        patients["pid"].isin(grafts.text("pid")[grafts.text("hct-source") == "PBSC"])
    ]
    rows = patients.merge(_samples(_member(archive, "cMISAMPLES.csv")), on="pid")
    rows["gap"] = (rows["sampled"] - rows["transplanted"]).abs()
    nearest = rows[rows["gap"] < MAX_DAYS_FROM_TRANSPLANT].sort_values("gap", kind="stable")
    nearest = nearest.drop_duplicates("pid").sort_index()
    return pd.DataFrame({"x": np.log(nearest["diversity"]), "y": nearest["day"]})


def _engrafted(counts: Table) -> pd.DataFrame:
    rows = pd.DataFrame(
        {
            "pid": counts.text("pid"),
            "transplanted": _days(counts, "anon-bmt-date"),
            "day": counts.numbers("eday", coerce=True),
        }
    )
    one_transplant = rows.groupby("pid")["transplanted"].transform("nunique") == 1
    usable = one_transplant & (rows["day"] > 0) & counts.text("exclude_reason").isna()
    return rows[usable].dropna().drop_duplicates("pid")


def _samples(stool: Table) -> pd.DataFrame:
    rows = pd.DataFrame(
        {
            "pid": stool.text("pid"),
            "sampled": _days(stool, "anon_date"),
            "diversity": stool.numbers("inverseSimpson", coerce=True),
        }
    )
    return rows[rows["diversity"] > 0]


def _days(table: Table, column: str) -> pd.Series:
    """Anonymised dates may be day numbers or calendar dates."""
    if table.holds_numbers(column):
        return table.numbers(column)
    try:
        dates = pd.to_datetime(table.text(column), format="ISO8601")
    except ValueError as error:
        raise TableError(f"the column {column!r} holds neither day numbers nor dates") from error
    return (dates - pd.Timestamp(0)) / pd.Timedelta(days=1)


def _member(archive: Path, name: str) -> Table:
    try:
        with zipfile.ZipFile(archive) as files, tempfile.TemporaryDirectory() as folder:
            for member in files.infolist():
                path = PurePosixPath(member.filename)
                if path.name == name and "__MACOSX" not in path.parts:
                    if member.file_size > MAX_MEMBER_MB * 1e6:
                        raise TableError(f"{name} in {archive} is over {MAX_MEMBER_MB} MB")
                    with files.open(member) as packed, Path(folder, name).open("wb") as copy:
                        shutil.copyfileobj(packed, copy)
                    return open_table(Path(folder, name), max_mb=MAX_MEMBER_MB)
    except (zipfile.BadZipFile, zlib.error, OSError) as error:
        raise TableError(f"cannot read {archive} as a zip file: {error}") from error
    raise TableError(f"{archive} holds no {name}")
