import numpy as np
from sklearn.ensemble import ExtraTreesRegressor
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

from competitors import ScikitMethod, Training, rf

X = np.random.default_rng(0).normal(size=(30, 7))
DATA = Training(X, (X[:, 0] > 0).astype(float), np.zeros(7))


def fitted(method, seed=5):
    method.fit(DATA, seed)
    return method


def test_the_seed_reaches_nested_estimators_but_yields_to_the_users():
    nested = fitted(ScikitMethod(make_pipeline(ExtraTreesRegressor(2))))
    assert nested.estimator[-1].random_state == 5
    assert fitted(ScikitMethod(ExtraTreesRegressor(2, random_state=9))).estimator.random_state == 9


def test_a_classifier_predicts_a_probability():
    expected = LogisticRegression().fit(X, DATA.y).predict_proba(X)[:, 1]
    np.testing.assert_allclose(fitted(ScikitMethod(LogisticRegression())).predict(X), expected)


def test_the_forest_tries_a_third_of_the_columns_unless_told_otherwise():
    assert fitted(rf.Method(n_estimators=2)).estimator.max_features == 2
    assert fitted(rf.Method(n_estimators=2, max_features=7)).estimator.max_features == 7
