import numpy as np
import pandas as pd
import pytest
from sklearn.dummy import DummyRegressor
from sklearn.model_selection import KFold, cross_val_score

from analysis.case_studies import tabulate
from analysis.figures import plot_case
from competitors import bart, mebart
from mebart import load
from tests.workflow.studies import study_of
from workflow.cases.cross_validation import case_methods, cross_validate, save_full_fits
from workflow.cases.settings import DRAWN, LABELS, cases_of
from workflow.fits.fitting import derive_seed

pytestmark = pytest.mark.filterwarnings("ignore::mebart.FitWarning")

X, NOISE = np.random.default_rng(0).normal(size=(2, 60))
ROWS = pd.DataFrame({"x": 5 * X, "y": 3 * X + NOISE})
CASES = cases_of(study_of())


def small_methods():
    small = {"n_trees": 10, "n_burn": 30, "n_draws": 30}
    return {
        "mean": case_methods()["mean"],
        "bart": bart.Method(**small),
        "mebart": mebart.Method(**small),
        "mebart_default": mebart.Method("defaults", **small),
    }


def test_the_table_agrees_with_scikit_learn_and_quotes_the_paper():
    table = tabulate(cross_validate(CASES["engraftment"], ROWS, small_methods(), seed=1))
    table = table.set_index(["method", "inputs"])
    folds = KFold(5, shuffle=True, random_state=derive_seed(1, "engraftment"))
    errors = -cross_val_score(
        DummyRegressor(), ROWS[["x"]], ROWS["y"], cv=folds, scoring="neg_mean_squared_error"
    )
    expected = [errors.mean(), errors.std(ddof=1) / 5**0.5]
    assert table.loc[("mean", "exact"), ["mse", "se"]].tolist() == pytest.approx(expected)
    assert table["excess"].to_numpy() == pytest.approx(table["mse"] - errors.mean())
    assert table.loc[("mebart", "noisy"), "mse"] < errors.mean() / 3
    assert table["paper_mse"].dropna().to_dict() == {
        ("bart", "exact"): 19.12,
        ("mebart", "exact"): 19.46,
    }


@pytest.mark.parametrize(("name", "n_lines"), [("bmi", 2), ("engraftment", 1)])
def test_figures_have_both_bands_and_no_patients_points(name, n_lines):
    case = CASES[name]
    save_full_fits(case, ROWS, small_methods(), seed=1)
    models = {method: load(case.model(method)) for method in DRAWN}
    figure = plot_case(models, LABELS, ROWS, case.axis_labels, case.show_points)
    assert [(len(ax.lines), len(ax.collections)) for ax in figure.axes] == [(n_lines, 2)] * 3
