import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analysis.claims.judging import Check, Claim, judge
from analysis.claims.paper import (
    CLAIMS,
    SIMILAR,
    coverage_gap,
    lead_growth,
    noise_left,
    ratios,
    x_error_change,
)
from analysis.comparisons import compare

WOBBLE = np.exp(0.05 * np.random.default_rng(0).normal(size=(9, 40)))


def table(columns):
    rows = [(*key, *pair) for key, values in columns.items() for pair in enumerate(values)]
    return pd.DataFrame(rows, columns=["scenario", "method", "metric", "replicate", "value"])


def judged(checks, columns, exceptions=0):
    return judge([Claim("name", "3", "statement", checks, exceptions)], [table(columns)])


def test_a_mean_difference_gets_the_paired_t_interval():
    first, second = WOBBLE[0] + 10 * WOBBLE[2], WOBBLE[1] + 10 * WOBBLE[2]
    columns = {("s", "a", "m"): first, ("s", "b", "m"): second}
    check = Check("s", "", list(columns), lambda v: v[0] - v[1], (0, 1), is_ratio=False)
    row = judged([check], columns).iloc[0]
    low, high = stats.ttest_rel(first, second).confidence_interval()
    assert [row.low, row.high] == pytest.approx([low, high])


def test_a_ratio_of_means_is_the_one_in_the_report():
    columns = {("s", "mebart", "mse"): WOBBLE[0] ** 9, ("s", "bart", "mse"): WOBBLE[1] ** 9}
    claimed = judged(ratios("mse", ["s"]), columns)
    found = compare(table(columns), {"mebart": "bart"})
    expected = found[["ratio", "low", "high"]].to_numpy()
    assert claimed[["estimate", "low", "high"]].to_numpy() == pytest.approx(expected)


def test_a_ratio_of_medians_gets_scipys_bootstrap_error():
    columns = {("s", "mebart", "ise"): WOBBLE[0], ("s", "bart", "ise"): WOBBLE[1]}
    row = judged(ratios("ise", ["s"], summary="median"), columns).iloc[0]
    error = stats.bootstrap(
        WOBBLE[:2], lambda a, b: np.log(np.median(a) / np.median(b)), paired=True, random_state=0
    ).standard_error
    # A standard error from 1,000 resamples is good to a few percent.
    assert np.log(row.high / row.estimate) == pytest.approx(stats.t(39).ppf(0.975) * error, 0.08)


def test_only_the_claims_that_the_paper_makes_of_medians_use_them():
    of_medians = {c.name for c in CLAIMS if any(check.summary == "median" for check in c.checks)}
    assert of_medians == {claim.name for claim in CLAIMS if "median" in claim.statement}


@pytest.mark.parametrize(
    ("scenarios", "exceptions", "overall"),
    [
        (["wins"], 0, "holds"),
        (["wins", "ties"], 0, "unclear"),
        (["wins", "ties", "loses"], 0, "fails"),
        (["wins", "loses"], 1, "holds"),
        (["wins", "ties", "loses"], 1, "unclear"),
        (["absent"], 0, "not run"),
        (["wins", "absent"], 0, "not run"),
        (["loses", "absent"], 0, "fails"),
    ],
)
def test_verdicts(scenarios, exceptions, overall):
    ours = {"wins": 0.5 * WOBBLE[0], "ties": WOBBLE[1][::-1], "loses": 2 * WOBBLE[0]}
    columns = {(name, "mebart", "ise"): values for name, values in ours.items()}
    columns |= {(name, "bart", "ise"): WOBBLE[1] for name in ours}
    columns |= {(name, "rf", "ise"): 9 * WOBBLE[2] for name in ours}
    rows = judged(ratios("ise", scenarios, rivals=["rf", "bart"]), columns, exceptions)
    verdicts = {"wins": "holds", "ties": "unclear", "loses": "fails", "absent": "not run"}
    assert list(rows["verdict"]) == [verdicts[name] for name in scenarios]
    assert set(rows["overall"]) == {overall}


@pytest.mark.parametrize(("factor", "verdict"), [(1, "holds"), (0.7, "holds"), (1.3, "fails")])
def test_a_similar_loss_may_be_lower_but_not_much_higher(factor, verdict):
    columns = {("s", "mebart", "mse"): factor * WOBBLE[0], ("s", "bart", "mse"): WOBBLE[1]}
    assert judged(ratios("mse", ["s"], region=SIMILAR), columns)["verdict"][0] == verdict


@pytest.mark.parametrize(
    ("check", "levels", "expected"),
    [
        (coverage_gap("s", ["bart", "blr"]), [0.99, 0.94, 0.5], 0.03),
        (lead_growth("a", "b"), [3, 2, 9, 5], 3),
        (x_error_change("a", "b"), [0.8, 0.6], 0.75),
        (noise_left("mebart", ["a", "b"], (0, 1)), [0.6, 1, 0.8, 1], 0.7),
    ],
)
def test_statistics(check, levels, expected):
    columns = {key: [level] * 5 for key, level in zip(check.columns, levels, strict=True)}
    assert judged([check], columns)["estimate"][0] == pytest.approx(expected)


def test_too_few_replicates_decide_nothing():
    levels = {"mebart": [1] * 4, "bart": [9] * 4}
    columns = {("sin", method, "error_roughness"): values for method, values in levels.items()}
    rows = judge(CLAIMS, [table(columns)])
    assert list(rows["verdict"][rows["n"] > 0]) == ["unclear"]
    assert set(rows["verdict"][rows["n"] == 0]) == {"not run"}
    assert rows["estimate"].dropna().tolist() == pytest.approx([1 / 9])
    assert rows["claim"].nunique() == len(CLAIMS)
