"""box_plots SCORES_FILE FIGURE_FILE..."""

import sys
from pathlib import Path

from analysis.boxplots import plot_scores
from analysis.style import save_figure, use_print_style
from analysis.summary import read_results
from workflow.figures import box_plot_figures, method_labels
from workflow.study import Study

scores, *outputs = sys.argv[1:]
study = Study.of_this_job()
scenarios = box_plot_figures(study)[Path(outputs[0]).stem]
use_print_style()
figure = plot_scores(
    read_results(scores),
    {name: study.scenarios[name].label for name in scenarios},
    method_labels(study),
)
save_figure(figure, outputs)
