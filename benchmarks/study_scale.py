"""Time and memory to plan and to summarise a million fits: `python -m benchmarks.study_scale`.

The scores are made up; nothing is fitted.
"""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import yaml

from workflow.fits.batches import write_fits
from workflow.fits.fitting import fit_and_score
from workflow.fits.plan import Plan
from workflow.outputs import box_plot_figures
from workflow.study import ROOT, load_study

CONFIG = {
    "name": "million",
    "replicates": 2000,
    "scenarios": [
        {"name": f"sin_{i}", "use": "sin", "params": {"error_sd": 0.05 + i / 500}}
        for i in range(100)
    ],
    "methods": ["mebart", "bart", "rf", "blr", "blrme"],
}


def measure(step: str, source: Path, *flags: str) -> None:
    command = [sys.executable, "-m", "mebart", "study", str(source), *flags]
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    start = time.perf_counter()
    with Path("output.txt").open("w") as output:
        process = subprocess.Popen(command, env=environment, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(Path("output.txt").read_text()[-3000:])
    gigabytes = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
    print(
        f"{step}: {time.perf_counter() - start:.0f} s, "
        f"{usage.ru_utime + usage.ru_stime:.0f} CPU s, largest process {gigabytes:.2f} GB",
        flush=True,
    )


def invent_fits(plan: Plan) -> None:
    rng = np.random.default_rng(0)
    metrics = {
        method: list(fit_and_score(plan.study, "sin_0", 0, method)["scores"])
        for method in plan.study.methods
    }
    for batch in plan.batches:
        names, keys = metrics[batch.method], plan.keys[batch.method]
        fits = [
            {
                "key": keys[scenario],
                "scenario": scenario,
                "replicate": replicate,
                "scores": dict(zip(names, rng.random(len(names)).tolist(), strict=True)),
                "seconds": 0.2,
            }
            for scenario, replicate in plan.fits(batch)
        ]
        write_fits(batch.path, fits)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        source = Path("million.yaml")
        source.write_text(yaml.safe_dump(CONFIG))
        plan = Plan(load_study(CONFIG, source))
        results = plan.study.folder
        measure(f"dry run of {len(plan.batches):,} jobs", source, "--dry-run")
        invent_fits(plan)
        measure("scores.csv", source, str(results / "scores.csv"))
        print(f"scores.csv holds {(results / 'scores.csv').stat().st_size / 1e6:.0f} MB")
        measure("summary.csv", source, str(results / "summary.csv"))
        figure = next(iter(box_plot_figures(plan.study)))
        measure("one figure", source, str(results / "figures" / f"{figure}.png"))


if __name__ == "__main__":
    main()
