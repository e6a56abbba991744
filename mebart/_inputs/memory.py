"""What a fit would cost in memory, found before anything is allocated."""

from collections.abc import Mapping
from typing import Any

from mebart.sampler import NODE, NODES_PER_TREE, TREE_SLOTS

from .true_x import Measurements

_GIGABYTE = 1e9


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
