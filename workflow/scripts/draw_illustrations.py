"""draw_illustrations FIGURE_FILE..."""

import sys

from analysis import illustrations
from analysis.style import save_figure, use_print_style
from mebart import load
from workflow.fitting import make_data
from workflow.illustrations import METHODS, REPLICATE, SCENARIO_OF, illustration_study, model_file
from workflow.plugins import build
from workflow.scripts._support import by_figure
from workflow.study import Study

PLOTS = {
    "credible_bands": illustrations.plot_credible_bands,
    "latent_x": illustrations.plot_latent_x,
    "sigma_trace": illustrations.plot_sigma_trace,
    "contours_2d": illustrations.plot_contours,
}

study = Study.of_this_job()
illustrated = illustration_study(study)
use_print_style()
for name, files in by_figure(sys.argv[1:]).items():
    scenario = SCENARIO_OF[name]
    models = {method: load(model_file(study, scenario, method)) for method in METHODS}
    data = make_data(illustrated, scenario, REPLICATE)
    save_figure(PLOTS[name](models, data, build(illustrated.scenarios[scenario])), files)
