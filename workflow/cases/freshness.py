"""Whether the case studies in a results folder were made by today's code and settings.

They run only on request, so Snakemake does not keep them up to date. Each stage has a stamp, an
empty file named after its fingerprint, and what the stage makes must be younger than that.
"""

from pathlib import Path

from workflow.cases.settings import Case, cases_of
from workflow.fits import digest, file_digest, job_fingerprint
from workflow.study import Study

LEFT_OUT = (
    "The case studies in this folder are from other code, settings or data, and are left out. "
    "The target case_studies renews them."
)


def table_file(study: Study) -> Path:
    return study.folder / "case_studies.csv"


def stamps(study: Study) -> dict[str, Path]:
    """By stage: the fits of each case, the table and the figures."""
    cases = cases_of(study).values()
    fingerprints = {case.name: _fingerprint_of_fits(case, study.config["seed"]) for case in cases}
    fingerprints["table"] = digest(_code("tabulate_cases"), [case.provenance for case in cases])
    fingerprints["figures"] = digest(_code("draw_case"), [case.show_points for case in cases])
    folder = study.folder / "case_studies" / ".stamps"
    return {stage: folder / stage / name for stage, name in fingerprints.items()}


def are_fresh(study: Study) -> bool:
    if not table_file(study).exists():
        return False
    stamp, table = stamps(study), table_file(study)
    needs = [(table, stamp["table"])]
    for case in cases_of(study).values():
        needs += [(case.figure, stamp["figures"]), (case.folds, stamp[case.name])]
        needs += [(table, case.folds), (case.figure, case.folds)]
        if case.source == case.download and case.download.exists():
            needs.append((case.folds, case.download))
    return all(_made_after(*pair) for pair in needs)


def are_stale(study: Study) -> bool:
    return table_file(study).exists() and not are_fresh(study)


def renew_stamp(study: Study, stamp: str) -> None:
    """Only the latest is kept, so going back to earlier settings renews the stage too."""
    for earlier in Path(stamp).parent.iterdir():
        earlier.unlink()
    Path(stamp).touch()


def _fingerprint_of_fits(case: Case, seed: int) -> str:
    data = case.url if case.source == case.download else file_digest(case.source.absolute())
    settings = [case.x, case.y, float(case.error_variance), bool(case.table)]
    return digest(_code("prepare_case"), _code("fit_case"), seed, data, settings)


def _code(job: str) -> str:
    return job_fingerprint(f"cases.steps:{job}")


def _made_after(result: Path, source: Path) -> bool:
    return result.exists() and source.exists() and result.stat().st_mtime >= source.stat().st_mtime
