import numpy as np
import pandas as pd

from analysis.verification import differences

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
