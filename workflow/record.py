"""The record of a run: its config, complete enough to run again, and the software used."""

import platform
from importlib.metadata import distributions

import yaml

from mebart._files import atomic_path
from workflow.study import Study


def write_record(study: Study) -> None:
    packages = {package.name: package.version for package in distributions() if package.name}
    versions = {
        "python": platform.python_version(),
        "platform": platform.platform(),
        "stan_engine": study.config["stan_engine"],
        "packages": dict(sorted(packages.items(), key=lambda item: item[0].lower())),
    }
    for name, content in (("config.yaml", study.config), ("versions.yaml", versions)):
        with atomic_path(study.folder / name) as partial:
            text = yaml.safe_dump(content, sort_keys=False, allow_unicode=True)
            partial.write_text(text, encoding="utf-8")
