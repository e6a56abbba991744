"""The figure of a case study: each model's curve and bands."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from analysis.figures.style import FIXED_COLOURS, PAGE_WIDTH, share_legend
from mebart import MEBARTRegressor
from mebart.plots import plot_curve
from mebart.support import plot_text


def plot_case(
    models: Mapping[str, MEBARTRegressor],
    labels: Mapping[str, str],
    rows: pd.DataFrame,
    axis_labels: tuple[str, str],
    show_points: bool,
) -> Figure:
    figure = Figure((PAGE_WIDTH, 2.9), layout="constrained")
    axes = figure.subplots(1, len(models), sharey=True)
    X, y = rows[["x"]].to_numpy(), rows["y"] if show_points else None
    for ax, (name, model) in zip(axes, models.items(), strict=True):
        plot_curve(model, X, y, color=FIXED_COLOURS[name], ax=ax)
        for line in ax.lines:
            line.set_markersize(3)  # or the points hide the bands
        ax.set(title=labels[name], xlabel=plot_text(axis_labels[0]), ylabel="")
    axes[0].set_ylabel(plot_text(axis_labels[1]))
    share_legend(figure, axes[0], neutral=True)
    return figure
