# The files of this folder are merged into one JSON schema. Top-level defaults are filled in.
type: object
additionalProperties: false
required: [name, scenarios, methods]
properties:
  name:
    description: The folder under results/. Left out, it is the config file's name.
    type: string
    pattern: '^\w[\w .+-]{0,99}(?!\n)$'
  seed:
    type: integer
    minimum: 0
    default: 2026
  replicates:
    $ref: "#/$defs/count"
    default: 100
  batch_size:
    description: Fits per job, rounded down to whole replicates of all scenarios.
    $ref: "#/$defs/count"
    default: 200
  time_limit:
    description: Seconds that one fit may take, scoring included.
    type: number
    exclusiveMinimum: 0
    maximum: 1000000
    default: 600
  stan_engine:
    description: Left out, stanli where it is installed.
    enum: [stanli, cmdstan]
  scenarios:
    type: array
    minItems: 1
    items: {$ref: "#/$defs/scenario"}
  methods:
    type: array
    minItems: 1
    items: {$ref: "#/$defs/method"}

$defs:
  count: {type: integer, minimum: 1}
  name:
    type: string
    pattern: '^\w[\w.+-]{0,99}(?!\n)$'
  method:
    type: object
    additionalProperties: false
    required: [name]
    properties:
      name: {$ref: "#/$defs/name"}
      use: {type: string, minLength: 1}
      params: {type: object}
      label: {type: string}
  scenario:
    type: object
    additionalProperties: false
    required: [name]
    properties:
      name: {$ref: "#/$defs/name"}
      use: {type: string, minLength: 1}
      params: {type: object}
      label: {type: string}
      group:
        description: Scenarios of one group share the figure simulation_<group>.
        $ref: "#/$defs/name"
      stream:
        description: Scenarios of one stream share their random numbers. Left out, it is the name.
        $ref: "#/$defs/name"
      replicates: {$ref: "#/$defs/count"}
      methods:
        description: Fit only these of the study's methods.
        type: array
        minItems: 1
        items: {$ref: "#/$defs/name"}
