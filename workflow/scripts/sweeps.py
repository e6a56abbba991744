"""sweeps SUMMARY_FILE COMPARISONS_FILE FIGURE_FILE..."""

import sys

from analysis.catalogue import TITLES
from analysis.style import save_figure, use_print_style
from analysis.summary import read_results
from analysis.trends import Sweep, plot_sweep
from workflow.figures import baseline_of, method_labels, sweep_figures
from workflow.scripts._support import by_figure
from workflow.study import Study

study = Study.of_this_job()
summary, comparisons = map(read_results, sys.argv[1:3])
known = {*TITLES, *summary["metric"]}
use_print_style()
for name, files in by_figure(sys.argv[3:]).items():
    sweep = sweep_figures(study)[name]
    # Only now, since a method can add metrics of its own.
    if unknown := [metric for metric in sweep["metrics"] if metric not in known]:
        sys.exit(f"sweep {sweep['name']!r}: {unknown[0]!r} is none of {', '.join(sorted(known))}")
    levels = dict(zip(sweep["scenarios"], sweep["levels"], strict=True))
    layout = Sweep(levels, sweep["metrics"], sweep["axis"])
    labels = method_labels(study)
    save_figure(plot_sweep(layout, summary, comparisons, labels, baseline_of(study)), files)
