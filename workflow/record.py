"""The record of a run: its config, complete enough to run again, and the software used."""

import platform
from importlib.metadata import distributions
from pathlib import Path

import yaml

from mebart.support import atomic_path
from workflow.study import Study

DERIVED_FROM_SCORES = (
    "scores.csv",
    "timings.csv",
    "summary.csv",
    "comparisons.csv",
    "failures.csv",
    "claims.csv",
    "report.html",
    "outcome.txt",
    "figures/simulation*",
    "figures/sweep_*",
)


def clear_earlier_plan(study: Study, stamps: Path) -> None:
    """So that neither a broken-off run nor a dropped scenario leaves old scores by a new config."""
    derived = [path for pattern in DERIVED_FROM_SCORES for path in study.folder.glob(pattern)]
    for path in (*stamps.iterdir(), *derived):
        path.unlink()


def write_record(study: Study) -> None:
    packages = {package.name: package.version for package in distributions() if package.name}
    versions = {
        "python": platform.python_version(),
        "platform": platform.platform(),
        "stan_engine": study.config["stan_engine"],
        "packages": dict(sorted(packages.items(), key=lambda item: item[0].lower())),
    }
    if any(method.params.get("engine") == "cmdstan" for method in study.methods.values()):
        from cmdstanpy import cmdstan_version

        versions["cmdstan"] = ".".join(map(str, cmdstan_version() or ["unknown"]))
    for name, content in (("config.yaml", study.config), ("versions.yaml", versions)):
        with atomic_path(study.folder / name) as partial:
            text = yaml.safe_dump(content, sort_keys=False, allow_unicode=True)
            partial.write_text(text, encoding="utf-8")
