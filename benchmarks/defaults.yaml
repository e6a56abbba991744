# The estimator's defaults on the paper's eight scenarios, beside plain BART:
#   snakemake --cores 2 --configfile benchmarks/defaults.yaml
name: defaults
seed: 2026
replicates: 25

scenarios:
  - {name: indicator}
  - {name: sin}
  - {name: combo}
  - {name: step}
  - {name: friedman_0.05}
  - {name: friedman_0.1}
  - {name: friedman_0.15}
  - {name: friedman_0.2}

methods:
  - {name: mebart_default, label: "meBART, defaults", use: mebart, params: {preset: defaults}}
  - {name: bart}
