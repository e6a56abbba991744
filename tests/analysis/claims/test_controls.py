"""Every claim is put to an oracle and to a trivial method, beside the published rivals."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtr

from analysis.claims import CLAIMS, CONTROLS, SCENARIOS, judge
from analysis.claims.controls import Oracle
from analysis.summary import read_results
from competitors import bart, rf
from scenarios import indicator
from workflow.cases import cases_of
from workflow.cases.cross_validation import cross_validate
from workflow.outputs.tabulating import control_scores
from workflow.study import PAPER_CONFIG, open_study

PUBLISHED = Path(__file__).parents[3] / "results" / "published" / "paper"
PAPER = open_study(PAPER_CONFIG)

# The paper's own wording lets a method through that never relates y to X. The report says so.
WEAK = {
    "x_beats_measured",
    "friedman_x_rmse",
    "smoother",
    "engraftment_similar_mse",
    "cases_beat_forest",
    "cases_smoother",
}
OF_REAL_DATA = [claim.name for claim in CLAIMS if claim.section == "4"]
MERITS = [claim.name for claim in CLAIMS if not claim.is_cost]
COSTS = [claim for claim in CLAIMS if claim.is_cost]


def verdicts(tables, column):
    return judge(CLAIMS, tables).groupby("claim")[column].first()


@pytest.fixture(scope="module")
def published():
    scores = read_results(PUBLISHED / "scores.csv.gz")
    scores["scenario"] = scores["scenario"].astype(str).str.split().str[0]
    # Times are not published for each fit. Any will do, as the controls take none.
    simulated = scores[scores["scenario"].isin(SCENARIOS)]
    times = simulated.query("metric == 'mse'").assign(metric="fit_seconds")
    return pd.concat([scores, times])


class Knowing:
    """The oracle of a made-up case study.

    Its curve is smooth, as the claims presume, but steep: BART learns a gentle one so well that
    five folds cannot rank the two.
    """

    def fit(self, data, seed):
        pass

    def predict(self, X):
        return 10 * np.tanh(X[:, 0])


def made_up_folds():
    """Real data have no known truth, so the oracle meets the rivals on data like them."""
    rng, tables = np.random.default_rng(0), []
    methods = {"bart": bart.Method(), "rf": rf.Method(n_estimators=30)}
    for case in cases_of(PAPER).values():
        x = rng.normal(0, 5, (400, 1))
        rows = pd.DataFrame({"x": x[:, 0], "y": rng.normal(Knowing().predict(x), 1)})
        tables.append(cross_validate(case, rows, methods | {CONTROLS["oracle"]: Knowing()}, 0))
    return tables


@pytest.mark.filterwarnings("ignore::mebart.FitWarning")
def test_the_oracle_meets_every_claim_of_merit_and_the_trivial_method_only_the_weak(published):
    mean = published.query("method == 'mean'").assign(method=CONTROLS["trivial"])
    rows = judge(CLAIMS, [published, mean, control_scores(PAPER)]).groupby("claim").first()
    oracle = rows["oracle"].mask(rows["section"] == "4", verdicts(made_up_folds(), "oracle"))
    assert oracle[MERITS].to_dict() == dict.fromkeys(MERITS, "holds")
    assert set(rows.index[rows["trivial"] == "holds"]) == WEAK
    assert "not run" not in set(rows["trivial"])


@pytest.mark.parametrize("claim", COSTS, ids=lambda claim: claim.name)
@pytest.mark.parametrize(("factor", "verdict"), [(1.5, "holds"), (0.7, "fails")])
def test_a_cost_is_found_in_a_method_that_is_known_to_pay_it(published, claim, factor, verdict):
    plain = published.query("method == 'bart'")
    planted = plain.assign(method="mebart", value=factor * plain["value"])
    assert set(judge([claim], [plain, planted])["overall"]) == {verdict}


def test_the_oracle_agrees_with_normal_theory():
    scenario, rng = indicator.Scenario(n_train=2000), np.random.default_rng(0)
    data = scenario.generate(rng)
    oracle, (w,), y = Oracle(scenario, data, rng), data.train.X.T, np.sign(data.train.y)
    mean, sd = 0.9 * w, 0.1 * 0.9**0.5
    truncated = mean + y * sd * np.exp(-0.5 * (mean / sd) ** 2) / 2.5066 / ndtr(y * mean / sd)
    assert np.abs(oracle.x_latent_mean[:, 0] - truncated).mean() < 0.05 * sd
    assert np.abs(oracle.predict_noisy(data.train.X) - (2 * ndtr(mean / sd) - 1)).mean() < 0.02
