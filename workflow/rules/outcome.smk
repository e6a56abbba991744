# The closing message. A method that failed everywhere is an error only now, once all is drawn.
OUTCOME = f"{RESULTS}/outcome.txt"


rule conclude:
    input:
        DEFAULT_OUTPUTS,
    output:
        OUTCOME,
    log:
        f"{RESULTS}/logs/conclude.log",
    localrule: True
    shell:
        job("outputs.outcome:conclude", "{output:q}")


onsuccess:
    if any(finished.name == "conclude" for finished in workflow.dag.finished_jobs):
        print(Path(OUTCOME).read_text(encoding="utf-8"), file=sys.stderr)
