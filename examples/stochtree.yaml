# Needs `pip install stochtree`.
replicates: 10
scenarios: [indicator, friedman_0.1]
methods:
  - mebart
  - bart
  - {name: stochtree, use: stochtree_bart.py:StochtreeBART, label: stochtree BART}
