"""One look for all figures, and one colour for each method."""

from collections.abc import Iterable, Sequence
from itertools import cycle
from pathlib import Path

import matplotlib
import seaborn as sns
from matplotlib.figure import Figure

from mebart._files import atomic_path

PAGE_WIDTH = 7.2  # inches: two journal columns

# Okabe and Ito's palette, then Paul Tol's muted one; both are safe for colour-blind readers.
PAPER_COLOURS = {
    "mebart": "#D55E00",
    "bart": "#0072B2",
    "rf": "#009E73",
    "blr": "#E69F00",
    "blrme": "#CC79A7",
}
FURTHER_COLOURS = ("#56B4E9", "#882255", "#999933", "#332288", "#44AA99", "#F0E442", "#999999")


def method_colours(methods: Iterable[str]) -> dict[str, str]:
    """Pass all of a study's methods, so that each has the same colour in every figure."""
    further = cycle(FURTHER_COLOURS)
    return {method: PAPER_COLOURS.get(method) or next(further) for method in methods}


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


def save_figure(figure: Figure, paths: Sequence[str | Path]) -> None:
    for path in paths:
        with atomic_path(path) as partial:
            figure.savefig(partial)
        # The layout is the slow part, and holds for the next format too.
        figure.set_layout_engine("none")
