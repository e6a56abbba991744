"""The few fits behind the figures of a single data set."""

from pathlib import Path
from typing import Any

from workflow.fits import fit
from workflow.study import Study, load_study

METHODS = ["bart", "mebart"]
SCENARIO_OF = {
    "credible_bands": "indicator",
    "latent_x": "indicator",
    "sigma_trace": "indicator",
    "contours_2d": "indicator_2d",
}
SCENARIOS = list(dict.fromkeys(SCENARIO_OF.values()))
REPLICATE = 0  # the first, not the prettiest


def illustration_study(study: Study) -> Study:
    """The paper's settings whatever `study` holds, so that the captions stay true."""
    config = {"seed": study.config["seed"], "scenarios": SCENARIOS, "methods": METHODS}
    return load_study(config, Path("illustrations.yaml"))


def model_file(study: Study, scenario: str, method: str) -> Path:
    return study.folder / "illustrations" / f"{scenario}.{method}.mebart"


def illustration_models(study: Study) -> list[Path]:
    return [model_file(study, scenario, method) for scenario in SCENARIOS for method in METHODS]


def fit_illustrations(study: Study) -> None:
    for scenario in SCENARIOS:
        for method in METHODS:
            fitted: Any = fit(illustration_study(study), scenario, REPLICATE, method).model
            fitted.model.save(model_file(study, scenario, method))
