import numpy as np
import pandas as pd
import pytest

from tests.workflow.publishers import N_KEPT, archive, serving, workbook
from tests.workflow.studies import ENVIRONMENT, run, study_of, write_config
from workflow.cases.rows import download, read_rows
from workflow.cases.settings import cases_of
from workflow.study import StudyError

KEPT = np.arange(N_KEPT)
BMI = np.column_stack([KEPT, 20 + KEPT])
ENGRAFTMENT = np.column_stack([np.log(1 + KEPT), 10 + KEPT])


@pytest.fixture(autouse=True)
def _no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


def case_of(name, **settings):
    return cases_of(study_of(case_studies={name: settings}))[name]


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("bmi", workbook, BMI),
        ("engraftment", archive, ENGRAFTMENT),
        ("engraftment", lambda: archive(lambda day: f"2001-03-{10 + day:02}"), ENGRAFTMENT),
    ],
)
def test_a_download_is_prepared_as_described(name, content, expected):
    with serving(content()) as url:
        download(case := case_of(name, url=url))
    assert read_rows(case).to_numpy() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("body", "fault", "cause"),
    [
        (b"", {"status": 404}, "404"),
        (archive(), {"withheld": 9}, "9 more expected"),
        (b"<html>Please log in</html>", {}, "zip file"),
        (workbook(), {}, "holds no cHCTMETA.csv"),
    ],
    ids=["absent", "cut short", "a page", "another file"],
)
def test_a_failed_download_says_what_to_do_and_leaves_nothing(body, fault, cause):
    with serving(body, **fault) as url, pytest.raises(StudyError, match=cause) as error:
        download(case := case_of("engraftment", url=url))
    assert f"Fetch {url}\nand save it as {case.download.absolute()}" in str(error.value)
    assert not list(case.download.parent.iterdir())


@pytest.mark.system
def test_the_rules_download_and_prepare(folder):
    rows = "results/small/case_studies/bmi/rows.csv"
    with serving(workbook()) as url:
        config = write_config(folder, case_studies={"bmi": {"url": url}})
        result = run(folder, config, rows, environment=ENVIRONMENT | {"no_proxy": "127.0.0.1"})
    assert result.returncode == 0, result.stdout
    assert pd.read_csv(rows).to_numpy() == pytest.approx(BMI)


def test_any_prepared_table_will_do(folder):
    lines = ["who;Hours;Weight", *(f"p{i};{i};{20 + i},0" for i in KEPT), "gap;;99"]
    (folder / "mine.csv").write_text("\n".join(lines))
    case = case_of("bmi", table="mine.csv", x="hours", y="weight")
    assert read_rows(case).to_numpy() == pytest.approx(BMI)
    assert "mine.csv, not the publisher's file" in case.provenance

    with pytest.raises(StudyError, match=r"'who' of mine\.csv holds text"):
        read_rows(case_of("bmi", table="mine.csv", x="who", y="weight"))
    with pytest.raises(StudyError, match="physical_activity"):
        read_rows(case_of("bmi", table="mine.csv"))
    with pytest.raises(StudyError, match="error_variance is 14, but must be below"):
        read_rows(case_of("bmi", table="mine.csv", x="hours", y="weight", error_variance=14))
    (folder / "mine.csv").write_text("\n".join(lines[:4]))
    with pytest.raises(StudyError, match="3 complete rows"):
        read_rows(case)


def test_the_real_table_gives_the_papers_809_rows(shared_data):
    assert len(read_rows(case_of("bmi", file=str(shared_data / "metacardis_st9.csv")))) == 809
