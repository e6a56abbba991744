"""The simulation study: config -> scenario -> method -> score -> summary -> figure."""

from workflow.config import PAPER_CONFIG

# Snakemake would merge the two, and a config of the user's would inherit the paper's entries.
if not workflow.overwrite_configfiles:

    configfile: PAPER_CONFIG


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
