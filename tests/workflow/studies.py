"""Small studies for tests, in this process or through the command."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import yaml
from PIL import Image

from workflow.cases import cases_of, stamps, table_file
from workflow.study import ROOT, load_study

DATA = Path(__file__).with_name("data")
PLUG_INS = DATA / "plug_ins.py"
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


def fake_case_studies(study, only_touch=False):
    """The files that the target case_studies leaves, in the order in which it makes them."""
    cases = cases_of(study).values()
    folds, figures = [case.folds for case in cases], [case.figure for case in cases]
    for path in (*stamps(study).values(), *folds, *figures, table_file(study)):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path in folds and not only_touch:
            lines = [f"{path.parent.name},{fold},bart,mse,{58 + fold}" for fold in range(5)]
            path.write_text("\n".join(["scenario,replicate,method,metric,value", *lines]))
        if path in figures:
            Image.linear_gradient("L").save(path)
        path.touch()
    if not only_touch:
        shutil.copyfile(DATA / "published_v1" / "case_studies.csv", table_file(study))
