# What all rules share.
import re
import sys
from pathlib import Path

from workflow.fingerprints import code_fingerprint
from workflow.launch import lock, open_plan

# A profile can suggest a batch size. Its `config:` would overrule the user's file instead.
if fits_per_job := workflow.resource_settings.overwrite_scatter.get("fits_per_job"):
    config.setdefault("batch_size", fits_per_job)

plan = open_plan(config, Path(workflow.configfiles[-1]), try_plugins=workflow.is_main_process)
study = plan.study
RESULTS = study.folder.as_posix()
PYTHON = sys.executable

# Rule files append what a plain `snakemake` should make.
DEFAULT_OUTPUTS = []


def job(script, arguments):
    """The shell command for workflow/scripts/<script>.py.

    Snakemake's own `script:` leaves the interpreter's path unquoted. -P keeps a folder of the
    user's, such as analysis/, from hiding ours.
    """
    return f"{{PYTHON:q}} -P -m workflow.scripts.{script} {arguments} > {{log:q}} 2>&1"


def code(script):
    """As a rule's param, reruns it when the script or anything that it imports has changed."""
    return code_fingerprint(f"workflow.scripts.{script}")


def figure_files(name):
    return [f"{RESULTS}/figures/{name}.{suffix}" for suffix in ("png", "pdf")]


onstart:
    lock(study)
