from importlib import import_module

import numpy as np
import pytest
from scipy import stats

from scenarios import count, dose, risk
from scenarios.everyday import X_SHAPES, Everyday
from workflow.study.plugins import built_in_names

CLASSES = [import_module(f"scenarios.{name}").Scenario for name in built_in_names("scenario")]
EVERYDAY = [kind for kind in CLASSES if issubclass(kind, Everyday)]
every_scenario = pytest.mark.parametrize("kind", EVERYDAY, ids=lambda kind: kind.__module__)


def generate(kind, **params):
    return kind(**params).generate(np.random.default_rng(0))


@every_scenario
@pytest.mark.parametrize("effect", [1.0, 0.0])
def test_the_stated_mean_is_that_of_simulated_outcomes(kind, effect):
    rows = generate(kind, n_train=200_000, effect=effect).train
    for order in (np.argsort(rows.X_true[:, 0]), np.argsort(rows.f, kind="stable")):
        tenths = (rows.y - rows.f)[order].reshape(10, -1)
        # Of the 500 or so tenths in this test, one passes 4 standard errors in 3% of seeds.
        assert np.abs(tenths.mean(axis=1) / stats.sem(tenths, axis=1)).max() < 4


@every_scenario
def test_the_errors_have_the_stated_size_and_the_probes_hold_the_true_curve(kind):
    data = generate(kind, n_train=20_000)
    errors = data.train.X - data.train.X_true
    assert errors.std(axis=0) == pytest.approx(data.error_sd, rel=0.02)
    assert data.probes.f == pytest.approx(kind().mean(data.probes.X))
    assert data.binary == (set(data.train.y) == {0, 1})


@pytest.mark.parametrize("shape", X_SHAPES)
def test_each_shape_of_x_has_mean_0_and_sd_1(shape):
    x = X_SHAPES[shape]((np.arange(400_000) + 0.5) / 400_000)
    # The far tails of t(3), which the midpoints miss, hold 1% of its variance.
    assert (x.mean(), x.std()) == pytest.approx((0, 1), abs=0.01)


def test_the_shape_reaches_the_data():
    x = generate(dose.Scenario, n_train=5000, x_shape="skewed").train.X_true[:, 0]
    assert stats.kstest(x + 1, "expon").pvalue > 0.001


def test_no_effect_leaves_the_other_predictors_theirs():
    assert np.ptp(generate(count.Scenario, effect=0).probes.f) == 0
    assert np.ptp(generate(risk.Scenario, effect=0).probes.f) > 0.1


@pytest.mark.parametrize(
    "params", [{"n_train": 1}, {"error_sd": -1}, {"x_shape": "flat"}, {"effect": "1"}, {"sigma": 1}]
)
def test_a_wrong_param_is_refused_by_name(params):
    with pytest.raises((TypeError, ValueError), match=next(iter(params))):
        count.Scenario(**params)
