name: effects
seed: 2026
replicates: 200
batch_size: 120
time_limit: 600
stan_engine: stanli
box_plots: false
methods:
- name: mebart_default
  label: meBART
  use: mebart
  params:
    preset: defaults
- name: parametric
  label: Parametric correction
scenarios:
- name: classical
  group: linear
  use: instrument
  params:
    kind: Classical
- name: proportional
  group: linear
  use: instrument
  params:
    kind: Proportional
- name: berkson
  group: linear
  use: instrument
  params:
    kind: Berkson
- name: replicates
  group: linear
  use: instrument
  params:
    kind: Replicates
- name: validated
  group: linear
  use: instrument
  params:
    kind: Validated
- name: misclassified
  group: linear
  use: instrument
  params:
    kind: Misclassified
- name: classical_curved
  group: curved
  use: instrument
  replicates: 30
  params:
    kind: Classical
    truth: curved
- name: proportional_curved
  group: curved
  use: instrument
  replicates: 30
  params:
    kind: Proportional
    truth: curved
- name: berkson_curved
  group: curved
  use: instrument
  replicates: 30
  params:
    kind: Berkson
    truth: curved
- name: replicates_curved
  group: curved
  use: instrument
  replicates: 30
  params:
    kind: Replicates
    truth: curved
- name: validated_curved
  group: curved
  use: instrument
  replicates: 30
  params:
    kind: Validated
    truth: curved
- name: classical_no_effect
  group: no_effect
  use: instrument
  replicates: 60
  params:
    kind: Classical
    truth: none
- name: proportional_no_effect
  group: no_effect
  use: instrument
  replicates: 60
  params:
    kind: Proportional
    truth: none
- name: berkson_no_effect
  group: no_effect
  use: instrument
  replicates: 60
  params:
    kind: Berkson
    truth: none
- name: replicates_no_effect
  group: no_effect
  use: instrument
  replicates: 60
  params:
    kind: Replicates
    truth: none
- name: validated_no_effect
  group: no_effect
  use: instrument
  replicates: 60
  params:
    kind: Validated
    truth: none
- name: misclassified_no_effect
  group: no_effect
  use: instrument
  replicates: 60
  params:
    kind: Misclassified
    truth: none
