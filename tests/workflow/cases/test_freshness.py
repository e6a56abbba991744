import os

import pytest

from tests.workflow.studies import fake_case_studies, study_of
from workflow.cases import are_fresh, are_stale, cases_of, freshness, stamps, table_file
from workflow.fits import file_digest

OWN = {"bmi": {"table": "own.csv"}}


@pytest.fixture
def study(folder):
    (folder / "own.csv").write_text("x,y")
    study = study_of(case_studies=OWN)
    assert not are_fresh(study)
    assert not are_stale(study)
    fake_case_studies(study)
    assert are_fresh(study)
    return study


@pytest.mark.parametrize(
    "changes",
    [
        {"seed": 1},
        {"case_studies": {}},
        {"case_studies": {"bmi": OWN["bmi"] | {"error_variance": 5}}},
        {"case_studies": {"bmi": OWN["bmi"] | {"x": "other"}}},
        {"case_studies": {"bmi": OWN["bmi"] | {"note": "Other words."}}},
        {"case_studies": OWN | {"engraftment": {"show_points": True}}},
    ],
)
def test_other_settings_make_them_stale(study, changes):
    assert are_stale(study_of(**{"case_studies": OWN, **changes}))


def test_other_entries_do_not(study):
    assert are_fresh(study_of(case_studies=OWN, replicates=9, scenarios=["step"]))


def test_other_code_makes_them_stale(study, monkeypatch):
    monkeypatch.setattr(freshness, "job_fingerprint", lambda job: "edited")
    assert are_stale(study)


def test_other_data_make_them_stale(study, folder):
    (folder / "own.csv").write_text("x,y\n1,2")
    file_digest.cache_clear()
    assert are_stale(study)


def test_a_later_download_makes_them_stale(study):
    download = cases_of(study)["engraftment"].download
    download.parent.mkdir()
    download.touch()
    os.utime(download, (0, table_file(study).stat().st_mtime + 9))
    assert are_stale(study)


def test_a_run_that_broke_off_after_its_stamp_leaves_them_stale(study):
    os.utime(stamps(study)["bmi"], (0, table_file(study).stat().st_mtime + 9))
    assert are_stale(study)
