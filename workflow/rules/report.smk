# Paired comparisons, the paper's claims, and the page that shows everything.
from workflow.fingerprints import digest
from workflow.study import ROOT

COMPARED = [f"{RESULTS}/comparisons.csv", f"{RESULTS}/failures.csv"]
CLAIMS = [f"{RESULTS}/claims.csv"] if study.config.get("claims") else []

DEFAULT_OUTPUTS += [*COMPARED, *CLAIMS, f"{RESULTS}/report.html"]


rule compare:
    input:
        f"{RESULTS}/scores.csv",
    output:
        COMPARED,
    log:
        f"{RESULTS}/logs/compare.log",
    params:
        code=code("compare"),
    shell:
        job("compare", "{input:q} {output:q}")


if CLAIMS:

    rule judge_claims:
        input:
            case_outputs_if_asked_for,
            scores=f"{RESULTS}/scores.csv",
            timings=f"{RESULTS}/timings.csv",
        output:
            CLAIMS,
        log:
            f"{RESULTS}/logs/judge_claims.log",
        params:
            code=code("judge_claims"),
        shell:
            job("judge_claims", "{input.scores:q} {input.timings:q} {output:q}")


rule write_report:
    input:
        [f"{RESULTS}/{name}" for name in ("summary.csv", "config.yaml", "versions.yaml")],
        COMPARED,
        CLAIMS,
        FIGURES,
        case_outputs_if_asked_for,
    output:
        f"{RESULTS}/report.html",
    log:
        f"{RESULTS}/logs/write_report.log",
    params:
        code=code("write_report"),
        template=digest((ROOT / "analysis" / "report.html").read_text(encoding="utf-8")),
    localrule: True
    shell:
        job("write_report", "{output:q}")
