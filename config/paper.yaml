# The simulation study of McCoy, Wooten and Peterson, section 3. Keys: docs/study.md.
# Other configs can list any scenario or method below by its name alone.
name: paper
seed: 2026
replicates: 100

scenarios:
  - {name: indicator, label: Indicator, group: 1d}
  - {name: sin, label: Sine, group: 1d}
  - {name: combo, label: Combo, group: 1d}
  - {name: step, label: Step, group: 1d}
  - name: friedman_{error_sd}
    label: σₑ = {error_sd}
    group: friedman
    grid: {error_sd: [0.05, 0.1, 0.15, 0.2]}
    stream: friedman_{error_sd}  # as in the paper, each level has data of its own

methods:
  - {name: mebart, label: meBART}
  - {name: bart, label: BART}
  - {name: rf, label: Random forest}
  - {name: blr, label: BLR}
  - {name: blrme, label: BLRME}

illustrations: true
claims: true
runtime: {sizes: [100, 300, 1000, 3000], repeats: 3}
