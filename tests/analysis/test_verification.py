import numpy as np
import pandas as pd
import pytest

from analysis.verification import differences, pair, paired_differences

CELLS = pd.MultiIndex.from_product([[f"s{i}" for i in range(200)], ["m"]])


def run(seed, n=100):
    values = pd.DataFrame(np.random.default_rng(seed).gamma(9, size=(len(CELLS), n)), CELLS)
    return pd.DataFrame({"n_ok": n, "mean": values.mean(axis=1), "mcse": values.sem(axis=1)})


def test_other_seeds_seldom_raise_an_alarm():
    alarms = [bool(differences(run(seed), run(seed + 1000, n=20))) for seed in range(60)]
    assert sum(alarms) <= 3  # at a rate of 1%, more has a chance of 0.3%


def test_a_shifted_or_missing_mean_is_named():
    fresh = run(1).drop(("s3", "m"))
    fresh.loc[("s7", "m"), "mean"] *= 1.4
    missing, shifted = differences(run(0), fresh)
    assert missing == "s3 m: missing from this run"
    assert shifted.startswith("s7 m: ")


def test_constants_must_be_equal():
    constant = run(0).assign(mean=0.0, mcse=0.0)
    assert not differences(constant, constant)
    assert len(differences(constant, constant.assign(mean=1.0))) == len(CELLS)


def scores(chains, loss=1.0, noise=0.15):
    """Fixed data sets. `chains` seeds the noise that another CPU would change."""
    levels = [list("abcdefgh"), ["one", "two"], [f"m{i}" for i in range(10)], range(100)]
    cells = pd.MultiIndex.from_product(levels, names=["scenario", "method", "metric", "replicate"])
    table = cells.to_frame(index=False)
    data = np.random.default_rng(0).lognormal(0, 0.7, len(table))
    paths = np.random.default_rng(chains).lognormal(0, noise, len(table))
    return table.assign(value=data * paths * np.where(table["method"] == "two", loss, 1))


@pytest.mark.parametrize("chains", [1, 2], ids=["same CPU", "another CPU"])
def test_pairing_finds_a_loss_of_five_percent_in_one_method(chains):
    found = paired_differences(pair(scores(1), scores(chains, loss=1.05)))
    assert sum(text.startswith("over all scenarios, two") for text in found) == 10
    assert not any(" one " in text for text in found)


def test_other_paths_of_the_chains_seldom_raise_an_alarm():
    alarms = [bool(paired_differences(pair(scores(s), scores(s + 100)))) for s in range(30)]
    assert sum(alarms) <= 2  # at a rate of 1%, more has a chance of 0.3%


def test_rounding_and_zeros_raise_none():
    assert not paired_differences(pair(scores(1), scores(1, loss=1 + 1e-5)))
    assert not paired_differences(pair(scores(1, loss=0), scores(2, loss=0)))
