"""Pictures of a fitted model. Each function draws on `ax`, or a new figure, and returns it."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from mebart._estimator import BaseMEBART
from mebart._inputs import as_table, check_level
from mebart._posterior import spread_indices
from mebart._regressor import MEBARTRegressor
from mebart.support import plot_text

__all__ = ["plot_curve", "plot_latent", "plot_trace"]

_BLUE, _ORANGE, _GREY = "#0072B2", "#D55E00", "#666666"
_CURVE_POINTS = 101
_AVERAGED_ROWS = 100


def plot_curve(
    model: BaseMEBART,
    X: Any,
    y: Any = None,
    *,
    column: int | str = 0,
    level: float = 0.95,
    bands: bool = True,
    prediction_band: bool = True,
    color: Any = _BLUE,
    label: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """The mean of y against the true value of `column`, over its range in X.

    With several columns this is the partial dependence, averaged over up to 100 rows of X, and the
    prediction band is for a new y at any of those rows. If `y` is given, the data are drawn too.
    """
    check_level(level)
    columns = model._fitted.predictors.columns
    position, values = columns.position(column, "column"), columns.encode(as_table(X))
    categories, measured = columns.categories[position], values[:, position]
    if categories:
        grid = np.arange(len(categories), dtype=float)
    else:
        grid = np.linspace(np.nanmin(measured), np.nanmax(measured), _CURVE_POINTS)
    draws, at_one_row = _partial_dependence(model, values, position, grid)

    ax = _axes(ax)
    if y is not None:
        _draw_data(ax, measured, _outcome(model, y, len(values)))
    spans = [("credible", draws, 0.3)] if bands else []
    if bands and prediction_band and isinstance(model, MEBARTRegressor):
        spans.append(("prediction", at_one_row + model._residual_draws()[:, None], 0.1))
    style = "o" if categories else "-"
    ax.plot(
        grid, draws.mean(axis=0), style, color=color, label=plot_text(label or "Posterior mean")
    )
    for name, spread, alpha in spans:
        low, high = np.quantile(spread, [(1 - level) / 2, (1 + level) / 2], axis=0)
        look = {"color": color, "alpha": alpha, "label": f"{100 * level:g}% {name} interval"}
        if categories:
            ax.vlines(grid, low, high, linewidth=10, **look)
        else:
            ax.fill_between(grid, low, high, linewidth=0, **look)
    if categories:
        ax.set_xticks(grid, [plot_text(name) for name in categories])
        ax.set_xlim(-0.5, len(grid) - 0.5)
        ax.margins(y=0.25)  # the legend does not steer clear of bars
    ax.set_xlabel(plot_text(columns.name(position)))
    if y is not None or not ax.get_ylabel():
        ax.set_ylabel(_outcome_name(model, y))
    ax.legend(fontsize="small")
    return ax


def _partial_dependence(
    model: BaseMEBART, values: np.ndarray, position: int, grid: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Draws along the grid: averaged over the rows, and at one row each, taken in turn."""
    rows = values[spread_indices(len(values), _AVERAGED_ROWS if values.shape[1] > 1 else 1)]
    varied = np.tile(rows, (len(grid), 1))
    varied[:, position] = np.repeat(grid, len(rows))
    n_draws, done = len(model._fitted.posterior.forests), 0
    total, at_one_row = np.zeros((2, n_draws, len(grid)))
    for chunk in model._chunks(varied, np.zeros(varied.shape)):
        grid_point, row = np.divmod(done + np.arange(chunk.n_rows), len(rows))
        draws, belongs = model._mean_draws(chunk), np.eye(len(grid))[grid_point]
        total += draws @ belongs
        at_one_row += draws * (np.arange(n_draws)[:, None] % len(rows) == row) @ belongs
        done += chunk.n_rows
    return total / len(rows), at_one_row


def plot_latent(
    model: BaseMEBART,
    X: Any,
    y: Any = None,
    *,
    column: int | str = 0,
    x_true: Any = None,
    ax: Axes | None = None,
) -> Axes:
    """The training X as measured and as estimated: against each other, or as arrows against `y`.

    `x_true` holds the column's true values, where a simulation knows them.
    """
    columns = model._fitted.predictors.columns
    position = columns.position(column, "column")
    if columns.categories[position]:
        raise ValueError(f"{columns.label(position)} is categorical, so it has no latent values.")
    measured, estimated = (
        columns.encode(as_table(X))[:, position],
        model.x_latent_mean_[:, position],
    )
    if len(measured) != len(estimated):
        raise ValueError(f"X must be the {len(estimated)} training rows, but has {len(measured)}.")
    name = plot_text(columns.name(position))

    ax = _axes(ax)
    if y is None:
        truth = (measured, x_true)
        sd = model.x_latent_sd_[:, position]
        ax.axline((estimated.mean(),) * 2, slope=1, color=_GREY, linewidth=0.8, label="No change")
        ax.vlines(measured, estimated - sd, estimated + sd, color=_BLUE, alpha=0.15, linewidth=1)
        ax.plot(measured, estimated, ".", color=_BLUE, markersize=4, label="Estimate ± 1 sd")
        ax.set(xlabel=f"{name}, measured", ylabel=f"{name}, estimated true value")
    else:
        height = _outcome(model, y, len(measured))
        truth = (x_true, height)
        arrows: dict[str, Any] = {
            "angles": "xy",
            "scale_units": "xy",
            "scale": 1,
            "width": 0.003,
            "minlength": 0,
        }
        ax.quiver(measured, height, estimated - measured, 0 * height, color=_GREY, **arrows)
        ax.plot(measured, height, "o", color=_GREY, fillstyle="none", ms=4, label="Measured")
        ax.plot(estimated, height, "o", color=_BLUE, ms=4, label="Estimated")
        ax.set(xlabel=name, ylabel=_outcome_name(model, y))
    if x_true is not None:
        ax.plot(*map(np.ravel, truth), "x", color=_ORANGE, markersize=4, label="True")
    ax.legend(fontsize="small")
    return ax


def plot_trace(
    model: BaseMEBART,
    *,
    quantity: str | None = None,
    color: Any = None,
    label: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Each chain's path of "sigma" (burn-in included), "leaf_sd", or "f" at the first row.

    The default is the first of these that the model has.
    """
    traces = model._scalar_draws() | {"f": model._fitted.monitored()[..., 0]}
    quantity = quantity or next(iter(traces))
    if quantity not in traces:
        raise ValueError(f"quantity must be one of {list(traces)} here, not {quantity!r}.")
    draws = traces[quantity]
    n_burn = model._fitted.posterior.sigma_burn_in.shape[1]
    sweeps = n_burn + model._fitted.posterior.thin * np.arange(1, draws.shape[1] + 1)

    ax = _axes(ax)
    if quantity == "sigma" and n_burn:
        draws = np.hstack([model.sigma_burn_in_, draws])
        sweeps = np.concatenate([np.arange(1, n_burn + 1), sweeps])
        ax.axvline(n_burn, color=_GREY, linestyle=":", linewidth=1)
    for chain, path in enumerate(draws):
        name = f"Chain {chain + 1}" if label is None else plot_text(label) * (chain == 0)
        ax.plot(sweeps, path, color=color, linewidth=0.6, alpha=0.85, label=name)
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    names = {"sigma": "Residual sd, σ", "leaf_sd": "Leaf sd", "f": "f at the first row"}
    ax.set(xlabel="Sweep", ylabel=names[quantity])
    for line in ax.legend(fontsize="small").get_lines():
        line.set_linewidth(2)
    return ax


def _axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot  # which starts a GUI backend, so only when asked for a figure

    return pyplot.subplots(layout="constrained")[1]


def _draw_data(ax: Axes, x: np.ndarray, y: np.ndarray) -> None:
    alpha = float(np.clip(10 / np.sqrt(len(x)), 0.1, 0.6))
    ax.plot(x, y, ".", color=_GREY, alpha=alpha, ms=5, markeredgewidth=0, label="Data, as measured")


def _outcome(model: BaseMEBART, y: Any, n_rows: int) -> np.ndarray:
    values = np.ravel(y)
    if len(values) != n_rows:
        raise ValueError(f"X has {n_rows} rows, but y has {len(values)}.")
    classes = model._fitted.classes
    return (values == classes[1] if len(classes) else values).astype(float)


def _outcome_name(model: BaseMEBART, y: Any) -> str:
    name = y.name if isinstance(y, pd.Series) and y.name is not None else "y"
    classes = model._fitted.classes
    return plot_text(f"Probability that {name} is {classes[1]}" if len(classes) else name)
