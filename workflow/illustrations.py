"""The few fits behind the figures of a single data set."""

from pathlib import Path

from workflow.config import load_study
from workflow.study import Study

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
