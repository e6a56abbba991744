"""A value means the same in a file and on the command line."""

import pytest

from tests.workflow.studies import succeed
from workflow.study import StudyError, as_yaml, config, open_study

BASE = "scenarios: [sin]\nmethods: [blr]\n"


def opened(folder, text="", *assignments):
    (folder / "my.yaml").write_text(BASE + text)
    return open_study(folder / "my.yaml", assignments=assignments).config


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("claims", "false", False),
        ("claims", "True", True),
        ("name", "2026", "2026"),
        ("name", "007", "007"),
        ("name", "1.10", "1.10"),
        ("name", "2026-12-20", "2026-12-20"),
        ("name", "no", "no"),
        ("replicates", "1e3", 1000),
        ("time_limit", "5e-2", 0.05),
        ("time_limit", "1.5e3", 1500.0),
        ("runtime", "{sizes: [20, 1e2], repeats: 1}", {"sizes": [20, 100], "repeats": 1}),
    ],
)
def test_each_has_its_plain_meaning(folder, key, text, value):
    for read in (opened(folder, f"{key}: {text}"), opened(folder, "", f"{key}={text}")):
        assert repr(read[key]) == repr(value)


def test_params_are_typed_unless_quoted_and_survive_the_record(folder):
    entry = "{name: 1, label: 0.10, use: sin, params: {a: 5e-2, b: '5e-2', c: [no, -.5], 4: 3}}"
    read = opened(folder, "", f"scenarios=[{entry}]")
    params = {"a": 0.05, "b": "5e-2", "c": [False, -0.5], "4": 3}
    assert read["scenarios"] == [{"name": "1", "label": "0.10", "use": "sin", "params": params}]
    (folder / "record.yaml").write_text(as_yaml(read))
    assert open_study(folder / "record.yaml").config == read


def test_a_nested_value_changes_only_what_it_names(folder):
    read = opened(folder, "runtime: {sizes: [9], repeats: 3}", "runtime={repeats: 1}", "seed=010")
    assert (read["runtime"], read["seed"]) == ({"sizes": [9], "repeats": 1}, 10)


@pytest.mark.parametrize(
    ("text", "message"), [("claims: 'false'", "not of type 'boolean'"), ("a: [", "not valid YAML")]
)
def test_what_has_no_plain_meaning_is_refused(folder, text, message):
    with pytest.raises(StudyError, match=message):
        opened(folder, text)


def test_without_stanli_the_engine_is_cmdstan(folder, monkeypatch):
    monkeypatch.setattr(config, "find_spec", lambda name: None)
    assert opened(folder)["stan_engine"] == "cmdstan"


def test_through_snakemake(folder):
    settings = ["name=2026", "claims=false", "runtime={sizes: [20], repeats: 1}"]
    plan = succeed(folder, "quick", "--dry-run", "--config", *settings)
    assert "results/2026/runtime.csv" in plan
    assert "claims.csv" not in plan
