import arviz
import pandas as pd
import pytest

from mebart import FitWarning
from tests.mebart.small import NOISY, arrays, classifier, frame, regressor


@pytest.mark.filterwarnings("ignore::mebart.FitWarning")
def test_summary_agrees_with_arviz():
    model = regressor(NOISY, n_chains=2, keep_latent=True).fit(*frame())
    summary, data = model.summary(), model.to_arviz()

    r_hat = arviz.rhat(data, var_names=["sigma", "f"])
    assert summary.table.loc["sigma", "r_hat"] == pytest.approx(float(r_hat["sigma"]))
    assert summary.table.loc["sigma", "ess"] == pytest.approx(float(arviz.ess(data)["sigma"]))
    assert summary.table.loc["f, worst row", "r_hat"] == pytest.approx(r_hat["f"].max())
    assert list(summary.acceptance) == ["birth", "death", "change", "latent"]
    assert all(0 < rate < 1 for rate in summary.acceptance.values())
    assert data.posterior["x_latent"].sel(column="age").shape == (2, 40, 80)


@pytest.mark.parametrize("n_draws", [1, 9])
def test_summary_of_a_short_lone_chain(n_draws):
    X, y = frame()
    assert "Moves accepted" in str(classifier(n_draws=n_draws).fit(X, y > 1).summary())


def test_chains_that_disagree_are_reported():
    with pytest.warns(FitWarning, match="chains disagree.*Run them longer") as caught:
        model = regressor(n_chains=4, n_burn=0).fit(*arrays(2000))
    assert model.warnings_ == [str(warning.message) for warning in caught]
    assert caught[0].filename == __file__


def test_rows_in_another_order_than_their_outcomes_are_reported():
    X, y = frame()
    with pytest.warns(FitWarning, match="same index in different orders"):
        regressor().fit(X.sort_values("age"), pd.Series(y))


def test_an_outlier_that_wastes_the_cut_points_is_reported():
    X, y = frame(200)
    X.loc[0, "age"] = 9999
    with pytest.warns(FitWarning, match="column 'age'.*outliers"):
        regressor().fit(X, y)
