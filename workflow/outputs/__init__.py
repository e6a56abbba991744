"""What is made from the fits: tables, figures, claims, the report and the published copy."""

from workflow.outputs.figure_list import (
    ILLUSTRATIONS,
    box_plot_figures,
    captions,
    method_labels,
    sweep_figures,
)
from workflow.outputs.illustration_fits import illustration_models, illustration_study

__all__ = [
    "ILLUSTRATIONS",
    "box_plot_figures",
    "captions",
    "illustration_models",
    "illustration_study",
    "method_labels",
    "sweep_figures",
]
