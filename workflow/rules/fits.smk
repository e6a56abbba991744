# From the config to scores.csv and summary.csv.
BATCHES = [batch.path.as_posix() for batch in plan.batches]
# Only the latest plan has a stamp, so going back to an earlier config renews the tables too.
STAMP = f"{RESULTS}/.plan/{plan.fingerprint}"

DEFAULT_OUTPUTS += [STAMP, *BATCHES, f"{RESULTS}/timings.csv", f"{RESULTS}/summary.csv"]


rule fit:
    output:
        f"{RESULTS}/fits/{{method}}/{{replicates}}.{{fingerprint}}.json",
    log:
        f"{RESULTS}/logs/fit/{{method}}/{{replicates}}.{{fingerprint}}.log",
    wildcard_constraints:
        replicates=r"\d+-\d+",
    # In the config's order: with the slow methods listed first, no core idles for long at the end.
    priority: lambda wildcards: -list(study.methods).index(wildcards.method)
    shell:
        job("fit", "{output:q}")


rule record:
    output:
        stamp=STAMP,
        config=f"{RESULTS}/config.yaml",
        versions=f"{RESULTS}/versions.yaml",
    log:
        f"{RESULTS}/logs/record.log",
    localrule: True
    shell:
        job("record", "{output.stamp:q}")


rule gather:
    input:
        STAMP,
        BATCHES,
    output:
        f"{RESULTS}/scores.csv",
        f"{RESULTS}/timings.csv",
    log:
        f"{RESULTS}/logs/gather.log",
    params:
        code=code("gather"),
    localrule: True
    shell:
        job("gather", "{output:q}")


rule summarise:
    input:
        f"{RESULTS}/scores.csv",
    output:
        f"{RESULTS}/summary.csv",
    log:
        f"{RESULTS}/logs/summarise.log",
    params:
        code=code("summarise"),
    shell:
        job("summarise", "{input:q} {output:q}")
