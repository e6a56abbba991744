"""Copying a full run to results/published/, and holding a later run against that copy."""

import json
import shutil
import tempfile
from pathlib import Path

import pandas as pd

from analysis.summary import CELL, read_results
from analysis.verification import differences
from workflow.cases import N_FOLDS
from workflow.config import load_study, read_yaml
from workflow.reporting import figure_captions, read_case_studies
from workflow.study import ROOT, Study, StudyError

FORMAT_VERSION = 1
PUBLISHED = Path("results", "published")
MAX_MB = 5
# The built-in config that a run of this name must equal to count as full.
FULL_CONFIGS = {"paper": "paper", "quick": "paper", "extended": "extended"}


def publish(study: Study) -> str:
    """Replaces the study's published folder as a whole, or leaves it as it was."""
    _require_full_run(study)
    target = PUBLISHED / study.config["name"]
    files = _files_to_publish(study)
    if read_case_studies(target) is not None and read_case_studies(study.folder) is None:
        raise StudyError(f"{target} has case studies and this run has none. Run case_studies.")
    others = [f for f in PUBLISHED.rglob("*") if f.is_file() and target not in f.parents]
    size = sum(file.stat().st_size for file in (*files, *others)) / 1e6
    if size > MAX_MB:
        raise StudyError(f"{PUBLISHED} would hold {size:.1f} MB, and its limit is {MAX_MB} MB.")

    PUBLISHED.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=study.folder) as scratch:
        new = Path(scratch, "new")
        (new / "figures").mkdir(parents=True)
        for file in files:
            shutil.copyfile(file, new / file.relative_to(study.folder))
        (new / "README.md").write_text(_readme(study), encoding="utf-8")
        (new / "format.json").write_text(json.dumps({"format": FORMAT_VERSION}) + "\n")
        if target.exists():
            target.rename(Path(scratch, "old"))
        new.rename(target)
    return f"Published {len(files)} files in {target}. {PUBLISHED} holds {size:.1f} MB."


def verify(fresh: Path, published: Path) -> str:
    """Raises StudyError with each real difference between the two folders."""
    if not (published / "format.json").is_file():
        raise StudyError(f"Nothing is published in {published}, so there is nothing to verify.")
    if json.loads((published / "format.json").read_bytes())["format"] != FORMAT_VERSION:
        raise StudyError(f"{published} was written by a later version.")
    before, now = (
        read_results(folder / "summary.csv")
        .astype(dict.fromkeys([*CELL, "metric"], str))
        .set_index([*CELL, "metric"])
        for folder in (published, fresh)
    )
    found = _new_failures(before, now)
    cases_before, cases_now = _case_means(published), _case_means(fresh)
    comparable = cases_before[cases_before.index.isin(cases_now.index)]
    found += differences(before, now)
    if len(comparable):
        found += differences(comparable, cases_now)
    if found:
        raise StudyError("\n".join([f"{fresh} differs from {published}:", *found]))
    message = f"All {len(before) + len(comparable)} means agree with {published}."
    if len(comparable) < len(cases_before):
        message += " Case studies that were not run, or ran on other data, are left out."
    return message


def _require_full_run(study: Study) -> None:
    if name := FULL_CONFIGS.get(study.config["name"]):
        source = ROOT / "config" / f"{name}.yaml"
        full = load_study(read_yaml(source), source)
        for key in ("replicates", "scenarios", "methods", "seed"):
            if study.config[key] != full.config[key]:
                raise StudyError(
                    f"Only a full run is published, and this one differs from config/{name}.yaml "
                    f"in {key!r}. A study of your own needs a name of its own."
                )


def _files_to_publish(study: Study) -> list[Path]:
    names = ["summary.csv", "comparisons.csv", "failures.csv", "config.yaml", "versions.yaml"]
    names += [f"{key}.csv" for key in ("claims", "runtime") if study.config.get(key)]
    if read_case_studies(study.folder) is not None:
        names.append("case_studies.csv")
    return [*(study.folder / name for name in names), *figure_captions(study)]


def _readme(study: Study) -> str:
    paragraphs = [
        f"# Results of the study `{study.config['name']}`",
        "Written by the target `publish`. `config.yaml` and `versions.yaml` record the run.",
    ]
    if (table := read_case_studies(study.folder)) is not None:
        for case in table.drop_duplicates("case").itertuples():
            paragraphs.append(f"Data of the case study `{case.case}`: {case.data}")
    for file, caption in figure_captions(study).items():
        paragraphs += [f"## {file.stem}", f"![{file.stem}](figures/{file.name})", caption]
    return "\n\n".join(paragraphs) + "\n"


def _new_failures(before: pd.DataFrame, now: pd.DataFrame) -> list[str]:
    failed_before, failed_now = (table["n_failed"].groupby(CELL).max() for table in (before, now))
    new = failed_now[(failed_now > 0) & (failed_before.reindex(failed_now.index) == 0)]
    return [f"{' '.join(cell)}: {n} fits failed, and none as published" for cell, n in new.items()]


def _case_means(folder: Path) -> pd.DataFrame:
    """The excess over predicting the mean, which varies far less between folds than the MSE."""
    table = read_case_studies(folder)
    if table is None:
        return pd.DataFrame()
    table = table.assign(
        data=table["case"] + " (data " + table["data_digest"] + ")",
        method=table["method"].astype(str),
        n_ok=N_FOLDS,
    )
    table = table.rename(columns={"excess": "mean", "excess_se": "mcse"})
    return table.set_index(["data", "method", "inputs"])
