# From the publishers' files to case_studies.csv and two figures. Only these rules use the network.
from workflow.cases import DRAWN, are_fresh, cases_of, stamps

CASES = cases_of(study)
CASE_FOLDER = f"{RESULTS}/case_studies"
CASE_OUTPUTS = [
    f"{RESULTS}/case_studies.csv",
    *(path for name in CASES for path in figure_files(name)),
]
CASE_MODELS = [f"{CASE_FOLDER}/{{case}}/{method}.mebart" for method in DRAWN]


def included_case_outputs(wildcards):
    """Stale ones are left out unless they are asked for, or every run would wait for a download."""
    asked_for = "case_studies" in workflow.dag_settings.targets
    return CASE_OUTPUTS if asked_for or are_fresh(study) else []


def stamp_of(stage):
    """It stands for the stage's code and settings, in place of params."""
    return lambda wildcards: stamps(study)[stage.format(**wildcards)].as_posix()


wildcard_constraints:
    case="|".join(CASES),


rule stamp_cases:
    output:
        f"{CASE_FOLDER}/.stamps/{{stage}}/{{fingerprint}}",
    log:
        f"{RESULTS}/logs/stamp_cases/{{stage}}.{{fingerprint}}.log",
    localrule: True
    shell:
        job("cases.freshness:renew_stamp", "{output:q}")


rule download:
    output:
        f"{CASE_FOLDER}/downloads/{{file}}",
    log:
        f"{RESULTS}/logs/download/{{file}}.log",
    priority: 2
    localrule: True  # a cluster's nodes often have no network
    shell:
        job("cases.steps:download_case", "{output:q}")


rule prepare_case:
    input:
        lambda wildcards: CASES[wildcards.case].source.as_posix(),
        stamp_of("{case}"),
    output:
        f"{CASE_FOLDER}/{{case}}/rows.csv",
    log:
        f"{RESULTS}/logs/prepare_case/{{case}}.log",
    priority: 2
    localrule: True
    shell:
        job("cases.steps:prepare_case", "{wildcards.case}")


rule fit_case:
    input:
        f"{CASE_FOLDER}/{{case}}/rows.csv",
        stamp_of("{case}"),
    output:
        f"{CASE_FOLDER}/{{case}}/folds.csv",
        CASE_MODELS,
    log:
        f"{RESULTS}/logs/fit_case/{{case}}.log",
    shell:
        job("cases.steps:fit_case", "{wildcards.case}")


rule draw_case:
    input:
        f"{CASE_FOLDER}/{{case}}/rows.csv",
        CASE_MODELS,
        stamp_of("figures"),
    output:
        figure_files("{case}"),
    log:
        f"{RESULTS}/logs/draw_case/{{case}}.log",
    shell:
        job("cases.steps:draw_case", "{wildcards.case} {output:q}")


rule tabulate_cases:
    input:
        [path.as_posix() for case in CASES.values() for path in (case.rows, case.folds)],
        stamp_of("table"),
    output:
        f"{RESULTS}/case_studies.csv",
    log:
        f"{RESULTS}/logs/tabulate_cases.log",
    localrule: True
    shell:
        job("cases.steps:tabulate_cases", "{output:q}")


rule case_studies:
    input:
        CASE_OUTPUTS,
        # A finished study takes them into its claims and its report. An unfinished one is not run.
        [path for path in [f"{RESULTS}/report.html"] if Path(path).exists()],
    localrule: True
