# Needs R and its package mgcv.
replicates: 10
scenarios: [sin, risk]
methods:
  - gam
  - {name: mgcv, use: gam.R, params: {n_knots: 10}, label: mgcv after calibration}
