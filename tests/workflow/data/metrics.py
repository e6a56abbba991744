import numpy as np


def power_error(predictions, data, power):
    return np.mean(np.abs(predictions.curve - data.curve.f) ** power)


def all_errors(predictions, data):
    return predictions.curve - data.curve.f


def spread(predictions, data):
    return None if predictions.curve_draws is None else predictions.curve_draws.std()


def broken(predictions, data):
    return predictions.curve_draws.std()
