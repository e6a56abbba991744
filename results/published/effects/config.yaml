name: effects
seed: 2026
replicates: 200
batch_size: 200
time_limit: 600
stan_engine: stanli
box_plots: false
methods:
- name: mebart_default
  label: meBART
  use: mebart
  params:
    preset: defaults
- name: mebart_stiff
  label: meBART, flexibility 0.01
  use: mebart
  params:
    preset: defaults
    flexibility: 0.01
- name: parametric
  label: Parametric correction
baseline: parametric
scenarios:
- name: classical
  stream: classical
  design: linear
  group: linear
  use: instrument
  params:
    kind: Classical
  label: classical
  factors:
  - kind
- name: proportional
  stream: proportional
  design: linear
  group: linear
  use: instrument
  params:
    kind: Proportional
  label: proportional
  factors:
  - kind
- name: berkson
  stream: berkson
  design: linear
  group: linear
  use: instrument
  params:
    kind: Berkson
  label: berkson
  factors:
  - kind
- name: replicates
  stream: replicates
  design: linear
  group: linear
  use: instrument
  params:
    kind: Replicates
  label: replicates
  factors:
  - kind
- name: validated
  stream: validated
  design: linear
  group: linear
  use: instrument
  params:
    kind: Validated
  label: validated
  factors:
  - kind
- name: misclassified
  stream: misclassified
  design: linear
  group: linear
  use: instrument
  params:
    kind: Misclassified
  label: misclassified
  factors:
  - kind
- name: classical_curved
  stream: classical_curved
  label: classical, curved
  group: curved
  use: instrument
  replicates: 30
  params:
    truth: curved
    kind: Classical
  design: curved
  factors:
  - kind
- name: proportional_curved
  stream: proportional_curved
  label: proportional, curved
  group: curved
  use: instrument
  replicates: 30
  params:
    truth: curved
    kind: Proportional
  design: curved
  factors:
  - kind
- name: berkson_curved
  stream: berkson_curved
  label: berkson, curved
  group: curved
  use: instrument
  replicates: 30
  params:
    truth: curved
    kind: Berkson
  design: curved
  factors:
  - kind
- name: replicates_curved
  stream: replicates_curved
  label: replicates, curved
  group: curved
  use: instrument
  replicates: 30
  params:
    truth: curved
    kind: Replicates
  design: curved
  factors:
  - kind
- name: validated_curved
  stream: validated_curved
  label: validated, curved
  group: curved
  use: instrument
  replicates: 30
  params:
    truth: curved
    kind: Validated
  design: curved
  factors:
  - kind
- name: classical_no_effect
  stream: classical_no_effect
  label: classical, no effect
  group: no_effect
  use: instrument
  replicates: 60
  methods:
  - mebart_default
  - parametric
  params:
    truth: none
    kind: Classical
  design: no_effect
  factors:
  - kind
- name: proportional_no_effect
  stream: proportional_no_effect
  label: proportional, no effect
  group: no_effect
  use: instrument
  replicates: 60
  methods:
  - mebart_default
  - parametric
  params:
    truth: none
    kind: Proportional
  design: no_effect
  factors:
  - kind
- name: berkson_no_effect
  stream: berkson_no_effect
  label: berkson, no effect
  group: no_effect
  use: instrument
  replicates: 60
  methods:
  - mebart_default
  - parametric
  params:
    truth: none
    kind: Berkson
  design: no_effect
  factors:
  - kind
- name: replicates_no_effect
  stream: replicates_no_effect
  label: replicates, no effect
  group: no_effect
  use: instrument
  replicates: 60
  methods:
  - mebart_default
  - parametric
  params:
    truth: none
    kind: Replicates
  design: no_effect
  factors:
  - kind
- name: validated_no_effect
  stream: validated_no_effect
  label: validated, no effect
  group: no_effect
  use: instrument
  replicates: 60
  methods:
  - mebart_default
  - parametric
  params:
    truth: none
    kind: Validated
  design: no_effect
  factors:
  - kind
- name: misclassified_no_effect
  stream: misclassified_no_effect
  label: misclassified, no effect
  group: no_effect
  use: instrument
  replicates: 60
  methods:
  - mebart_default
  - parametric
  params:
    truth: none
    kind: Misclassified
  design: no_effect
  factors:
  - kind
