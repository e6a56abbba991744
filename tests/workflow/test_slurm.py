"""The two commands of docs/cluster.md, on whatever SLURM cluster is at hand."""

import shutil
import sys

import pandas as pd
import pytest
import yaml

from tests.workflow.r import has_mgcv, skip_without_mgcv
from tests.workflow.studies import COMMAND, succeed, toy, write_config
from workflow.fits.fitting import fit_and_score
from workflow.study import ROOT, open_study

pytestmark = [
    pytest.mark.system,
    pytest.mark.skipif(not shutil.which("sbatch"), reason="needs SLURM's sbatch"),
]

SNAKEMAKE = [sys.executable, "-m", "snakemake", "--snakefile", str(ROOT / "Snakefile")]
# The second flag only shortens the wait between two looks at the queue.
ON_SLURM = ["--workflow-profile", "slurm", "--slurm-init-seconds-before-status-checks", "2"]


def new_folder(request, name):
    """Under the checkout, since a cluster's nodes do not share /tmp."""
    path = request.config.cache.mkdir("slurm") / name
    shutil.rmtree(path, ignore_errors=True)
    path.mkdir()
    return path


@pytest.fixture
def folder(request):
    return new_folder(request, "un été")


@pytest.fixture(scope="module")
def local_scores(request):
    folder, scores = new_folder(request, "local"), "results/quick/scores.csv"
    succeed(folder, "quick", scores, "--cores", "2")
    return (folder / scores).read_text()


@pytest.mark.parametrize(
    "command",
    [[*COMMAND, "quick"], [*SNAKEMAKE, "--configfile", str(ROOT / "config" / "quick.yaml")]],
    ids=["mebart study", "snakemake"],
)
def test_the_quick_study_reaches_its_report_with_a_local_runs_scores(command, folder, local_scores):
    output = succeed(folder, *ON_SLURM, command=command)
    results = folder / "results" / "quick"
    assert output.count("has been submitted with SLURM jobid") >= 10
    assert "0 of 160 fits failed" in output
    assert "The figure runtime" in (results / "report.html").read_text(encoding="utf-8")
    assert "batch_size: 2000" in (results / "config.yaml").read_text(encoding="utf-8")
    assert (results / "scores.csv").read_text() == local_scores


def test_plug_ins_and_nested_settings_reach_the_nodes_past_a_folder_named_slurm(folder):
    (folder / "slurm").mkdir()
    shutil.copy(ROOT / "examples" / "gam.R", folder)
    third = {"name": "mgcv", "use": "gam.R"} if has_mgcv() else toy("other")
    config = write_config(folder, methods=[toy(), toy("flaky", fault="raise"), third])
    settings = ["--config", "name=2026", "box_plots=false", "runtime={sizes: [20], repeats: 1}"]
    output = succeed(folder, config, *ON_SLURM, *settings)
    assert "has been submitted with SLURM jobid" in output
    assert "of 9 fits failed" in output
    used = yaml.safe_load((folder / "results/2026/config.yaml").read_text(encoding="utf-8"))
    assert used["runtime"] == {"sizes": [20], "repeats": 1}

    skip_without_mgcv()
    scores = pd.read_csv(folder / "results/2026/scores.csv")
    on_node = scores.query("method == 'mgcv' and replicate == 2").set_index("metric")["value"]
    here = fit_and_score(open_study(folder / config), "sin", 2, "mgcv")["scores"]
    assert on_node[list(here)].to_dict() == pytest.approx(here, rel=1e-5)
