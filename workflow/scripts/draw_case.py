"""draw_case CASE FIGURE_FILE..."""

import sys

import pandas as pd

from analysis.case_studies import plot_case
from analysis.style import save_figure, use_print_style
from mebart import load
from workflow.cases import DRAWN, LABELS, cases_of
from workflow.study import Study

name, *outputs = sys.argv[1:]
case = cases_of(Study.of_this_job())[name]
models = {method: load(case.model(method)) for method in DRAWN}
use_print_style()
figure = plot_case(models, LABELS, pd.read_csv(case.rows), case.axis_labels, case.show_points)
save_figure(figure, outputs)
