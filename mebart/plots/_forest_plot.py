"""Every predictor's effect."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from mebart._classifier import MEBARTClassifier
from mebart._regressor import MEBARTRegressor
from mebart._types import TableLike
from mebart.support import plot_text

from ._look import BLUE, GREY, ORANGE, axes_or_new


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
    ax, heights, is_ratio = axes_or_new(ax), np.arange(len(effects)), scale.endswith("ratio")
    ax.axvline(float(is_ratio), color=GREY, linewidth=0.8)
    ax.hlines(heights, effects["lower"], effects["upper"], color=BLUE, linewidth=2)
    ax.plot(
        effects["estimate"],
        heights,
        "o",
        color=BLUE,
        label=f"Corrected, with its {100 * level:g}% interval",
    )
    ax.plot(
        effects["uncorrected"],
        heights + 0.2,
        "D",
        color=ORANGE,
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
