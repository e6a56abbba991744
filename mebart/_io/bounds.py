"""Checking that a fit from a file cannot send the kernels outside their arrays."""

import numpy as np

from mebart._posterior import Fit
from mebart.sampler import LEAF, NODE, ROOT, TREE_SLOTS


def is_safe_to_evaluate(fit: Fit) -> bool:
    """Kernels check no bounds, so every index that they will follow is checked here."""
    forests, features = fit.posterior.forests, fit.predictors.features
    nodes, starts, n_cuts, edges = forests.nodes, forests.starts, forests.n_cuts, forests.edges
    splits = nodes[nodes["column"] != LEAF]
    is_root = nodes["slot"] == ROOT
    return bool(
        (nodes.dtype, starts.dtype, n_cuts.dtype, edges.dtype) == (NODE, np.int64, np.int64, float)
        and nodes.ndim == starts.ndim == 1
        and n_cuts.shape == features.source.shape == edges.shape[:1]
        and np.array_equal(n_cuts, features.n_cuts)
        and np.array_equal(edges, features.edges)
        and (n_cuts >= 0).all()
        and (fit.monitored_bins.dtype, fit.monitored_bins.ndim) == (np.uint8, 2)
        and len(fit.monitored_bins) == len(n_cuts)
        and (fit.monitored_bins <= n_cuts[:, None]).all()
        and (edges[:, 0] == -np.inf).all()
        and (edges[np.arange(len(edges)), n_cuts + 1] == np.inf).all()
        and np.isfinite([features.origin, features.unit, fit.predictors.prior.mean]).all()
        and np.isfinite(fit.predictors.prior.covariance).all()
        and len(forests) == fit.posterior.scalars.size
        and (starts[0], starts[-1]) == (0, len(nodes))
        and (np.diff(starts) > 0).all()
        and is_root[starts[:-1]].all()
        and np.ptp(np.add.reduceat(is_root, starts[:-1])) == 0
        and (splits["column"] >= 0).all()
        and (splits["cut"] < n_cuts[splits["column"]]).all()
        and (splits["slot"] < TREE_SLOTS // 2).all()
    )
