from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest

from competitors import Training
from competitors._stan import CmdStan, Settings, Stanli
from competitors.blrme import PROGRAM, Method

LATENT_PROGRAM = Path(__file__).with_name("data") / "blrme_latent.stan"
ERROR_SD = np.array([0.5, 0.3])


def standardised(values):
    return (values - values.mean(axis=0)) / values.std(axis=0)


rng = np.random.default_rng(0)
X_TRUE = rng.normal(size=(60, 2))
W = standardised(rng.normal(X_TRUE, ERROR_SD))
Y = standardised(X_TRUE @ [1, -0.5] + rng.normal(0, 1.2, 60))


def fitted(engine="stanli", data=None):
    model = Method(engine, n_chains=4, n_draws=2000)
    model.fit(data or Training(W, Y, ERROR_SD), seed=1)
    return model


def parameters(model):
    return np.column_stack([model.intercept, model.slopes, model.sigma_draws, model.x_mean])


def assert_same_posterior(draws, others):
    """With over 2,000 effective draws each, 0.13 sd and 10% are four standard errors or more."""
    assert (np.abs(draws.mean(axis=0) - others.mean(axis=0)) < 0.13 * others.std(axis=0)).all()
    np.testing.assert_allclose(draws.std(axis=0), others.std(axis=0), rtol=0.1)


def test_integrating_x_out_leaves_the_posterior_of_the_explicit_model():
    model = fitted()
    names = ("intercept", "slopes", "sigma", "x_mean", "x")
    data = {"n": 60, "p": 2, "w": W, "y": Y, "error_sd": ERROR_SD}
    posterior = Stanli(LATENT_PROGRAM).sample(data, names, Settings(4, 500, 2000, 0.9), seed=2)
    *explicit, x = (np.concatenate(posterior.draws[name]) for name in names)
    assert_same_posterior(parameters(model), np.column_stack(explicit))
    assert (np.abs(model.x_latent_mean - x.mean(axis=0)) < 0.1 * x.std(axis=0)).all()
    assert model.diagnostics["divergences"] == 0
    assert 0.999 < model.diagnostics["r_hat"] < 1.01


def test_results_are_in_the_units_of_the_data():
    scale = np.array([100, 0.01])
    model, moved = fitted(), fitted(data=Training(5 + W * scale, 7 + 3 * Y, ERROR_SD * scale))
    np.testing.assert_allclose((moved.x_latent_mean - 5) / scale, model.x_latent_mean, atol=0.03)
    np.testing.assert_allclose((moved.predict(5 + W * scale) - 7) / 3, model.predict(W), atol=0.03)
    assert moved.sigma_draws.mean() == pytest.approx(3 * model.sigma_draws.mean(), rel=0.02)


def test_noisy_inputs_are_predicted_as_least_squares_would():
    design = np.column_stack([np.ones(60), W])
    least_squares = design @ np.linalg.lstsq(design, Y)[0]
    np.testing.assert_allclose(fitted().predict_noisy(W), least_squares, atol=0.03)


def test_a_missing_cmdstan_says_how_to_install_it(monkeypatch, tmp_path):
    monkeypatch.setenv("CMDSTAN", str(tmp_path / "absent"))
    with pytest.raises(ValueError, match="install_cmdstan"):
        Method("cmdstan")


@pytest.mark.system
def test_the_engines_agree_after_two_processes_compile_at_once(monkeypatch, tmp_path):
    try:
        engine = CmdStan(PROGRAM)
    except ValueError as error:
        pytest.skip(str(error))
    cache = tmp_path / "caché here"
    monkeypatch.setenv("MEBART_CACHE_DIR", str(cache))
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        for compiling in [pool.submit(engine.prepare) for _ in range(2)]:
            compiling.result()
    assert len(list(cache.glob("stan/blrme-*"))) == 1

    compiled, interpreted = fitted("cmdstan"), fitted("stanli")
    assert_same_posterior(parameters(compiled), parameters(interpreted))
    np.testing.assert_allclose(compiled.x_latent_mean, interpreted.x_latent_mean, atol=0.03)
    assert compiled.diagnostics == pytest.approx(interpreted.diagnostics, abs=0.01)
