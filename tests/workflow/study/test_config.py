import re

import pytest

from tests.workflow.studies import study_of, toy, write_config
from workflow.fits.plan import Plan
from workflow.launch import open_plan
from workflow.study import PAPER_CONFIG, ROOT, StudyError, load_study, read_yaml


def built_in(name):
    path = ROOT / "config" / f"{name}.yaml"
    return load_study(read_yaml(path), path)


def test_the_papers_study_has_4000_fits():
    plan = Plan(built_in("paper"))
    fits = [(batch.method, *fit) for batch in plan.batches for fit in plan.fits(batch)]
    assert len(fits) == len(set(fits)) == 4000


def test_the_quick_study_is_the_papers_first_replicates():
    assert Plan(built_in("quick")).keys == Plan(built_in("paper")).keys


def test_a_resolved_config_resolves_to_itself():
    study = built_in("paper")
    assert load_study(study.config, PAPER_CONFIG) == study


def test_an_entry_builds_on_the_papers_entry_of_that_name():
    study = study_of(scenarios=[{"name": "friedman_0.2", "params": {"n_train": 30}}])
    entry = study.scenarios["friedman_0.2"]
    assert (entry.use, entry.params) == ("friedman", {"error_sd": 0.2, "n_train": 30})


def test_the_stan_engine_reaches_blrme_unless_it_has_its_own():
    own = {"name": "own", "use": "blrme", "params": {"engine": "stanli"}}
    methods = study_of(stan_engine="cmdstan", methods=["blrme", own]).methods
    assert [entry.params["engine"] for entry in methods.values()] == ["cmdstan", "stanli"]


def test_a_file_is_found_beside_the_config_and_the_study_named_after_it(tmp_path):
    (tmp_path / "mine.py").touch()
    config = {"scenarios": ["sin"], "methods": [{"name": "mine", "use": "mine.py:Mine"}]}
    study = load_study(config, tmp_path / "my study.yaml")
    assert study.methods["mine"].use == f"{tmp_path}/mine.py:Mine"
    assert study.folder.as_posix() == "results/my study"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"replicate": 3}, "unknown key 'replicate'"),
        ({"replicates": 0}, "replicates: 0 is less than"),
        ({"replicates": 3.0}, "replicates: 3.0 is not of type 'integer'"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"stan_engine": "jags"}, "stan_engine: 'jags' is not one of"),
        ({"name": "../elsewhere"}, "name: '../elsewhere'"),
        ({"name": "published"}, "reserved"),
        ({"methods": []}, "methods:"),
        ({"methods": "rf"}, "methods: 'rf' is not of type 'array'"),
        ({"methods": ["rf", "rf"]}, "'rf' is listed twice"),
        ({"methods": ["a;b"]}, "methods[0].name"),
        ({"methods": ["rf\n"]}, "methods[0].name"),
        ({"methods": [{"name": "rf", "parms": {}}]}, "methods[0]: unknown key 'parms'"),
        ({"scenarios": [{"name": "sin", "methods": ["rf"]}]}, "'rf' is not one of the methods"),
    ],
)
def test_a_wrong_key_or_value_is_refused_by_name(changes, message):
    with pytest.raises(StudyError, match=re.escape(message)):
        study_of(**changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"methods": ["xgb"]}, "method 'xgb': 'xgb' is not built in"),
        ({"methods": [{"name": "m", "use": "gone.py:M"}]}, "there is no file"),
        ({"methods": [{"name": "m", "use": "no_such_package.M"}]}, "no_such_package"),
        ({"methods": [{"name": "m", "use": "fractions.Fraction"}]}, "no method 'fit'"),
        ({"methods": [toy(use="Absent")]}, "Absent"),
        ({"methods": [toy(shfit=1)]}, "shfit"),
        ({"methods": [{"name": "rf", "params": {"n_estimators": -1}}]}, "n_estimators"),
        ({"methods": [{"name": "mebart", "params": {"n_tres": 5}}]}, "n_tres"),
        ({"methods": [{"name": "mebart", "params": {"n_trees": -5}}]}, "n_trees"),
        ({"scenarios": [{"name": "sin", "params": {"error_sd": -1}}]}, "'sin'.*error_sd"),
    ],
)
def test_what_only_a_plug_in_can_judge_is_refused_too(folder, changes, message):
    with pytest.raises(SystemExit, match=message):
        open_plan([folder / write_config(folder, **changes)], [], {}, try_plugins=True)
