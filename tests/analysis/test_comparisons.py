import io

import numpy as np
import pandas as pd
import pytest

from analysis.comparisons import compare, list_failures
from analysis.summary import read_results

SCORES = """scenario,replicate,method,metric,value,status
a,0,base,mse,2,ok
a,1,base,mse,4,ok
a,2,base,mse,100,ok
a,0,base,coverage,0.9,ok
a,0,new,mse,4,ok
a,0,new,mse_integrated,1,ok
a,0,new,coverage,0.9,ok
a,1,new,mse,8,ok
a,1,new,mse_integrated,2,ok
a,2,new,mse,,failed: why
b,3,new,mse,,failed: why
b,1,new,mse,,failed: why
"""


def test_only_losses_of_shared_replicates_are_compared():
    table = compare(read_results(io.StringIO(SCORES)), {"new": "base"}).set_index("metric")
    assert table["ratio"].to_dict() == {"mse": 2, "mse_integrated": 0.5}
    assert list(table["n_pairs"]) == [2, 2]
    assert table.loc["mse", ["low", "high"]].tolist() == pytest.approx([2, 2])


def test_failures_are_counted_by_message():
    failures = list_failures(read_results(io.StringIO(SCORES)))
    assert failures[["n_failed", "first_replicate"]].to_numpy().tolist() == [[1, 2], [2, 1]]


def test_intervals_cover_the_true_ratio():
    rng = np.random.default_rng(0)
    difficulty = rng.gamma(4, size=(300, 1, 20))
    losses = difficulty * rng.gamma(8, size=(300, 2, 20)) * np.array([[1], [0.7]])
    index = pd.MultiIndex.from_product(
        [range(300), ["base", "new"], range(20)], names=["scenario", "method", "replicate"]
    )
    scores = pd.DataFrame({"value": losses.ravel(), "metric": "ise"}, index).reset_index()
    table = compare(scores, {"new": "base"})
    # Three binomial standard errors.
    assert ((table["low"] < 0.7) & (table["high"] > 0.7)).mean() == pytest.approx(0.95, abs=0.038)
