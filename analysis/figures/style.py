"""One look for all figures, and one colour for each method."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import cycle
from pathlib import Path
from typing import Any, Literal

import matplotlib
import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgba
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from mebart.support import atomic_path, plot_text

PAGE_WIDTH = 7.2  # inches: two journal columns
INK = "0.15"
NOMINAL: dict[str, Any] = {"color": INK, "linestyle": (0, (1, 1.5)), "linewidth": 0.9}

# Okabe and Ito's palette, then Paul Tol's muted one; both are safe for colour-blind readers.
FIXED_COLOURS = {
    "mebart": "#D55E00",
    "bart": "#0072B2",
    "rf": "#009E73",
    "blr": "#E69F00",
    "blrme": "#CC79A7",
    "mebart_default": "#882255",
    "bart_calibrated": "#56B4E9",
    "bart_soft": "#88CCEE",
    "gam": "#117733",
    "gp": "#DDAA33",
}
FURTHER_COLOURS = ("#332288", "#999933", "#44AA99", "#AA4499", "#DDCC77", "#CC6677", "#999999")
MARKERS = "osD^vP<X>"


def method_colours(methods: Iterable[str]) -> dict[str, str]:
    """Pass all of a study's methods, so that each has the same colour in every figure."""
    further = cycle(FURTHER_COLOURS)
    return {method: FIXED_COLOURS.get(method) or next(further) for method in methods}


def method_looks(methods: Mapping[str, str]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Markers differ as well as colours, for those who print in grey."""
    for (method, colour), marker in zip(method_colours(methods).items(), cycle(MARKERS)):
        look = {"color": colour, "marker": marker, "label": plot_text(methods[method])}
        yield method, look | {"markersize": 3.2, "linewidth": 0.9, "elinewidth": 0.7}


def use_print_style() -> None:
    sns.set_theme(context="paper", style="ticks", font_scale=0.8)
    matplotlib.rcParams.update(
        {
            "axes.linewidth": 0.6,
            "axes.spines.right": False,
            "axes.spines.top": False,
            "pdf.fonttype": 42,  # journals refuse the default, Type 3
            "savefig.dpi": 300,
        }
    )
    matplotlib.rc("xtick.major", width=0.6, size=2.5)
    matplotlib.rc("ytick.major", width=0.6, size=2.5)


def set_scale(ax: Axes, which: Literal["x", "y"], values: np.ndarray, log: bool) -> None:
    """A handful of plainly written ticks, however many powers of ten the values span."""
    axis, span = ax.xaxis if which == "x" else ax.yaxis, 1.0
    if log and values.min() > 0:
        ax.set(**{f"{which}scale": "log"})
        span = values.max() / values.min()
    if span < 5:
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    else:
        steps = (1, 2, 5) if span < 20 else (1, 3) if span < 150 else (1,)
        axis.set_major_locator(LogLocator(subs=steps))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))


def share_legend(figure: Figure, source: Axes, neutral: bool = False) -> None:
    """One legend above all panels, of what `source` shows; in grey if each has its own colour."""
    handles, labels = source.get_legend_handles_labels()
    for ax in figure.axes:
        if own := ax.get_legend():
            own.remove()
    columns = min(len(handles), 5)
    legend = figure.legend(
        handles, labels, loc="outside upper center", ncols=columns, frameon=False
    )
    if neutral:
        for line in legend.get_lines():
            if to_hex(line.get_color()).upper() in FIXED_COLOURS.values():
                line.set_color("0.5")
        for patch in legend.get_patches():
            patch.set_facecolor(("0.3", to_rgba(patch.get_facecolor())[3]))


def save_figure(figure: Figure, paths: Sequence[str | Path]) -> None:
    for path in paths:
        with atomic_path(path) as partial:
            figure.savefig(partial)
        # The layout is the slow part, and holds for the next format too.
        figure.set_layout_engine("none")
