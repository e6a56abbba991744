import re

import numpy as np
import pytest

from tests.workflow.studies import study_of, toy
from workflow.fits import Plan, make_data
from workflow.launch.trials import try_new_entries
from workflow.outputs.figure_list import captions
from workflow.study import PAPER_CONFIG, StudyError, load_study, open_study

SINE = {"name": "sin", "grid": {"n_train": [100, 300], "error_sd": [0.05, 0.1, 0.2]}}


def test_a_grid_expands_to_every_combination():
    study = study_of(scenarios=[SINE])
    assert [cell.factors for cell in study.designs["sin"]] == [
        {"n_train": n, "error_sd": sd} for n in (100, 300) for sd in (0.05, 0.1, 0.2)
    ]
    cell = study.scenarios["sin_error_sd-0.05_n_train-300"]
    assert (cell.use, cell.label) == ("sin", "Sine, n_train = 300, error_sd = 0.05")
    assert load_study(study.config, PAPER_CONFIG) == study


def test_reordering_or_extending_a_grid_keeps_the_fits_of_its_cells():
    changed = {"name": "sin", "grid": {"error_sd": [0.3, 0.2, 0.1, 0.05], "n_train": [300, 100]}}
    before, after = (Plan(study_of(scenarios=[grid])).keys["toy"] for grid in (SINE, changed))
    assert before.items() < after.items()


@pytest.mark.parametrize("use", ["sin", "friedman", "count", "sick_days", "instrument"])
def test_a_smaller_cell_is_the_start_of_a_larger_one(use):
    study = study_of(scenarios=[{"name": use, "grid": {"n_train": [130, 300]}}])
    small, large = (make_data(study, name, 1) for name in study.scenarios)
    np.testing.assert_array_equal(small.train.X, large.train.X[:130])
    np.testing.assert_array_equal(small.train.y, large.train.y[:130])
    np.testing.assert_array_equal(small.test.y, large.test.y)
    assert len(np.unique(large.train.X[:, 0])) == 300


@pytest.mark.parametrize("use", ["sin", "count"])
def test_cells_have_the_same_errors_at_their_own_size(use):
    study = study_of(scenarios=[{"name": use, "grid": {"error_sd": [0.1, 0.3]}}])
    quiet, loud = (make_data(study, name, 0).train for name in study.scenarios)
    np.testing.assert_array_equal(quiet.y, loud.y)
    np.testing.assert_allclose(3 * (quiet.X - quiet.X_true), loud.X - loud.X_true, atol=1e-12)


def test_entries_that_are_joined_by_hand_share_their_data():
    joined = {"use": "sin", "design": "size", "factors": ["n_train"]}
    small = joined | {"name": "small", "params": {"n_train": 100}}
    large = joined | {"name": "large", "stream": "small", "params": {"n_train": 300}}
    study = study_of(scenarios=[small, large])
    np.testing.assert_array_equal(*(make_data(study, name, 0).test.X for name in study.scenarios))


def test_a_scenario_that_hands_its_arguments_on_is_aligned(tmp_path):
    (path := tmp_path / "wide.py").write_text(
        "from scenarios.sin import Scenario\n"
        "class Wide(Scenario):\n"
        "    def __init__(self, width=1, **others):\n"
        "        super().__init__(**others)\n"
    )
    study = study_of(scenarios=[{"name": "w", "use": f"{path}:Wide", "grid": {"n_train": [9, 99]}}])
    np.testing.assert_array_equal(*(make_data(study, name, 0).test.X for name in study.scenarios))


@pytest.mark.parametrize("aligned", [False, True])
def test_a_plain_scenario_beside_its_grid_is_told_how_to_share_its_data(aligned, capsys):
    plain = {"name": "sin", "params": {"aligned": aligned}}
    sweep = {"name": "sd", "scenarios": ["sin", "sin_error_sd-0.2"]}
    study = study_of(
        scenarios=[plain, {"name": "sin", "grid": {"error_sd": [0.2]}}], sweeps=[sweep]
    )
    try_new_entries(Plan(study))
    ys = [make_data(study, name, 0).train.y for name in study.scenarios]
    assert np.array_equal(*ys) == aligned
    assert ("give 'sin' the param `aligned: true`" not in capsys.readouterr().err) == aligned
    assert ("share their random numbers" in captions(study)["sweep_sd"]) == aligned


def test_a_grid_may_vary_the_correction():
    short = {"name": "simex", "params": {"n_repeats": 4}}
    levels = {"naive": "none", "calibrated": "calibration", "short": short}
    study = study_of(methods=[{"name": "blr", "grid": {"correction": levels}}])
    assert [(m.name, m.correction, m.params) for m in study.methods.values()] == [
        ("blr_correction-naive", None, {}),
        ("blr_correction-calibrated", ("calibration", {}), {}),
        ("blr_correction-short", ("simex", {"n_repeats": 4}), {}),
    ]
    assert [m.factors["correction"] for m in study.methods.values()] == list(levels.values())
    assert load_study(study.config, PAPER_CONFIG) == study
    with pytest.raises(StudyError, match="'simx' is not one of"):
        study_of(methods=[{"name": "blr", "grid": {"correction": ["simx"]}}])


@pytest.mark.parametrize(
    ("entry", "label"),
    [
        ({"name": "blr"}, "BLR + SIMEX"),
        ({"name": "line", "use": "blr"}, "line + SIMEX"),
        ({"name": "line_simex", "use": "blr"}, "line_simex"),
        ({"name": "blr", "label": "Mine"}, "Mine"),
    ],
)
def test_a_corrected_method_says_so_in_its_default_label(entry, label):
    study = study_of(methods=[entry | {"correction": "simex"}])
    assert study.methods[entry["name"]].label == label
    assert load_study(study.config, PAPER_CONFIG) == study


def test_the_papers_grid_gives_the_data_of_its_cells_written_out():
    alone = {"name": "friedman_0.15", "use": "friedman", "params": {"error_sd": 0.15}}
    studies = open_study(PAPER_CONFIG), study_of(scenarios=[alone])
    np.testing.assert_array_equal(*(make_data(s, "friedman_0.15", 2).train.X for s in studies))


def test_levels_may_be_named_and_placed():
    grid = {"x_shape": {"heavy": "heavy_tailed"}, "sigma": [1.0], "threshold": [None]}
    study = study_of(scenarios=[{"name": "{x_shape}_x", "use": "sin", "grid": grid}])
    [cell] = study.designs["x"]
    assert cell.name == "heavy_x_sigma-1_threshold-none"
    assert cell.params == {"x_shape": "heavy_tailed", "sigma": 1.0, "threshold": None}


def test_a_grid_overrules_what_it_inherits_from_the_paper():
    study = study_of(scenarios=[{"name": "friedman_0.1", "grid": {"error_sd": [0.3]}}])
    assert [cell.params for cell in study.scenarios.values()] == [{"error_sd": 0.3}]


def test_a_grid_of_methods_shares_its_seeds_and_answers_to_its_name():
    study = study_of(
        scenarios=["sin", {"name": "step", "methods": ["rf"]}],
        methods=[toy(), {"name": "rf", "grid": {"max_depth": [2, 4]}}],
    )
    assert [list(study.replicates(name)) for name in study.methods] == [
        ["sin"],
        ["sin", "step"],
        ["sin", "step"],
    ]
    assert [method.stream for method in study.methods.values()] == ["toy", "rf", "rf"]


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"grid": {}}, "scenarios[0].grid"),
        ({"grid": {"sigma": []}}, "scenarios[0].grid.sigma"),
        ({"grid": {"sigma": 1}}, "scenarios[0].grid.sigma: 1 is not of type"),
        ({"grid": {"sigma": [1, 1.0]}}, "'sigma' has the same level twice"),
        ({"grid": {"sigma": [1]}, "params": {"sigma": 2}}, "in both params and grid"),
        ({"grid": {"path": ["a/b.csv"]}}, "Name the levels"),
        ({"grid": {"sizes": [[1, 2]]}}, "Name the levels"),
        ({"grid": {"sigma": [1]}, "name": "s_{sgima}"}, "{sgima}, which is no factor"),
        ({"name": "s_{sigma}"}, "{sigma}, which is no factor"),
        ({"grid": {"x_shape": ["long" * 30]}}, "must be a short name"),
        ({"grid": {name: list(range(30)) for name in "abc"}}, "27,000 combinations"),
    ],
)
def test_a_wrong_grid_is_refused(entry, message):
    with pytest.raises(StudyError, match=re.escape(message)):
        study_of(scenarios=[{"name": "sin", **entry}])
