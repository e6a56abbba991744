"""Pictures of a fitted model. Each draws on `ax`, or a new figure, and returns the axes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter
from matplotlib.typing import ColorType
from numpy.typing import ArrayLike

from mebart._classifier import MEBARTClassifier
from mebart._inputs import Points, check_level
from mebart._posterior import (
    Fit,
    central_interval,
    in_chunks,
    mean_draws,
    new_y_draws,
    spread_indices,
)
from mebart._regressor import MEBARTRegressor
from mebart._types import TableLike
from mebart.support import plot_text

__all__ = ["plot_curve", "plot_effects", "plot_latent", "plot_trace"]

_BLUE, _ORANGE, _GREY = "#0072B2", "#D55E00", "#666666"
_CURVE_POINTS = 101
_AVERAGED_ROWS = 100
_CURVE_DRAWS = 1000  # at most, where they are averaged over rows


def plot_curve(
    model: MEBARTRegressor | MEBARTClassifier,
    X: TableLike,
    y: ArrayLike | None = None,
    *,
    column: int | str = 0,
    level: float = 0.95,
    bands: bool = True,
    prediction_band: bool = True,
    color: ColorType = _BLUE,
    label: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the mean of y against the true value of one column, over its range in X.

    With several columns this is the partial dependence, averaged over up to 100 rows of X, and
    the prediction band is for a new y at any of those rows. A classifier's curve is the
    probability of `classes_[1]`.

    Parameters
    ----------
    model : MEBARTRegressor or MEBARTClassifier
        A fitted estimator.
    X : DataFrame or array_like of shape (rows, columns)
        Rows with the model's columns, usually the training rows.
    y : array_like of shape (rows,), optional
        The outcomes of those rows. If they are given, the data are drawn too.
    column : int or str, default=0
        The position or name of the column on the horizontal axis.
    level : float, default=0.95
        The probability that the bands hold.
    bands : bool, default=True
        Whether to draw any bands around the curve.
    prediction_band : bool, default=True
        Whether to draw a regressor's band for a new y, as well as the credible band.
    color : color, default="#0072B2"
        The colour of the curve and its bands, in any form that matplotlib takes.
    label : str, optional
        The curve's name in the legend, in place of "Posterior mean".
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import numpy as np
    >>> from mebart import MEBARTRegressor
    >>> from mebart.plots import plot_curve
    >>> rng = np.random.default_rng(0)
    >>> x = rng.normal(0, 1, (100, 1))
    >>> X, y = rng.normal(x, 0.3), rng.normal(np.sin(x[:, 0]), 0.2)
    >>> model = MEBARTRegressor(0.3, n_trees=20, n_chains=1, random_state=0).fit(X, y)
    >>> ax = plot_curve(model, X, y, level=0.9)
    >>> ax.get_legend_handles_labels()[1][1:]
    ['Posterior mean', '90% credible interval', '90% prediction interval']
    """
    check_level(level)
    columns = model._fitted.predictors.columns
    position, values = (
        columns.position(column, "column"),
        model._fitted.predictors.read(X, "noisy", None)[0],
    )
    categories, measured = columns.categories[position], values[:, position]
    if categories:
        grid = np.arange(len(categories), dtype=float)
    else:
        grid = np.linspace(np.nanmin(measured), np.nanmax(measured), _CURVE_POINTS)
    rows = values[spread_indices(len(values), _AVERAGED_ROWS if values.shape[1] > 1 else 1)]
    varied = np.tile(rows, (len(grid), 1))
    varied[:, position] = np.repeat(grid, len(rows))
    fit = model._fitted.few(_CURVE_DRAWS) if len(rows) > 1 else model._fitted
    draws = _along_grid(mean_draws, fit, varied, len(grid)).mean(axis=2)

    ax = _axes(ax)
    if y is not None:
        _draw_data(ax, measured, _outcome(model, y, len(values)))
    spans = [("credible", draws, 0.3)] if bands else []
    if bands and prediction_band and isinstance(model, MEBARTRegressor):
        new_y, each = _along_grid(new_y_draws, fit, varied, len(grid)), np.arange(len(draws))
        spans.append(("prediction", new_y[each, :, each % len(rows)], 0.1))
    style = "o" if categories else "-"
    ax.plot(
        grid, draws.mean(axis=0), style, color=color, label=plot_text(label or "Posterior mean")
    )
    for name, spread, alpha in spans:
        low, high = central_interval(spread, level).T
        look: dict[str, Any] = {
            "color": color,
            "alpha": alpha,
            "label": f"{100 * level:g}% {name} interval",
        }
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


def _along_grid(
    draw: Callable[[Fit, Points], np.ndarray], fit: Fit, varied: np.ndarray, n_points: int
) -> np.ndarray:
    """(draws, grid points, rows)."""
    draws = np.hstack([draw(fit, part) for part in in_chunks(fit, varied, np.zeros(varied.shape))])
    return draws.reshape(len(draws), n_points, -1)


def plot_effects(
    model: MEBARTRegressor | MEBARTClassifier,
    X: TableLike,
    *,
    scale: str = "difference",
    level: float = 0.95,
    ax: Axes | None = None,
) -> Axes:
    """Draw a forest plot of every predictor's effect, beside its uncorrected value.

    Parameters
    ----------
    model : MEBARTRegressor or MEBARTClassifier
        A fitted estimator.
    X : DataFrame or array_like of shape (rows, columns)
        The measured rows to average over.
    scale : {"difference", "slope", "ratio", "odds_ratio"}, default="difference"
        How the mean outcomes are compared, as for the estimators' `effects`.
    level : float, default=0.95
        The probability that each interval holds.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import numpy as np
    >>> from mebart import MEBARTRegressor
    >>> from mebart.plots import plot_effects
    >>> rng = np.random.default_rng(0)
    >>> x = rng.normal(0, 1, (200, 2))
    >>> X, y = rng.normal(x, 0.5), rng.normal(x[:, 0], 1)
    >>> model = MEBARTRegressor(0.5, n_chains=1, random_state=0).fit(X, y)
    >>> plot_effects(model, X).get_xlabel()
    'Difference in the mean of y'
    """
    effects = model.effects(X, scale, level)
    ax, heights, is_ratio = _axes(ax), np.arange(len(effects)), scale.endswith("ratio")
    ax.axvline(float(is_ratio), color=_GREY, linewidth=0.8)
    ax.hlines(heights, effects["lower"], effects["upper"], color=_BLUE, linewidth=2)
    ax.plot(
        effects["estimate"],
        heights,
        "o",
        color=_BLUE,
        label=f"Corrected, with its {100 * level:g}% interval",
    )
    ax.plot(
        effects["uncorrected"],
        heights + 0.2,
        "D",
        color=_ORANGE,
        fillstyle="none",
        label="Uncorrected",
    )

    def describe(value: float | str) -> str:
        return value if isinstance(value, str) else f"{float(f'{value:.3g}'):g}"

    rows = effects[["predictor", "low", "high"]].itertuples(index=False)
    ax.set_yticks(
        heights,
        [plot_text(f"{name}\n{describe(low)} to {describe(high)}") for name, low, high in rows],
    )
    ax.set_ylim(len(effects) - 0.4, -0.6)
    if is_ratio and (effects["lower"] > 0).all():
        ax.set_xscale("log")
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 5, 7)))
        ax.xaxis.set(major_formatter="{x:g}", minor_formatter=NullFormatter())
    outcome = (
        f"probability of {model.classes_[1]}"
        if isinstance(model, MEBARTClassifier)
        else "mean of y"
    )
    titles = {
        "difference": "Difference in the",
        "slope": "Change for each unit in the",
        "ratio": "Ratio of the",
    }
    ax.set_xlabel(plot_text(f"{titles[scale]} {outcome}" if scale in titles else "Odds ratio"))
    ax.legend(fontsize="small", loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    return ax


def plot_latent(
    model: MEBARTRegressor | MEBARTClassifier,
    X: TableLike,
    y: ArrayLike | None = None,
    *,
    column: int | str = 0,
    x_true: ArrayLike | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw one column of the training X, as it was measured and as the model estimates it.

    Parameters
    ----------
    model : MEBARTRegressor or MEBARTClassifier
        A fitted estimator.
    X : DataFrame or array_like of shape (rows, columns)
        The training rows, in the order of the fit.
    y : array_like of shape (rows,), optional
        The training outcomes. If they are given, an arrow at the height of each y runs from
        the measurement to the estimate. Otherwise the estimates are drawn against the
        measurements.
    column : int or str, default=0
        The position or name of a numeric column.
    x_true : array_like of shape (rows,), optional
        The column's true values, to mark where a simulation knows them.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import numpy as np
    >>> from mebart import MEBARTRegressor
    >>> from mebart.plots import plot_latent
    >>> rng = np.random.default_rng(0)
    >>> x = rng.normal(0, 1, (100, 1))
    >>> X, y = rng.normal(x, 0.3), rng.normal(np.sin(x[:, 0]), 0.2)
    >>> model = MEBARTRegressor(0.3, n_trees=20, n_chains=1, random_state=0).fit(X, y)
    >>> ax = plot_latent(model, X, x_true=x)
    >>> ax.get_ylabel()
    'x0, estimated true value'
    """
    columns = model._fitted.predictors.columns
    position = columns.position(column, "column")
    if columns.categories[position]:
        raise ValueError(f"{columns.label(position)} is categorical, so it has no latent values.")
    measured = model._fitted.predictors.read(X, "noisy", None)[0][:, position]
    estimated = model.x_latent_mean_[:, position]
    if len(measured) != len(estimated):
        raise ValueError(f"X must be the {len(estimated)} training rows, but has {len(measured)}.")
    name = plot_text(columns.name(position))

    ax = _axes(ax)
    if y is None:
        truth: tuple[Any, Any] = (measured, x_true)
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
    model: MEBARTRegressor | MEBARTClassifier,
    *,
    quantity: str | None = None,
    color: ColorType | None = None,
    label: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw each chain's path, to show whether the chains have settled and agree.

    Parameters
    ----------
    model : MEBARTRegressor or MEBARTClassifier
        A fitted estimator.
    quantity : {"sigma", "leaf_sd", "f"}, optional
        What to follow: the residual standard deviation, with its burn-in; the leaves' standard
        deviation, if it was learned; or the function at the first training row. The default is
        the first of these that the model has.
    color : color, optional
        One colour for all chains, in any form that matplotlib takes. By default they differ.
    label : str, optional
        One name in the legend for all chains. By default they are numbered.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import numpy as np
    >>> from mebart import MEBARTRegressor
    >>> from mebart.plots import plot_trace
    >>> rng = np.random.default_rng(0)
    >>> x = rng.normal(0, 1, (100, 1))
    >>> X, y = rng.normal(x, 0.3), rng.normal(np.sin(x[:, 0]), 0.2)
    >>> model = MEBARTRegressor(0.3, n_trees=20, n_chains=1, random_state=0).fit(X, y)
    >>> ax = plot_trace(model, quantity="f")
    >>> ax.get_ylabel()
    'f at the first row'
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


def _outcome(model: MEBARTRegressor | MEBARTClassifier, y: Any, n_rows: int) -> np.ndarray:
    values = np.ravel(y)
    if len(values) != n_rows:
        raise ValueError(f"X has {n_rows} rows, but y has {len(values)}.")
    classes = model._fitted.classes
    return (values == classes[1] if len(classes) else values).astype(float)


def _outcome_name(model: MEBARTRegressor | MEBARTClassifier, y: Any) -> str:
    name = y.name if isinstance(y, pd.Series) and y.name is not None else "y"
    classes = model._fitted.classes
    return plot_text(f"Probability that {name} is {classes[1]}" if len(classes) else name)
