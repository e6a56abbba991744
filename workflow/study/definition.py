"""A study, as its checked config describes it."""

import json
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

ROOT = Path(__file__).resolve().parents[2]
CONFIG_VARIABLE = "MEBART_STUDY_CONFIG"

Kind = Literal["scenario", "method"]


class StudyError(ValueError):
    """A mistake that the user can mend, with a message that needs no traceback."""


@dataclass(frozen=True)
class Entry:
    """One scenario or method of a config."""

    kind: Kind
    config: dict[str, Any]

    @property
    def name(self) -> str:
        return self.config["name"]

    @property
    def label(self) -> str:
        return self.config.get("label", self.name)

    @property
    def use(self) -> str:
        return self.config.get("use", self.name)

    @property
    def params(self) -> dict[str, Any]:
        return self.config.get("params", {})

    @property
    def stream(self) -> str:
        """The name from which a scenario's data get their seeds."""
        return self.config.get("stream", self.name)


@dataclass(frozen=True)
class Study:
    config: dict[str, Any]

    @classmethod
    def of_this_job(cls) -> "Study":
        """The study that the Snakefile started this process for."""
        return cls(json.loads(Path(os.environ[CONFIG_VARIABLE]).read_text(encoding="utf-8")))

    @property
    def folder(self) -> Path:
        return Path("results", self.config["name"])

    @cached_property
    def scenarios(self) -> dict[str, Entry]:
        return {entry["name"]: Entry("scenario", entry) for entry in self.config["scenarios"]}

    @cached_property
    def methods(self) -> dict[str, Entry]:
        return {entry["name"]: Entry("method", entry) for entry in self.config["methods"]}

    def replicates(self, method: str) -> dict[str, int]:
        """How many replicates `method` fits, for each scenario that it takes part in."""
        return {
            name: scenario.config.get("replicates", self.config["replicates"])
            for name, scenario in self.scenarios.items()
            if method in scenario.config.get("methods", self.methods)
        }
