import numpy as np
import pandas as pd
import pytest

from analysis.precision import replicates_needed
from analysis.summary import summarise


def need(values, target, metric="mse"):
    scores = pd.DataFrame({"scenario": "s", "method": "m", "metric": metric, "value": values})
    scores["status"] = np.where(scores["value"].isna(), "failed: why", "ok")
    return replicates_needed(summarise(scores), {metric: target}).iloc[0]


@pytest.mark.parametrize(
    ("values", "target", "count"),
    [([8, 10, 12], 0.1, 400), ([8, 10, 12], "5%", 16), ([8, 10, 12, np.nan], 0.1, 534)],
)
def test_the_count_is_the_variance_over_the_squared_target(values, target, count):
    row = need(values, target)
    assert (row["n_needed"], row["note"]) == (count, "rough, from only 3 fits")


def test_that_many_replicates_reach_the_target():
    rng = np.random.default_rng(0)
    count = need(rng.gamma(4, size=2000), "5%")["n_needed"]
    assert rng.gamma(4, size=(2000, count)).mean(axis=1).std() == pytest.approx(0.2, rel=0.07)


@pytest.mark.parametrize(
    ("values", "target", "metric", "note"),
    [
        ([1.0], 0.1, "mse", "fewer than two"),
        ([0.1] * 7, 0.1, "mse", "the same in every replicate"),
        ([1.0] * 4, 0.01, "effect_coverage", "up to 2,500"),
        ([-1, 1.1, -2, 2], "5%", "effect_bias", "the mean may be 0"),
    ],
)
def test_a_pilot_that_cannot_tell_says_so(values, target, metric, note):
    row = need(values, target, metric)
    assert pd.isna(row["n_needed"])
    assert note in row["note"]


def test_a_long_run_that_always_covered_has_met_its_target():
    assert need([1.0] * 1000, 0.01, "coverage")["n_needed"] == 30  # by the rule of three
