import sys

import numpy as np
import pytest
from sklearn.ensemble import RandomForestRegressor

from competitors import Training, _forest, rf

RNG = np.random.default_rng(0)
X, NEW = RNG.normal(size=(2, 80, 7)).round(1)  # with ties
Y = X[:, 0] + RNG.normal(size=80)


def grown_like_scikit_learns(X=X, y=Y, **params):
    method = rf.Method(n_estimators=8, **params)
    method.fit(Training(X, y, np.zeros(7)), seed=5)
    usual = {"min_samples_split": 4, "max_features": 2, "random_state": 5}
    plain = RandomForestRegressor(8, **usual | params).fit(X, y)
    np.testing.assert_array_equal(method.predict(NEW), plain.predict(NEW))
    return method.forest


@pytest.mark.parametrize("y", [Y, Y > 0])
@pytest.mark.parametrize(
    "params",
    [{}, {"max_depth": 3, "random_state": 9}, {"min_samples_leaf": 5}, {"max_features": 7}],
)
def test_the_bare_forest_is_scikit_learns_bit_for_bit(params, y):
    assert isinstance(grown_like_scikit_learns(y=y, **params), _forest.BareForest)


@pytest.mark.parametrize(
    "params",
    [
        {"max_features": 1.0},
        {"max_features": "sqrt"},
        {"min_samples_leaf": 0.1},
        {"bootstrap": False},
        {"max_samples": 30},
        {"ccp_alpha": 0.05},
        {"criterion": "absolute_error"},
        {"monotonic_cst": np.array([1, 0, 0, 0, 0, 0, 0])},
    ],
)
def test_other_parameters_take_effect(params):
    assert isinstance(grown_like_scikit_learns(**params), RandomForestRegressor)


def test_missing_values_are_left_to_scikit_learn():
    assert isinstance(grown_like_scikit_learns(np.where(X > 1, np.nan, X)), RandomForestRegressor)


@pytest.mark.parametrize("change", ["gone", "different"])
def test_a_changed_tree_builder_is_not_used(change, monkeypatch):
    monkeypatch.setattr(_forest, "builder_agrees", _forest.builder_agrees.__wrapped__)
    if change == "gone":
        monkeypatch.setitem(sys.modules, "sklearn.tree._splitter", None)
    else:
        monkeypatch.setattr(_forest, "LARGEST_INT", 1000)
    assert isinstance(grown_like_scikit_learns(), RandomForestRegressor)


def test_too_few_columns_are_refused():
    with pytest.raises(ValueError, match="7 columns"):
        grown_like_scikit_learns().predict(NEW[:, :3])
