"""Updating the model of y around f. To the trees, each family is a target and a weight per row."""

import math

from numpy.random import Generator

from .compiler import inlined, kernel
from .state import Array, Model, State
from .tree_prior import draw_category


@kernel
def _draw_sd(rng: Generator, model: Model, count: float, squares: float) -> float:
    """A residual sd, given how many residuals it has and their weighted sum of squares."""
    prior_squares = model.sigma_dof * model.sigma_scale**2
    chi_square = 2 * rng.standard_gamma(0.5 * (model.sigma_dof + count))
    return math.sqrt((prior_squares + squares) / chi_square)


@inlined
def _retarget(state: State, row: int, target: float) -> None:
    state.residual[row] += target - state.target[row]
    state.target[row] = target


@kernel
def update_normal(rng: Generator, model: Model, state: State) -> None:
    count, squares = 0.0, 0.0
    for row in range(len(model.y)):
        count += model.weight[row] > 0
        squares += model.weight[row] * state.residual[row] ** 2
    state.scalars[0].sigma = _draw_sd(rng, model, count, squares)
    state.components[0].sd = state.scalars[0].sigma


@kernel
def update_mixture(
    rng: Generator, model: Model, state: State, labels: Array, per_component: Array
) -> None:
    """Draw each row's component, and then the components. `sigma` stays at 1."""
    _draw_labels(rng, model, state, labels, per_component)
    all_shares = 0.0
    for label in range(len(state.components)):
        all_shares += _draw_component(rng, model, state, labels, label)
    for label in range(len(state.components)):
        state.components[label].share /= all_shares
    for row in range(len(model.y)):
        component = state.components[labels[row]]
        _retarget(state, row, model.y[row] - component.mean)
        state.weight[row] = model.weight[row] / component.sd**2


@inlined
def _deviation(model: Model, state: State, row: int) -> float:
    """y - f(x)."""
    return model.y[row] - state.target[row] + state.residual[row]


@kernel
def _draw_labels(
    rng: Generator, model: Model, state: State, labels: Array, per_component: Array
) -> None:
    components, log_height, odds = state.components, per_component[0], per_component[1]
    for label in range(len(components)):
        log_height[label] = math.log(components[label].share / components[label].sd)
    for row in range(len(model.y)):
        deviation, highest, total = _deviation(model, state, row), -math.inf, 0.0
        for label in range(len(components)):
            distance = (deviation - components[label].mean) / components[label].sd
            odds[label] = log_height[label] - 0.5 * model.weight[row] * distance**2
            highest = max(highest, odds[label])
        for label in range(len(components)):
            odds[label] = math.exp(odds[label] - highest)
            total += odds[label]
        labels[row] = draw_category(rng, odds, total)


@kernel
def _draw_component(rng: Generator, model: Model, state: State, labels: Array, label: int) -> float:
    """Draw the component's mean, then its sd, and return its share before normalising."""
    count, weight, total, squares = 0.0, 0.0, 0.0, 0.0
    for row in range(len(model.y)):
        row_weight = model.weight[row] * (labels[row] == label)
        deviation = _deviation(model, state, row)
        count += row_weight > 0
        weight += row_weight
        total += row_weight * deviation
        squares += row_weight * deviation**2
    component = state.components[label]
    variance = 1 / (model.component_mean_sd**-2 + weight / component.sd**2)
    mean = variance * total / component.sd**2 + math.sqrt(variance) * rng.standard_normal()
    component.mean = mean
    component.sd = _draw_sd(
        rng, model, count, max(squares - 2 * mean * total + weight * mean**2, 0)
    )
    component.share = rng.standard_gamma(1 / len(state.components) + count)
    return component.share


@kernel
def update_probit(rng: Generator, model: Model, state: State) -> None:
    """Draw each row's latent normal on the side of zero that its label, 0 or 1, demands."""
    for row in range(len(model.y)):
        fit = state.target[row] - state.residual[row]
        side = 2 * model.y[row] - 1
        noise = side * _draw_normal_above(rng, -side * (model.probit_offset + fit))
        _retarget(state, row, fit + noise)


@inlined
def _draw_normal_above(rng: Generator, bound: float) -> float:
    """By rejection: from the normal itself, or in its tail from a shifted exponential."""
    if bound < 0:
        while True:
            value = rng.standard_normal()
            if value > bound:
                return value
    rate = 0.5 * (bound + math.sqrt(bound**2 + 4))
    while True:
        value = bound - math.log1p(-rng.random()) / rate
        if rng.random() < math.exp(-0.5 * (value - rate) ** 2):
            return value
