"""draw_runtime RUNTIME_FILE FIGURE_FILE..."""

import sys

from analysis.style import save_figure, use_print_style
from analysis.summary import read_results
from analysis.trends import plot_runtime
from workflow.figures import method_labels
from workflow.study import Study

times, *outputs = sys.argv[1:]
use_print_style()
save_figure(plot_runtime(read_results(times), method_labels(Study.of_this_job())), outputs)
