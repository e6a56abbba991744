# From the publishers' files to case_studies.csv and two figures. Only these rules use the network.
from workflow.cases import DRAWN, cases_of

CASES = cases_of(study)
CASE_FOLDER = f"{RESULTS}/case_studies"
CASE_OUTPUTS = [
    f"{RESULTS}/case_studies.csv",
    *(path for name in CASES for path in figure_files(name)),
]
CASE_MODELS = [f"{CASE_FOLDER}/{{case}}/{method}.mebart" for method in DRAWN]


wildcard_constraints:
    case="|".join(CASES),


def case_outputs_if_asked_for(wildcards):
    """Otherwise they would make every run wait for a download."""
    return CASE_OUTPUTS if "case_studies" in workflow.dag_settings.targets else []


rule download:
    output:
        f"{CASE_FOLDER}/downloads/{{file}}",
    log:
        f"{RESULTS}/logs/download/{{file}}.log",
    localrule: True  # a cluster's nodes often have no network
    priority: 2
    shell:
        job("download", "{output:q}")


rule prepare_case:
    input:
        lambda wildcards: CASES[wildcards.case].source.as_posix(),
    output:
        f"{CASE_FOLDER}/{{case}}/rows.csv",
    log:
        f"{RESULTS}/logs/prepare_case/{{case}}.log",
    params:
        code=code("prepare_case"),
        columns=lambda wildcards: [CASES[wildcards.case].x, CASES[wildcards.case].y],
        error_variance=lambda wildcards: CASES[wildcards.case].error_variance,
    localrule: True
    priority: 2
    shell:
        job("prepare_case", "{wildcards.case}")


rule fit_case:
    input:
        f"{CASE_FOLDER}/{{case}}/rows.csv",
    output:
        f"{CASE_FOLDER}/{{case}}/folds.csv",
        CASE_MODELS,
    log:
        f"{RESULTS}/logs/fit_case/{{case}}.log",
    params:
        code=code("fit_case"),
        seed=study.config["seed"],
        error_variance=lambda wildcards: CASES[wildcards.case].error_variance,
    shell:
        job("fit_case", "{wildcards.case}")


rule draw_case:
    input:
        f"{CASE_FOLDER}/{{case}}/rows.csv",
        CASE_MODELS,
    output:
        figure_files("{case}"),
    log:
        f"{RESULTS}/logs/draw_case/{{case}}.log",
    params:
        code=code("draw_case"),
        show_points=lambda wildcards: CASES[wildcards.case].show_points,
    shell:
        job("draw_case", "{wildcards.case} {output:q}")


rule tabulate_cases:
    input:
        [path.as_posix() for case in CASES.values() for path in (case.rows, case.folds)],
    output:
        f"{RESULTS}/case_studies.csv",
    log:
        f"{RESULTS}/logs/tabulate_cases.log",
    params:
        code=code("tabulate_cases"),
        data=[case.provenance for case in CASES.values()],
    localrule: True
    shell:
        job("tabulate_cases", "{output:q}")


rule case_studies:
    input:
        CASE_OUTPUTS,
        # A finished study takes them into its claims and its report. An unfinished one is not run.
        [path for path in [f"{RESULTS}/report.html"] if Path(path).exists()],
    localrule: True
