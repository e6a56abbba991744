# Snakemake reads this by itself. A killed run then carries on with the same command.
cores: all
rerun-incomplete: true
# The Snakefile takes a lock of its own, which does not outlive the run.
nolock: true
# The default scheduler starts a solver whenever a job ends.
scheduler: greedy
show-failed-logs: true
