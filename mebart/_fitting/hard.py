"""Fitting the paper's trees, which always sample the true X."""

from collections.abc import Mapping
from typing import Any

from joblib import effective_n_jobs

from mebart._checks import collapse_warnings
from mebart._inputs import Outcome, TrainingRows, chain_seeds
from mebart._posterior import Fit, LatentValues, Posterior, new_chains, run_chains
from mebart.sampler import MIXTURE, NORMAL, PROBIT


def fit_hard_trees(rows: TrainingRows, outcome: Outcome, settings: Mapping[str, Any]) -> Fit:
    seeds = chain_seeds(settings["random_state"], int(settings["n_chains"]))

    def fit(family: int, described: str) -> Fit:
        chains = new_chains(rows, outcome, family, settings, seeds)
        run_chains(chains, effective_n_jobs(settings["n_jobs"]), settings["progress"])
        note = f"Fitted hard trees {described}."
        return Fit.of(rows, outcome, Posterior.of(chains), LatentValues.of(rows, chains), note)

    if len(outcome.classes):
        return fit(PROBIT, "to the probit of y")
    if settings["residuals"] == "mixture":
        return fit(MIXTURE, "with a mixture of normal residuals, as asked")
    normal = fit(NORMAL, "with normal residuals, as in the paper")
    if settings["residuals"] == "auto" and collapse_warnings(normal.posterior, rows.points):
        return fit(MIXTURE, "with a mixture of normal residuals, since σ collapsed with one normal")
    return normal
