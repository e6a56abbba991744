# These declare no output: Snakemake would delete it first, and could take it for work done.


rule publish:
    input:
        DEFAULT_OUTPUTS,
    log:
        f"{RESULTS}/logs/publish.log",
    localrule: True
    shell:
        job("publish", "") + " && cat {log:q}"


rule verify:
    input:
        f"{RESULTS}/summary.csv",
    log:
        f"{RESULTS}/logs/verify.log",
    localrule: True
    shell:
        job("verify", "") + " && cat {log:q}"
