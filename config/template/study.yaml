# Run it with: mebart study study.yaml
replicates: 10
store_predictions: true  # so that a metric which you add later needs no new fits
target_mcse: {curve_mse: 10%}  # the run ends by saying how many replicates this takes

scenarios:
  - {name: bump, use: my_scenario.py:Bump, grid: {n_train: [100, 300], error_sd: [0.05, 0.15]}}

methods:
  - {name: gam, label: Calibrated GAM}
  - {name: polynomial, use: my_method.py:Polynomial, grid: {degree: [3, 5]}}
  - {name: knn, use: sklearn.neighbors.KNeighborsRegressor, correction: calibration}
  # - {name: mebart, params: {preset: defaults}}

metrics:
  - {name: worst_error, use: my_metrics.py:worst_error, loss: true}
