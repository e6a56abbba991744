import numpy as np
import pytest

from analysis.metrics import score
from competitors import mebart, parametric
from scenarios.instrument import KINDS, Scenario
from workflow.fits.fitting import training_part


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_has_a_reliability_of_a_half_and_its_stated_ends(kind):
    data = Scenario(kind, n_train=200_000).generate(np.random.default_rng(0))
    recorded, true = data.train.X[:, 0], data.train.X_true[:, 0]
    assert np.corrcoef(recorded, true)[0, 1] ** 2 == pytest.approx(0.5, abs=0.01)
    assert data.contrast.X[:, 0] == pytest.approx(np.quantile(true, [0.25, 0.75]), abs=0.01)
    assert data.train.f.std() == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize("kind", KINDS)
def test_the_parametric_correction_is_consistent(kind, monkeypatch):
    monkeypatch.setattr(parametric, "N_RESAMPLES", 2)
    data = Scenario(kind, n_train=100_000, n_checked=30_000).generate(np.random.default_rng(0))
    method = parametric.Method()
    method.fit(training_part(data), seed=0)
    assert abs(score(method, data)["effect_bias"]) < 0.04


@pytest.mark.parametrize("kind", KINDS)
def test_mebart_is_told_the_kind(kind):
    data = Scenario(kind, n_train=100, n_checked=50).generate(np.random.default_rng(0))
    method = mebart.Method("defaults", n_chains=1, n_burn=20, n_draws=32)
    method.fit(training_part(data), seed=0)
    assert type(method.model.measured[0]).__name__ == kind
    assert {"effect_coverage", "mse_integrated", "y_coverage"} <= score(method, data).keys()


def test_the_effects_metrics():
    class Steep:
        """Its slopes are evenly spread from 0.25 to 1.25, where the truth is 0.5."""

        def predict_draws(self, X):
            return np.outer(np.linspace(0.25, 1.25, 201), X)

        def predict(self, X):
            return 0.75 * X[:, 0]

    data = Scenario().generate(np.random.default_rng(0))
    scores, span = score(Steep(), data), np.ptp(data.contrast.X)
    assert scores["effect_bias"] == pytest.approx(0.5)
    assert scores["effect_mse"] == pytest.approx((0.25 * span) ** 2)
    assert scores["effect_width"] == pytest.approx(0.95 * span)
    assert scores["effect_coverage"] == scores["effect_excludes_zero"] == 1
