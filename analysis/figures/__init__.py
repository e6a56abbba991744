"""The study's figures, in one style. Each function returns a figure, and reads no file."""

from analysis.figures.boxplots import plot_scores
from analysis.figures.case_curves import plot_case
from analysis.figures.illustrations import (
    plot_contours,
    plot_credible_bands,
    plot_latent_x,
    plot_sigma_trace,
)
from analysis.figures.overview import plot_overview
from analysis.figures.style import save_figure, use_print_style
from analysis.figures.trends import Sweep, plot_runtime, plot_sweep

__all__ = [
    "Sweep",
    "plot_case",
    "plot_contours",
    "plot_credible_bands",
    "plot_latent_x",
    "plot_overview",
    "plot_runtime",
    "plot_scores",
    "plot_sigma_trace",
    "plot_sweep",
    "save_figure",
    "use_print_style",
]
