"""A random forest, set up like R's randomForest for regression."""

from typing import Any

from sklearn import config_context
from sklearn.ensemble import RandomForestRegressor

from competitors import ScikitMethod, Training


class Method(ScikitMethod):
    """Takes the parameters of `RandomForestRegressor`. On 0/1 outcomes it estimates P(y = 1)."""

    def __init__(self, **params: Any) -> None:
        self.params = {"n_estimators": 200, "min_samples_split": 4, **params}
        super().__init__(RandomForestRegressor(**self.params))

    def fit(self, data: Training, seed: int) -> None:
        if "max_features" not in self.params:
            self.estimator.set_params(max_features=max(1, data.X.shape[1] // 3))
        # The forest's parameters are checked already; doing so again for each tree is slow.
        with config_context(skip_parameter_validation=True):
            super().fit(data, seed)
