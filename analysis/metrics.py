"""The one scorer. A metric is left out where the method or the data set lacks what it needs."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from scenarios import Dataset, Probes, Sample

COVERAGE_LEVEL = 0.95
# A forest can predict 0 or 1, and one miss would then make its log loss infinite.
LEAST_PROBABILITY = 1e-6

# Only the scorer may fill these, or a method could grade itself.
METRICS = (
    *("mse", "mse_integrated", "mse_true_x", "curve_mse", "ise", "roughness", "error_roughness"),
    *("log_loss", "brier", "probability_rmse", "coverage", "crps", "fit_seconds"),
    *("x_rmse", "x_rmse_scaled", "x_rmse_measured", "x_rmse_measured_scaled"),
    *("sigma_mean", "sigma_autocorrelation", "sigma_crps"),
    *("y_coverage", "y_coverage_low", "y_coverage_high", "band_width"),
    *("effect_bias", "effect_mse", "effect_width", "effect_coverage", "effect_excludes_zero"),
)

Scores = Iterator[tuple[str, float]]


def score(model: Any, data: Dataset) -> dict[str, float]:
    """Every metric that applies to a fitted method. Raises if its output is not all numbers."""
    scores = {
        name: float(value)
        for group in (
            _point_scores,
            _latent_scores,
            _draw_scores,
            _interval_scores,
            _effect_scores,
            _diagnostics,
        )
        for name, value in group(model, data)
    }
    for name, value in scores.items():
        _checked(name, value)
    return scores


def _point_scores(model: Any, data: Dataset) -> Scores:
    test, grid, probes = data.test, data.grid, data.probes
    # One call for all points, since a forest's cost is mostly per call.
    points = [test.X, test.X_true, grid.X if grid else None, probes.X if probes else None]
    stacked = _ask(model, "predict", np.vstack([X for X in points if X is not None]))
    ends = np.cumsum([0 if X is None else len(X) for X in points])
    at_measured, at_true, at_grid, at_probes = np.split(stacked, ends[:-1])

    yield "mse", _mean_square(at_measured - test.y)
    forecast = at_measured
    if hasattr(model, "predict_noisy"):
        forecast = _ask(model, "predict_noisy", test.X)
        yield "mse_integrated", _mean_square(forecast - test.y)
    if test.X_true is not None:
        yield "mse_true_x", _mean_square(at_true - test.y)
    if truth := _probes(data):
        yield "curve_mse", _mean_square((at_probes if probes else at_true) - truth.f)
    if grid is not None:
        yield "ise", np.sum((at_grid - grid.f) ** 2) * grid.cell_width
        yield "roughness", roughness(at_grid)
        yield "error_roughness", roughness(at_grid - grid.f)
    if data.binary:
        yield from _binary_scores(forecast, at_true, test)


def roughness(curve: np.ndarray) -> float:
    """The total variation: all the ups and downs of a curve, added up."""
    return float(np.abs(np.diff(curve)).sum())


def _binary_scores(forecast: np.ndarray, at_true: np.ndarray, test: Sample) -> Scores:
    of_outcome = np.where(test.y == 1, forecast, 1 - forecast)
    yield "log_loss", -np.mean(np.log(of_outcome.clip(LEAST_PROBABILITY, 1)))
    yield "brier", _mean_square(forecast - test.y)
    if test.X_true is not None and test.f is not None:
        yield "probability_rmse", np.sqrt(_mean_square(at_true - test.f))


def _latent_scores(model: Any, data: Dataset) -> Scores:
    estimate, truth = getattr(model, "x_latent_mean", None), data.train.X_true
    if estimate is None or truth is None:
        return
    estimate = _checked("x_latent_mean", estimate, truth.shape)
    for name, X in (("x_rmse", estimate), ("x_rmse_measured", data.train.X)):
        rmse = np.sqrt(_mean_square(X - truth))
        yield name, rmse
        if data.true_error_sd:
            yield f"{name}_scaled", rmse / data.true_error_sd


def _draw_scores(model: Any, data: Dataset) -> Scores:
    if hasattr(model, "predict_draws") and (truth := _probes(data)):
        X, f = truth.X, truth.f
        draws = model.predict_draws(X.copy())
        draws = _checked("predict_draws", draws, (len(draws), len(X)))
        tail = (1 - COVERAGE_LEVEL) / 2
        low, high = np.quantile(draws, [tail, 1 - tail], axis=0)
        yield "coverage", np.mean((low <= f) & (f <= high))
        yield "band_width", np.mean(high - low)
        yield "crps", _crps(f, draws.T)
    if getattr(model, "sigma_draws", None) is not None:
        sigma_draws = _checked("sigma_draws", model.sigma_draws).ravel()
        yield "sigma_mean", sigma_draws.mean()
        if np.ptp(sigma_draws) > 0:
            centred = sigma_draws - sigma_draws.mean()
            yield "sigma_autocorrelation", centred[1:] @ centred[:-1] / (centred @ centred)
        if data.sigma is not None:
            yield "sigma_crps", _crps(data.sigma, sigma_draws)


def _interval_scores(model: Any, data: Dataset) -> Scores:
    X, y = data.test.X, data.test.y
    if data.binary or getattr(model, "predict_new_y", None) is None:
        return
    low, high = _checked("predict_new_y", model.predict_new_y(X.copy()), (len(X), 2)).T
    covered = ((low <= y) & (y <= high))[np.argsort(X[:, 0])]
    yield "y_coverage", covered.mean()
    if third := len(X) // 3:
        yield "y_coverage_low", covered[:third].mean()
        yield "y_coverage_high", covered[-third:].mean()


def _effect_scores(model: Any, data: Dataset) -> Scores:
    if data.contrast is None:
        return
    X, [truth] = data.contrast.X, np.diff(data.contrast.f)
    [error] = np.diff(_ask(model, "predict", X)) - truth
    yield "effect_mse", error**2
    if truth:
        yield "effect_bias", error / truth
    if hasattr(model, "predict_draws"):
        draws = model.predict_draws(X.copy())
        draws = np.diff(_checked("predict_draws", draws, (len(draws), 2)))
        low, high = np.quantile(draws, [(1 - COVERAGE_LEVEL) / 2, (1 + COVERAGE_LEVEL) / 2])
        yield "effect_width", high - low
        yield "effect_coverage", low <= truth <= high
        yield "effect_excludes_zero", not low <= 0 <= high


def _probes(data: Dataset) -> Probes | None:
    X, f = data.test.X_true, data.test.f
    return data.probes or (None if X is None or f is None else Probes(X, f))


def _diagnostics(model: Any, data: Dataset) -> Scores:
    for name, value in getattr(model, "diagnostics", {}).items():
        yield f"diagnostics.{name}" if name in METRICS else name, value


def _crps(truth: np.ndarray | float, draws: np.ndarray) -> float:
    # Importing it compiles for a second, which methods without draws need not wait for.
    from properscoring import crps_ensemble

    return np.mean(crps_ensemble(truth, draws))


def _mean_square(errors: np.ndarray) -> float:
    return float(np.mean(errors**2))


def _ask(model: Any, question: str, X: np.ndarray) -> np.ndarray:
    return _checked(question, getattr(model, question)(X.copy()), (len(X),))


def _checked(source: str, values: Any, shape: tuple[int, ...] | None = None) -> np.ndarray:
    """A wrong shape would broadcast, and CRPS would skip NaN draws, both without a word."""
    array = np.asarray(values, dtype=float)
    if shape is not None and array.shape != shape:
        raise ValueError(f"{source} gave the shape {array.shape}, not {shape}")
    if not np.isfinite(array).all():
        raise ValueError(f"{source} gave NaN or infinity")
    return array
