"""Which scenarios share a box-plot figure."""

from workflow.study import Study

MAX_COLUMNS = 5


def box_plot_figures(study: Study) -> dict[str, list[str]]:
    """Scenarios by figure: `simulation_<group>`, continued in `simulation_<group>~2` if need be."""
    groups: dict[str, list[str]] = {}
    for name, scenario in study.scenarios.items():
        group = scenario.config.get("group")
        groups.setdefault(f"simulation_{group}" if group else "simulation", []).append(name)
    return {
        f"{figure}~{page + 1}" if page else figure: names[start : start + MAX_COLUMNS]
        for figure, names in groups.items()
        for page, start in enumerate(range(0, len(names), MAX_COLUMNS))
    }
