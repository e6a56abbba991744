import shutil
import subprocess

import pytest

from tests.workflow.studies import succeed, toy, write_config

pytestmark = [
    pytest.mark.system,
    pytest.mark.skipif(not shutil.which("sbatch"), reason="needs SLURM's sbatch"),
]


@pytest.fixture
def folder(request, monkeypatch):
    """Under the checkout, since a cluster's nodes do not share /tmp."""
    path = request.config.cache.mkdir("slurm") / "un été"
    shutil.rmtree(path, ignore_errors=True)
    path.mkdir()
    monkeypatch.chdir(path)
    return path


def flags_for_this_cluster():
    has_accounting = subprocess.run(["sacct"], capture_output=True, check=False).returncode == 0
    return [] if has_accounting else ["--slurm-no-account", "--slurm-status-command", "squeue"]


def test_a_study_through_slurm_has_the_scores_of_a_local_run(folder):
    methods = ["mebart", "blrme", toy(fault="raise")]
    config = write_config(folder, scenarios=["sin", "friedman_0.1"], methods=methods)
    local = "results/local/summary.csv"
    succeed(folder, config, local, "--cores", "2", "--config", "name=local", "batch_size=4")

    polling = ["--slurm-init-seconds-before-status-checks", "5"]
    output = succeed(
        folder, config, "--workflow-profile", "slurm", *polling, *flags_for_this_cluster()
    )
    assert output.count("has been submitted with SLURM jobid") >= len(methods)
    assert "of 18 fits failed" in output
    assert "batch_size: 2000" in (folder / "results/small/config.yaml").read_text()
    for table in ("scores.csv", "summary.csv"):
        remote, here = (folder / "results" / name / table for name in ("small", "local"))
        assert remote.read_text() == here.read_text()
