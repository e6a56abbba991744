"""The package as a user gets it: in a new environment, run from an empty folder."""

import os
import shutil
import sys
import zipfile

import pandas as pd
import pytest

from tests.workflow.studies import run, succeed
from workflow.study import ROOT

pytestmark = pytest.mark.system

CLEAN = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


class Environment:
    def __init__(self, path):
        self.path = path
        succeed(path.parent, str(path), command=[sys.executable, "-m", "venv"], environment=CLEAN)
        # With an empty cache, the first jobs all want to compile at once.
        variables = {**CLEAN, "MEBART_CACHE_DIR": str(path / "cache")}
        self.study = {"command": [str(path / "bin" / "mebart"), "study"], "environment": variables}

    def pip(self, *arguments):
        pip = [str(self.path / "bin" / "python"), "-m", "pip"]
        return succeed(self.path, *arguments, command=pip, environment=CLEAN)

    def install(self, requirement):
        self.pip("install", "--no-compile", "-c", str(ROOT / "constraints.txt"), requirement)

    def package_files(self):
        (package,) = self.path.glob("lib/*/site-packages/mebart")
        return {path for path in package.rglob("*") if "__pycache__" not in path.parts}


@pytest.fixture
def environment(tmp_path):
    yield Environment(tmp_path / "un café")
    shutil.rmtree(tmp_path / "un café")


def test_a_wheel_installs_light_and_runs_the_study_with_its_extra(environment, folder, tmp_path):
    environment.pip("wheel", "--no-deps", "--wheel-dir", str(tmp_path), str(ROOT))
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        names = {name.partition("/")[0] for name in archive.namelist()}
    assert {name for name in names if not name.endswith(".dist-info")} == {"mebart"}

    environment.install(str(wheel))
    assert "snakemake" not in environment.pip("list")
    refusal = run(folder, "quick", **environment.study)
    assert refusal.returncode == 1
    assert "mebart[study]" in refusal.stdout

    environment.install(f"{wheel}[study]")
    installed = environment.package_files()
    assert "0 of 160 fits failed" in succeed(folder, "quick", "--cores", "2", **environment.study)
    assert (folder / "results/quick/figures/simulation_friedman.pdf").exists()
    assert environment.package_files() == installed  # so it could have been read-only


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git checkout")
def test_an_install_from_git_runs_a_users_own_study(environment, folder):
    # The pip that comes with Python 3.11 refuses a URL with no host.
    environment.install(f"mebart[study] @ git+{ROOT.as_uri().replace('://', '://localhost')}")
    succeed(folder, "--init", ".", **environment.study)
    output = succeed(folder, "study.yaml", "--cores", "2", **environment.study)
    assert "0 of 160 fits failed" in output
    assert "worst_error" in set(pd.read_csv(folder / "results/study/summary.csv")["metric"])
    fit = ["bump_error_sd-0.05_n_train-100", "3", "polynomial_degree-5"]
    assert "worst_error" in succeed(folder, "study.yaml", "--replay", *fit, **environment.study)
