# Figures read saved tables, so restyling one refits nothing.
from workflow.figures import box_plot_figures

BOX_PLOTS = box_plot_figures(study)

DEFAULT_OUTPUTS += [path for name in BOX_PLOTS for path in figure_files(name)]


rule box_plots:
    input:
        f"{RESULTS}/scores.csv",
    output:
        figure_files("{figure}"),
    log:
        f"{RESULTS}/logs/{{figure}}.log",
    wildcard_constraints:
        figure="|".join(map(re.escape, BOX_PLOTS)),
    params:
        code=code("box_plots"),
    shell:
        job("box_plots", "{input:q} {output:q}")
