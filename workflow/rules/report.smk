# Paired comparisons, the paper's claims, and the page that shows everything.
from workflow.fits import digest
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
        code=code("outputs.tabulating:write_comparisons"),
    shell:
        job("outputs.tabulating:write_comparisons", "{input:q} {output:q}")


if CLAIMS:

    rule judge_claims:
        input:
            included_case_outputs,
            scores=f"{RESULTS}/scores.csv",
            timings=f"{RESULTS}/timings.csv",
        output:
            CLAIMS,
        log:
            f"{RESULTS}/logs/judge_claims.log",
        params:
            code=code("outputs.tabulating:write_claims"),
            with_cases=lambda wildcards: bool(included_case_outputs(wildcards)),
        shell:
            job("outputs.tabulating:write_claims", "{input.scores:q} {input.timings:q} {output:q}")


rule write_report:
    input:
        [f"{RESULTS}/{name}" for name in ("summary.csv", "config.yaml", "versions.yaml")],
        COMPARED,
        CLAIMS,
        FIGURES,
        included_case_outputs,
    output:
        f"{RESULTS}/report.html",
    log:
        f"{RESULTS}/logs/write_report.log",
    localrule: True
    params:
        code=code("outputs.reporting:report"),
        with_cases=lambda wildcards: bool(included_case_outputs(wildcards)),
        template=digest((ROOT / "analysis" / "report.html").read_text(encoding="utf-8")),
    shell:
        job("outputs.reporting:report", "{output:q}")
