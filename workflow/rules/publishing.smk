# These declare no output: Snakemake would delete it first, and could take it for work done.


rule publish:
    input:
        DEFAULT_OUTPUTS,
    log:
        f"{RESULTS}/logs/publish.log",
    localrule: True
    shell:
        job("outputs.publishing:publish") + " && cat {log:q}"


rule verify:
    input:
        f"{RESULTS}/scores.csv",
        f"{RESULTS}/summary.csv",
        included_case_outputs,
    log:
        f"{RESULTS}/logs/verify.log",
    localrule: True
    shell:
        job("outputs.verifying:verify") + " && cat {log:q}"
