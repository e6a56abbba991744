# For `--workflow-profile slurm`, in place of profiles/default. Measurements: docs/cluster.md.
__use_yte__: true
__definitions__:
  - from subprocess import getstatusoutput

executor: slurm
# Without an accounting database, sacct would never report that a job has ended.
slurm-status-command: ?"squeue" if getstatusoutput("sacct --allocations --noheader")[0] else "sacct"
jobs: 200
local-cores: 1
retries: 2
keep-going: true
latency-wait: 60
rerun-incomplete: true
nolock: true
scheduler: greedy
show-failed-logs: true

# The batch size, unless the config sets one: about ten minutes of meBART at the paper's size.
set-scatter:
  fits_per_job: 2000

# On a cluster a job has its core to itself, without asking for all the others.
set-threads:
  time_methods: 1

# Runtimes are in minutes. Each retry asks for more.
default-resources:
  runtime: 30 * attempt
  mem_mb: 2000 * attempt
set-resources:
  fit:
    runtime: 40 * attempt
    mem_mb: 1200 * attempt
  summarise:
    runtime: (5 + input.size_mb // 200) * attempt
    mem_mb: (600 + 3 * input.size_mb) * attempt
  tabulate:
    runtime: (5 + input.size_mb // 100) * attempt
    mem_mb: (800 + 3 * input.size_mb) * attempt
  judge_claims:
    runtime: (5 + input.size_mb // 50) * attempt
    mem_mb: (800 + 4 * input.size_mb) * attempt
  draw_grids:
    runtime: (10 + input.size_mb // 100) * attempt
    mem_mb: (800 + 3 * input.size_mb) * attempt
  box_plots:
    runtime: (5 + input.size_mb // 200) * attempt
    mem_mb: (800 + 3 * input.size_mb) * attempt
