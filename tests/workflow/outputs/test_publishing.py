import shutil
from pathlib import Path

import pandas as pd
import pytest
from workflow.publishing import publish, verify

from tests.workflow.studies import study_of
from workflow.study import StudyError

VERSION_1 = Path(__file__).with_name("data") / "published_v1"
RUN, PUBLISHED = Path("results/small"), Path("results/published/small")


@pytest.fixture(autouse=True)
def _finished_run(folder):
    shutil.copytree(VERSION_1, RUN)
    for name in ("comparisons.csv", "failures.csv", "config.yaml", "versions.yaml", "scores.csv"):
        (RUN / name).touch()


def edit(name, **columns):
    pd.read_csv(RUN / name).assign(**columns).to_csv(RUN / name, index=False)


def test_version_1_can_be_verified_against():
    assert verify(RUN, VERSION_1).startswith("All 4 means agree")


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("summary.csv", {"mean": [0.2, 0.9]}, "sin bart coverage: 0.9 ± 0.01 now, 0.7"),
        ("summary.csv", {"n_failed": 2}, "sin bart: 2 fits failed"),
        ("case_studies.csv", {"excess": [0, 30]}, r"bmi .* bart exact: 30"),
    ],
)
def test_real_differences_fail(name, change, message):
    edit(name, **change)
    with pytest.raises(StudyError, match=message):
        verify(RUN, VERSION_1)


def test_case_studies_on_other_data_are_not_compared():
    edit("case_studies.csv", excess=30, data_digest="other")
    assert "left out" in verify(RUN, VERSION_1)
    (RUN / "case_studies.csv").unlink()
    assert "left out" in verify(RUN, VERSION_1)


def test_nothing_published_is_an_error():
    with pytest.raises(StudyError, match="Nothing is published"):
        verify(RUN, PUBLISHED)


def test_publishing_replaces_the_folder_and_names_the_data():
    PUBLISHED.mkdir(parents=True)
    (PUBLISHED / "stale.csv").touch()
    publish(study_of())
    assert not {"stale.csv", "scores.csv"} & {file.name for file in PUBLISHED.iterdir()}
    assert "`bmi`: A stand-in." in (PUBLISHED / "README.md").read_text()
    assert "agree" in verify(RUN, PUBLISHED)


def test_a_refusal_loses_nothing():
    publish(study_of())
    before = {file: file.read_bytes() for file in PUBLISHED.glob("*.*")}
    (RUN / "comparisons.csv").write_bytes(bytes(5_000_000))
    with pytest.raises(StudyError, match="limit is 5 MB"):
        publish(study_of())
    (RUN / "case_studies.csv").unlink()
    with pytest.raises(StudyError, match="Run case_studies"):
        publish(study_of())
    assert before == {file: file.read_bytes() for file in PUBLISHED.glob("*.*")}


@pytest.mark.parametrize("name", ["paper", "quick", "extended"])
def test_a_cut_down_run_of_a_built_in_study_is_refused(name):
    with pytest.raises(StudyError, match="Only a full run"):
        publish(study_of(name=name))
