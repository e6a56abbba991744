"""Small studies for tests, in this process or through the command."""

import os
import subprocess
import sys
from pathlib import Path

import yaml

from workflow.study import ROOT, load_study

PLUG_INS = Path(__file__).with_name("data") / "plug_ins.py"
COMMAND = [sys.executable, "-P", "-m", "mebart", "study"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT)}


def toy(name="toy", use="Toy", **params):
    return {"name": name, "use": f"{PLUG_INS}:{use}", "params": params}


def config_of(**changes):
    return {"name": "small", "replicates": 3, "scenarios": ["sin"], "methods": [toy()], **changes}


def study_of(**changes):
    return load_study(config_of(**changes), Path("small.yaml"))


def write_config(folder, **changes):
    """Returns the file's name, which needs quoting."""
    path = folder / "my étude.yaml"
    path.write_text(yaml.safe_dump(config_of(**changes)), encoding="utf-8")
    return path.name


def run(folder, *arguments, command=COMMAND, environment=ENVIRONMENT):
    return subprocess.run(
        [*command, *arguments],
        cwd=folder,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )


def succeed(folder, *arguments, **how):
    result = run(folder, *arguments, **how)
    assert result.returncode == 0, result.stdout
    return result.stdout
