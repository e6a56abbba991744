"""Bayesian additive regression trees for predictors measured with error."""
