# The simulation study: config -> scenario -> method -> score -> summary -> figure.


include: "workflow/rules/common.smk"
include: "workflow/rules/fits.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/case_studies.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/publishing.smk"
include: "workflow/rules/outcome.smk"  # last: it waits for all that the others make


rule all:
    default_target: True
    input:
        DEFAULT_OUTPUTS,
        OUTCOME,
