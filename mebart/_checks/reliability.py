"""What a fit learned about its measurements, for the summary."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from mebart._posterior import Fit
from mebart.measurement import UNVARIED, Kind

_UNVARIED = np.array([UNVARIED])


def measurement_table(fit: Fit) -> pd.DataFrame:
    """A row for each estimate of each noisy predictor. Its `sd` is that over the priors' draws."""
    rows = [
        (predictor, quantity, draws[0], draws[1:].std() if len(draws) > 2 else np.nan)
        for predictor, quantity, draws in _estimates(fit)
    ]
    table = pd.DataFrame(rows, columns=["predictor", "quantity", "estimate", "sd"])
    return table.set_index(["predictor", "quantity"])


def _estimates(fit: Fit) -> Iterator[tuple[str, str, np.ndarray]]:
    """Each is followed by its draws."""
    predictors, priors = fit.predictors, fit.population.priors
    features, instruments = predictors.features, predictors.instruments
    for feature, position in enumerate(features.source):
        if not (predictors.error_sd[position] > 0 and features.n_cuts[feature]):
            continue
        kind = (instruments and instruments.kinds[position]) or Kind()
        drawn = (
            _UNVARIED.repeat(len(priors), 0) if priors.varied is None else priors.varied[:, feature]
        )
        varied = np.vstack([_UNVARIED, drawn])
        origin, unit = features.origin[feature], features.unit[feature]
        varied[:, 0] = unit * varied[:, 0] + origin * (1 - varied[:, 1])  # to the user's units
        mean = origin + unit * np.append(predictors.prior.mean[feature], priors.mean[:, feature])
        variances = (
            predictors.prior.covariance[feature, feature],
            priors.covariance[:, feature, feature],
        )
        error_sd = predictors.error_sd[position] * varied[:, 2]

        found = kind.estimates(instruments.learned[position], varied) if instruments else {}
        found["reliability"] = kind.true_share(mean, unit**2 * np.append(*variances), error_sd)
        for quantity, draws in found.items():
            yield predictors.columns.name(position), quantity, draws
