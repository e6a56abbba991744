import numpy as np
import pytest

from analysis.figures import illustrations
from mebart import MEBARTRegressor
from scenarios import indicator, indicator_2d


def fitted(scenario):
    data = scenario.generate(np.random.default_rng(0))
    settings = {"n_trees": 20, "n_burn": 50, "n_draws": 50, "n_chains": 1, "residuals": "normal"}
    models = {
        name: MEBARTRegressor(sd, **settings, random_state=0).fit(data.train.X, data.train.y)
        for name, sd in (("bart", 0), ("mebart", 0.1))
    }
    return models, data, scenario


pytestmark = pytest.mark.filterwarnings("ignore::mebart.FitWarning")


def test_each_panel_of_the_bands_shows_its_own_method():
    models, *rest = fitted(indicator.Scenario())
    for ax in illustrations.plot_credible_bands(models, *rest).axes:
        x, y = next(line for line in ax.lines if line.get_label() == "Posterior mean").get_data()
        expected = models[ax.get_title().lower()].predict(x[:, None], inputs="exact")
        assert y == pytest.approx(expected, abs=1e-5)


def test_the_two_panels_of_arrows_show_every_row_once():
    models, data, scenario = fitted(indicator.Scenario())
    limits = [ax.get_ylim() for ax in illustrations.plot_latent_x(models, data, scenario).axes]
    assert all(sum(low < y < high for low, high in limits) == 1 for y in data.train.y)


def test_the_trace_shows_the_true_sigma():
    lines = illustrations.plot_sigma_trace(*fitted(indicator.Scenario(sigma=0.3))).axes[0].lines
    assert {line.get_label(): line.get_ydata()[0] for line in lines}["True σ"] == 0.3


def test_the_contours_share_one_scale():
    axes = illustrations.plot_contours(*fitted(indicator_2d.Scenario())).axes[:3]
    assert len({tuple(ax.collections[0].levels) for ax in axes}) == 1
