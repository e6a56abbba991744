replicates: 10
scenarios:
  - sin
  - {name: bump, use: mine.py:Bump, params: {error_sd: 0.05}, group: 1d}
methods:
  - blr
  - {name: knn_5, use: sklearn.neighbors.KNeighborsRegressor, params: {n_neighbors: 5}}
  - {name: knn_20, use: sklearn.neighbors.KNeighborsRegressor, params: {n_neighbors: 20}}
  - {name: cubic, use: mine.py:Polynomial, params: {degree: 3}, label: Cubic fit}
