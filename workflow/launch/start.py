"""Opening a study's plan, and holding the study for one run."""

import json
import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from mebart.support import atomic_path
from workflow.fits import Plan, digest
from workflow.launch.trials import try_new_entries
from workflow.study import (
    CONFIG_VARIABLE,
    ROOT,
    Study,
    StudyError,
    open_study,
)

SCRATCH = Path(".snakemake", "mebart")


def check_system() -> None:
    if sys.platform == "win32":
        sys.exit("The study needs Linux or macOS. On Windows, use WSL.")


def open_plan(
    files: Sequence[Path],
    assignments: Sequence[str],
    defaults: Mapping[str, Any],
    try_plugins: bool,
) -> Plan:
    """Check the config, or exit with what is wrong, and make the study known to jobs."""
    try:
        plan = Plan(open_study(*files, assignments=assignments, defaults=defaults))
        if try_plugins:
            try_new_entries(plan)
    except StudyError as error:
        sys.exit(f"The config {files[-1]} was refused:\n{error}")
    _hand_to_jobs(plan.study)
    return plan


def lock(study: Study) -> None:
    """Hold the study until this process ends. The system lets go even if it is killed."""
    import fcntl  # not before `check_system` has spoken

    study.folder.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(study.folder / ".lock", os.O_CREAT | os.O_RDWR, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        sys.exit(
            f"{study.folder} is locked by a run that is still going. Wait for it or stop it, or "
            "give this study another name (--config name=...). A run that has ended leaves no lock."
        )
    except OSError as error:
        print(f"Cannot lock {study.folder} ({error}); start no second run of it.", file=sys.stderr)


def _hand_to_jobs(study: Study) -> None:
    """Through a file, so that no setting reaches a shell. Cluster nodes do this for themselves."""
    path = SCRATCH / f"{digest(study.config)}.json"
    if not path.exists():
        with atomic_path(path) as partial:
            partial.write_text(json.dumps(study.config), encoding="utf-8")
    os.environ[CONFIG_VARIABLE] = str(path.absolute())
    search_path = [str(ROOT), os.environ.get("PYTHONPATH")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, search_path))
    # Snakemake limits the threads of BLAS and OpenMP, but not these.
    os.environ.update(LOKY_MAX_CPU_COUNT="1", NUMBA_NUM_THREADS="1")
