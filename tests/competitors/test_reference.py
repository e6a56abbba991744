"""Our methods against the R packages that the paper used, on the same 48 data sets.

`pytest tests/competitors/test_reference.py -s` prints the ratios.
"""

import dataclasses

import numpy as np
import pandas as pd
import pytest
from scipy.stats import gmean

from analysis.metrics import score
from competitors import bart, mebart, rf
from scenarios import Sample
from workflow.fits.fitting import derive_seed, make_data, training_part
from workflow.study import PAPER_CONFIG, ROOT, build_scenario, load_study, read_yaml

REFERENCE = ROOT.parent / "shared" / "reference"
PAPER = load_study(read_yaml(PAPER_CONFIG), PAPER_CONFIG)

pytestmark = pytest.mark.skipif(not REFERENCE.is_dir(), reason=f"needs the R scores in {REFERENCE}")


def sample(rows, n_columns):
    measured = [f"x{column + 1}" for column in range(n_columns)]
    true = [f"{name}_true" for name in measured]
    return Sample(*(rows[columns].to_numpy() for columns in (measured, "y", true, "f_true")))


@pytest.fixture(scope="module")
def datasets():
    found = {}
    for key, rows in pd.read_csv(REFERENCE / "datasets.csv.gz").groupby(["scenario", "replicate"]):
        ours = make_data(PAPER, key[0], 0)
        splits = {split: sample(part, len(ours.error_sd)) for split, part in rows.groupby("split")}
        found[key[0], int(key[1])] = dataclasses.replace(ours, **splits)
    assert len(found) == 48
    return found


def ratios(datasets, method, theirs, **params):
    """The geometric mean, over data sets, of each of our scores divided by theirs."""
    scores = {}
    for key, data in datasets.items():
        model = method.Method(**params)
        model.fit(training_part(data), derive_seed(*key))
        scores[key] = score(model, data)
    reference = pd.read_csv(REFERENCE / "scores.csv", index_col=["method", "scenario", "replicate"])
    ours = pd.DataFrame(scores.values(), index=reference.loc[theirs].loc[list(scores)].index)
    result = (
        (ours / reference.loc[theirs]).dropna(axis=1, how="all").apply(gmean, nan_policy="omit")
    )
    print(f"\n{method.__name__} over {theirs}:", result.round(3).to_dict())
    return result


def test_our_scenarios_have_the_same_true_functions(datasets):
    for (name, _), data in datasets.items():
        f = build_scenario(PAPER.scenarios[name]).f(data.train.X_true)
        np.testing.assert_allclose(f, data.train.f, atol=1e-4)


def test_bart_matches_r_bart(datasets):
    ratio = ratios(datasets, bart, "R_BART", min_samples_leaf=5)
    assert ratio["mse_true_x"] == pytest.approx(1, abs=0.03)
    assert ratio["sigma_mean"] == pytest.approx(1, abs=0.03)


def test_mebart_beats_the_authors_package(datasets):
    ratio = ratios(datasets, mebart, "R_meBART")
    assert ratio["mse_true_x"] <= 0.85
    assert ratio["x_rmse"] <= 0.97


def test_the_forest_matches_r_random_forest(datasets):
    assert ratios(datasets, rf, "R_randomForest")["mse"] == pytest.approx(1, abs=0.02)
