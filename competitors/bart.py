"""BART, which takes the measured predictors for the true ones."""

from competitors._trees import SumOfTrees


class Method(SumOfTrees):
    """meBART's engine and tree prior with no error, so that only the error model differs."""
