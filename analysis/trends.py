"""Figures of how scores and times change from one setting to the next."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from analysis.catalogue import LOSSES, fill_integrated, title
from analysis.comparisons import margin
from analysis.metrics import COVERAGE_LEVEL
from analysis.style import NOMINAL, PAGE_WIDTH, method_colours, set_scale, share_legend
from mebart._text import plot_text

MARKERS = "osD^vP<X>"
MAX_COLUMNS = 4
DODGE = 0.36  # of the distance between two levels


def plot_sweep(
    summary: pd.DataFrame,
    levels: Mapping[str, str | float],
    metrics: Sequence[str],
    methods: Mapping[str, str],
    axis_label: str,
) -> Figure:
    """A panel for each metric. `levels` places scenarios along the axis; numbers are joined up."""
    summary = fill_integrated(summary[summary["scenario"].isin(list(levels))])
    n_columns = min(len(metrics), MAX_COLUMNS)
    n_rows = math.ceil(len(metrics) / n_columns)
    figure = Figure((PAGE_WIDTH, 0.6 + 1.9 * n_rows), layout="constrained")
    for place, metric in enumerate(metrics, start=1):
        ax = figure.add_subplot(n_rows, n_columns, place)
        _draw_metric(ax, summary[summary["metric"] == metric], metric, levels, methods)
    figure.supxlabel(plot_text(axis_label), fontsize="medium")
    share_legend(figure, figure.axes[0])
    return figure


def plot_runtime(times: pd.DataFrame, methods: Mapping[str, str]) -> Figure:
    """The median time of a fit against the number of rows, with bars over the range of repeats."""
    figure = Figure((0.62 * PAGE_WIDTH, 2.8), layout="constrained")
    ax = figure.add_subplot()
    for method, look in _looks(methods):
        seconds = times[times["method"] == method].groupby("n")["fit_seconds"]
        median = seconds.median()
        reach = [median - seconds.min(), seconds.max() - median]
        ax.errorbar(median.index, median, reach, **look)
    ax.set(xscale="log", xlabel="Training rows, n", ylabel="Seconds per fit")
    if len(times):
        set_scale(ax, "y", times["fit_seconds"].to_numpy(), log=True)
        sizes = times["n"].unique()
        ax.set_xticks(sizes, [f"{n:,}" for n in sizes])
    ax.xaxis.set_minor_locator(NullLocator())
    ax.grid(axis="y", color="0.9", linewidth=0.5)
    figure.legend(loc="outside right center", frameon=False)
    return figure


def _draw_metric(
    ax: Axes,
    rows: pd.DataFrame,
    metric: str,
    levels: Mapping[str, str | float],
    methods: Mapping[str, str],
) -> None:
    ordered = not any(isinstance(level, str) for level in levels.values())
    positions = np.arange(len(levels))
    for place, (method, look) in enumerate(_looks(methods)):
        own = rows[rows["method"] == method].set_index("scenario").reindex(list(levels))
        shift = DODGE * ((place + 0.5) / len(methods) - 0.5)
        reach = margin(own["mcse"], own["n_ok"])
        ax.errorbar(positions + shift, own["mean"], reach, ls="-" if ordered else "", **look)
    if metric == "coverage":
        ax.axhline(COVERAGE_LEVEL, **NOMINAL)
        ax.set_ylim(top=1.01)
    elif metric in LOSSES:
        ax.set_ylim(bottom=0)
    ticks = [f"{level:,g}" if ordered else plot_text(level) for level in levels.values()]
    ax.set_xticks(positions, [tick.replace(" ", "\n") for tick in ticks])
    ax.set(title=plot_text(title(metric)), xlim=(-0.5, len(levels) - 0.5))
    ax.grid(axis="y", color="0.9", linewidth=0.5)


def _looks(methods: Mapping[str, str]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Markers differ as well as colours, for those who print in grey."""
    for (method, colour), marker in zip(method_colours(methods).items(), cycle(MARKERS)):
        look = {"color": colour, "marker": marker, "label": plot_text(methods[method])}
        yield method, look | {"markersize": 3.2, "linewidth": 0.9, "elinewidth": 0.7}
