"""Checking an estimator's settings, and what they would cost, before anything is allocated."""

import math
import numbers
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._true_x import Measurements
from .sampler.allocation import NODES_PER_TREE
from .sampler.state import NODE, TREE_SLOTS

_GIGABYTE = 1e9

Rule = tuple[Callable[[Any], bool], str]


def _is_integer(value: Any) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)


def _is_positive(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and float(value) > 0


def _at_least(least: int) -> Rule:
    return (
        lambda value: _is_integer(value) and least <= value < 2**40,
        f"an integer from {least} up",
    )


def _one_of(*options: str) -> Rule:
    return lambda value: isinstance(value, str) and value in options, f"one of {list(options)}"


def _or_auto(rule: Rule) -> Rule:
    accepts, expected = rule
    return lambda value: accepts(value) or _one_of("auto")[0](value), f'"auto" or {expected}'


def _is_seed(value: Any) -> bool:
    generators = np.random.RandomState | np.random.Generator
    return value is None or isinstance(value, generators) or (_is_integer(value) and value >= 0)


_FLAG: Rule = (lambda value: isinstance(value, bool | np.bool_), "True or False")
_RULES: dict[str, Rule] = {
    "n_trees": _at_least(1),
    "n_burn": _at_least(0),
    "n_draws": _at_least(1),
    "thin": _or_auto(_at_least(1)),
    "n_chains": _at_least(1),
    "min_samples_leaf": _at_least(0),
    "k": _or_auto((lambda value: _is_positive(value) and 1e-6 < value < 1e6, "a number such as 2")),
    "residuals": _one_of("auto", "normal", "mixture"),
    "proposal": _one_of("conditional", "random_walk"),
    "sparse": _FLAG,
    "keep_latent": _FLAG,
    "progress": _FLAG,
    "n_jobs": (lambda value: value is None or (_is_integer(value) and value != 0), "-1 or a count"),
    "max_memory_gb": (_is_positive, "a positive number"),
    "random_state": (_is_seed, "None, an integer from 0 up, or a NumPy generator"),
}


def check_settings(settings: Mapping[str, Any]) -> None:
    for name, (accepts, expected) in _RULES.items():
        if name in settings and not accepts(settings[name]):
            raise ValueError(f"{name} must be {expected}, not {settings[name]!r}.")


def check_level(level: Any) -> None:
    if not (_is_positive(level) and level < 1):
        raise ValueError(f"level must lie between 0 and 1, such as 0.95, not {level!r}.")


def thinning(thin: int | str, n_burn: int, n_draws: int) -> int:
    """A chain that needs long to forget its start needs as long again to move about."""
    return max(math.ceil(2 * n_burn / n_draws), 1) if thin == "auto" else int(thin)


def chain_seeds(random_state: Any, n_chains: int) -> list[np.random.SeedSequence]:
    if isinstance(random_state, np.random.RandomState | np.random.Generator):
        random_state = int.from_bytes(random_state.bytes(16))
    return np.random.SeedSequence(random_state).spawn(n_chains)


def fit_memory(
    settings: Mapping[str, Any], n_models: int, n_features: int, measurements: Measurements
) -> dict[str, float]:
    """Bytes, by cause."""
    n_rows = len(measurements.values)
    n_patterns, n_latent = measurements.patterns()[0].shape
    n_trees, n_burn = float(settings["n_trees"]), float(settings["n_burn"])
    n_chains = n_models * float(settings["n_chains"])
    n_draws = n_chains * float(settings["n_draws"])
    # Trees are held twice while the chains are joined.
    per_draw = 2 * n_trees * NODES_PER_TREE * NODE.itemsize + 400 + 16 * n_features
    per_chain = 1e4 + 2 * n_trees * TREE_SLOTS * NODE.itemsize + 24 * n_burn
    per_chain += n_rows * (70 + 2 * n_features) + 48 * n_rows * n_latent
    kept_latent = 8 * n_draws * n_rows * (n_latent + n_features) * settings["keep_latent"]
    return {
        "the stored trees (lower n_draws or n_trees)": n_draws * per_draw,
        "the chains (lower n_chains or n_trees)": n_chains * per_chain,
        "the latent draws (set keep_latent=False)": kept_latent,
        "the data (use fewer rows or columns)": 64.0 * n_features * (n_rows + n_features),
        "errors or gaps that vary by row (use fewer noisy columns)": (
            64.0 * n_patterns * n_latent**2
        ),
    }


def check_memory(needs: Mapping[str, float], max_memory_gb: float) -> None:
    total = sum(needs.values()) / _GIGABYTE
    if total > max_memory_gb:
        raise ValueError(
            f"This needs about {total:.3g} GB of memory, over the limit of {max_memory_gb:g} GB "
            f"(max_memory_gb). Most is for {max(needs, key=needs.__getitem__)}."
        )
