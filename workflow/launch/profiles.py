"""Checking `--workflow-profile`. Snakemake drops a name that it cannot find, without a word."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from workflow.study import ROOT

BUILT_IN = ROOT / "profiles"


def check_profile(arguments: Sequence[str], start: Path) -> None:
    """Exit unless Snakemake, started in `start` with `arguments`, took the intended profile."""
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument("--workflow-profile", default="default")
    name = parser.parse_known_args(arguments)[0].workflow_profile
    known = sorted(path.name for path in BUILT_IN.iterdir())
    if name in known and (start / name).exists():
        sys.exit(
            f"./{name} hides the built-in profile {name!r}. Say which you mean: "
            f"--workflow-profile {BUILT_IN / name} or --workflow-profile ./{name}"
        )
    places = (start, start / "profiles", BUILT_IN)
    if name != "none" and not (name and any((place / name).exists() for place in places)):
        sys.exit(
            f"There is no workflow profile {name!r}, so nothing was run. "
            f"Give {' or '.join(known)}, or the path of a profile of your own."
        )
