"""Which figures a study has, and their captions."""

import math
from typing import Any

from workflow.study import Study

MAX_COLUMNS = 5
MAX_ZIP_ROWS, MAX_ZIP_PAGES = 9, 6
GRID_CAPTIONS = "figures/grid_captions.json"
SWEEP_METRICS = ["mse_integrated", "mse_true_x", "crps", "coverage"]

OVERVIEW = (
    "Means over the replicates. Left, the squared error of the curve at true inputs, divided by "
    "that of the method's baseline on the same data sets, with 95% Monte Carlo intervals, which "
    "the frame may cut. Middle, how often the 95% band holds the true curve. Right, the time of a "
    "fit on one thread, while other jobs ran."
)
ILLUSTRATIONS = {
    "credible_bands": "BART and meBART on one data set of the indicator function: the posterior "
    "mean and its pointwise 95% credible band.",
    "latent_x": "The same data set, with a panel for each level of the function. Arrows lead from "
    "each measured x to meBART's estimate of the true one.",
    "sigma_trace": "Draws of the residual sd on the same data set.",
    "contours_2d": "The function 1(x₁ > 0) + 2 × 1(x₂ > 0) with the measured training points, and "
    "the posterior means of BART and meBART.",
}


def captions(study: Study) -> dict[str, str]:
    """The figures of the default target, in the order of the report."""
    figures = {"overview": OVERVIEW} if study.config.get("overview") else {}
    figures |= {
        figure: f"Scores over the replicates of {', '.join(scenarios)}. Boxes span the quartiles. "
        "For errors and losses, lower is better."
        for figure, scenarios in box_plot_figures(study).items()
    }
    for figure, sweep in sweep_figures(study).items():
        figures[figure] = (
            f"{sweep['caption']} Above, means over replicates; below, each loss divided by that "
            "of the method's baseline on the same data sets. Bars are 95% Monte Carlo intervals. "
            "Where losses differ widely, the scale is logarithmic and the frame may cut a bar. "
            + _how_levels_relate(study, sweep["scenarios"])
        )
    if study.config.get("illustrations"):
        figures |= ILLUSTRATIONS
    if "runtime" in study.config:
        figures["runtime"] = (
            "The time of one fit to Friedman's function on one thread, with no other job running: "
            f"median and range of {study.config['runtime']['repeats']}. Compiling is left out."
        )
    return figures


def _how_levels_relate(study: Study, scenarios: list[str]) -> str:
    entries = [study.scenarios[name] for name in scenarios]
    if len({(each.stream, each.params.get("aligned", each.is_aligned)) for each in entries}) == 1:
        return "All levels share their random numbers."
    return "The levels have data of their own, so a step within the bars may be chance."


def box_plot_figures(study: Study) -> dict[str, list[str]]:
    """Scenarios by figure: `simulation_<group>`, continued in `simulation_<group>~2` if need be."""
    if not study.config.get("box_plots", True):
        return {}
    groups: dict[str, list[str]] = {}
    for name, scenario in study.scenarios.items():
        group = scenario.config.get("group")
        groups.setdefault(f"simulation_{group}" if group else "simulation", []).append(name)
    return {
        page: on_page
        for figure, names in groups.items()
        for page, on_page in _pages(figure, names, MAX_COLUMNS).items()
    }


def _pages(figure: str, names: list[str], most: int) -> dict[str, list[str]]:
    """`figure`, `figure~2` and so on: as few as can be, and about equally full."""
    size = math.ceil(len(names) / math.ceil(len(names) / most))
    return {
        f"{figure}~{page + 1}" if page else figure: names[start : start + size]
        for page, start in enumerate(range(0, len(names), size))
    }


def sweep_figures(study: Study) -> dict[str, dict[str, Any]]:
    """Each sweep of the config with its defaults filled in, by figure."""
    return {
        f"sweep_{sweep['name']}": {
            "levels": [study.scenarios[name].label for name in sweep["scenarios"]],
            "metrics": SWEEP_METRICS,
            "axis": "",
            "caption": f"Scores in {', '.join(sweep['scenarios'])}.",
            **sweep,
        }
        for sweep in study.config.get("sweeps", ())
    }


def grids_of(study: Study) -> dict[str, list[str]]:
    """The scenarios that are drawn together, by the ending of their figures' names."""
    if not study.config.get("grid_plots", True):
        return {}
    grids = {
        f"_{design}": [cell.name for cell in cells]
        for design, cells in study.designs.items()
        if len(cells) > 1
    }
    if not grids and any(method.design for method in study.methods.values()):
        return {"": list(study.scenarios)}
    return grids


def zip_pages(ending: str, scenarios: list[str]) -> dict[str, list[str]]:
    """Scenarios by figure. Of too many, an even spread is shown."""
    n_shown = min(len(scenarios), MAX_ZIP_ROWS * MAX_ZIP_PAGES)
    shown = [scenarios[place * len(scenarios) // n_shown] for place in range(n_shown)]
    return _pages(f"zip{ending}", shown, MAX_ZIP_ROWS)


def grid_figures(study: Study) -> list[str]:
    """What they show depends on the results, so their captions are written with them."""
    return [
        figure
        for ending, scenarios in grids_of(study).items()
        for figure in (f"nested_loop{ending}", *zip_pages(ending, scenarios), f"error_time{ending}")
    ]


def baselines_of(study: Study) -> dict[str, str]:
    """For each method that is compared with another, that other."""
    usual = "bart" if "bart" in study.methods else next(iter(study.methods))
    shared = study.config.get("baseline", usual)
    named = {name: method.config.get("baseline", shared) for name, method in study.methods.items()}
    return {name: baseline for name, baseline in named.items() if baseline != name}


def method_labels(study: Study) -> dict[str, str]:
    return {name: method.label for name, method in study.methods.items()}
