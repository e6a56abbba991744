# The effect of one predictor under each kind of measurement. Keys: docs/study.md.
name: effects
replicates: 200
batch_size: 200
box_plots: false

methods:
  - {name: mebart_default, label: meBART, use: mebart, params: {preset: defaults}}
  - name: mebart_stiff
    label: meBART, flexibility 0.01
    use: mebart
    params: {preset: defaults, flexibility: 0.01}
  - {name: parametric, label: Parametric correction}
baseline: parametric

scenarios:
  - name: "{kind}"
    stream: "{kind}"
    design: linear
    group: linear
    use: instrument
    grid:
      kind: &kinds
        classical: Classical
        proportional: Proportional
        berkson: Berkson
        replicates: Replicates
        validated: Validated
        misclassified: Misclassified

  - name: "{kind}_curved"
    stream: "{kind}_curved"
    label: "{kind}, curved"
    group: curved
    use: instrument
    replicates: 30
    params: {truth: curved}
    grid:
      # A yes or no has no curve.
      kind: {classical: Classical, proportional: Proportional, berkson: Berkson, replicates: Replicates, validated: Validated}

  - name: "{kind}_no_effect"
    stream: "{kind}_no_effect"
    label: "{kind}, no effect"
    group: no_effect
    use: instrument
    replicates: 60
    methods: [mebart_default, parametric]
    params: {truth: none}
    grid: {kind: *kinds}
