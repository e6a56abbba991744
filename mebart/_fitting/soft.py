"""Fitting soft trees: the mean of y first, and then the true X if that is safe and pays."""

from collections.abc import Iterator, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace
from typing import Any

import numpy as np
from joblib import effective_n_jobs
from tqdm import tqdm

from mebart._checks import contradicts_error, has_converged, reason_not_to_try, reason_to_distrust
from mebart._inputs import Outcome, TrainingRows, chain_seeds, draw_priors, thinning
from mebart._posterior import (
    Fit,
    LatentValues,
    Moments,
    NewY,
    Population,
    Posterior,
    Run,
    SoftChains,
    Spread,
    new_soft_chains,
    progress_bar,
)
from mebart.sampler import MIXTURE, NORMAL, PROBIT

MOST_DOUBLINGS = 3
_PILOT_DRAWS, _PILOT_PRIORS = 16, 4
_LEAST_SIGMA = 0.1  # of the sd of y given w
_OVERSTATED = (
    "y scatters less than the stated error would make it, given how its mean changes. The error "
    "may be overstated, which makes the curve too steep. Check it, and refit with a smaller one."
)


def fit_soft_trees(rows: TrainingRows, outcome: Outcome, settings: Mapping[str, Any]) -> Fit:
    pool = ThreadPoolExecutor(effective_n_jobs(settings["n_jobs"]))
    with pool, progress_bar(0, settings["progress"]) as bar:
        return _SoftFitting(rows, outcome, settings, pool, bar).fit()


class _SoftFitting:
    def __init__(
        self,
        rows: TrainingRows,
        outcome: Outcome,
        settings: Mapping[str, Any],
        pool: Executor,
        bar: tqdm,
    ) -> None:
        self.rows, self.outcome, self.settings = rows, outcome, settings
        self.pool, self.bar = pool, bar
        self.n_burn, self.n_draws = int(settings["n_burn"]), int(settings["n_draws"])
        self.thin = thinning(settings["thin"], self.n_burn, self.n_draws)
        seed, *self.seeds = chain_seeds(settings["random_state"], 1 + int(settings["n_chains"]))
        bar.total = len(self.seeds) * (self.n_burn + self.n_draws * self.thin)
        self.rng = np.random.default_rng(seed)
        self.population = Population.of(rows, draw_priors(self.rng, rows, settings["x_prior"]))
        self.has_latent = len(rows.measurements.latent_columns) > 0

    def fit(self) -> Fit:
        and_x = "and the true X " if self.has_latent else ""
        if len(self.outcome.classes):
            return self._finish(self._start(PROBIT, True), f"soft trees {and_x}to the probit of y")
        if (asked := self.settings["residuals"]) in ("normal", "mixture"):
            chains = self._start(NORMAL if asked == "normal" else MIXTURE, True)
            return self._finish(chains, f"soft trees {and_x}with {asked} residuals, as asked")

        chains = self._start(NORMAL, False)
        for _ in range(2):
            pilot = self._pilot(chains, self.n_burn // 4)
            self._weigh(chains, pilot)
        overstated = self.has_latent and contradicts_error(pilot, self.rows, self.outcome)
        fit = self._choose(chains, pilot, overstated)
        if overstated:
            fit.warnings.append(_OVERSTATED)
        return fit

    def _choose(self, chains: SoftChains, pilot: Posterior, overstated: bool) -> Fit:
        if self.settings["residuals"] == "any":
            reason = "that was asked for"
        elif self.outcome.error_variance.any():
            reason = "y has a known error"
        elif not self.has_latent:
            reason = "no predictor is noisy or missing"
        elif not (reason := reason_not_to_try(pilot, self.rows, self.outcome)):
            if overstated:
                why = "since a fit of the mean alone implied more scatter than y has"
                described = f"soft trees and the true X with normal residuals, {why}"
                return self._finish(self._start(NORMAL, True), described)
            sampled, reason = self._try_sampling(pilot)
            if sampled:
                return sampled
        described = "soft trees to the mean of y, assuming nothing about the residuals' shape"
        return self._with_any_residuals(self._finish(chains, f"{described}, since {reason}"))

    def _try_sampling(self, mean_only: Posterior) -> tuple[Fit | None, str]:
        """The fit with a sampled X, or the reason against it."""
        chains = self._start(NORMAL, True)
        trial = self._pilot(chains, self.n_burn)
        if reason := reason_to_distrust(trial, mean_only, self.rows, self.outcome):
            return None, reason
        fit = self._finish(
            chains,
            "soft trees and the true X with normal residuals, since the measurement error "
            "explains much of the scatter in y and such residuals reproduce the rest",
        )
        # A curve can bend slowly, long after the trial.
        reason = reason_to_distrust(fit.posterior, mean_only, self.rows, self.outcome)
        return None if reason else fit, reason

    def _start(self, family: int, samples_x: bool) -> SoftChains:
        seeds = [seed.spawn(1)[0] for seed in self.seeds]
        rows, population, samples_x = self.rows, self.population, samples_x and self.has_latent
        chains = new_soft_chains(
            rows, population, self.outcome, family, samples_x, self.settings, seeds
        )
        return SoftChains(
            chains, population, rows.measurements, self.rng, self.n_burn, self.pool, self.bar
        )

    def _pilot(self, chains: SoftChains, n_sweeps: int) -> Posterior:
        """A stretch of the burn-in, with a few draws from its second half."""
        thin = max(n_sweeps // (2 * _PILOT_DRAWS), 1)
        n_skipped = max(n_sweeps - thin * _PILOT_DRAWS, _PILOT_DRAWS)
        return chains.run(n_skipped, _PILOT_DRAWS, thin, _PILOT_PRIORS).posterior

    def _weigh(self, chains: SoftChains, pilot: Posterior) -> None:
        points, weight = self.rows.points, self.outcome.weight
        moments = Moments.of(pilot, points)
        precision = Spread.learn(moments, points, self.outcome).precision(
            moments, points, self.outcome
        )
        # σ stays the sd of an average row, which is what its prior describes.
        used = weight > 0
        chains.reweigh(precision * np.mean(weight[used] / precision[used]))

    def _finish(self, chains: SoftChains, described: str) -> Fit:
        """End the burn-in and keep the draws. The run is doubled while the chains disagree."""
        n_skipped, n_priors = max(self.n_burn - chains.n_sweeps, 0), len(self.population.priors)
        run = chains.run(n_skipped, self.n_draws, self.thin, n_priors, self.settings["keep_latent"])
        fit = self._as_fit(run, described)
        may_lengthen = self.settings["thin"] == "auto" and len(self.seeds) > 1
        for _ in range(MOST_DOUBLINGS * may_lengthen):
            if has_converged(fit.monitored(), fit.posterior.scalars["sigma"]):
                break
            run = chains.lengthen(run)
            fit = self._as_fit(run, described)
        fit.notes.extend(self._shape_notes())
        if (times := fit.posterior.thin // self.thin) > 1:
            fit.notes.append(
                f"The chains disagreed at first, so they were run {times} times as long."
            )
        return fit

    def _as_fit(self, run: Run, described: str) -> Fit:
        latent = LatentValues.of_tally(self.rows, run.latent, self.population)
        return Fit.of(self.rows, self.outcome, run.posterior, latent, f"Fitted {described}.")

    def _shape_notes(self) -> Iterator[str]:
        predictors, priors = self.rows.predictors, self.population.priors

        def labels(chosen: np.ndarray) -> str:
            return ", ".join(map(predictors.columns.label, predictors.features.source[chosen]))

        if shaped := labels(priors.n_components > 1):
            yield f"The prior of the true values is a mixture of normals for {shaped}."
        if sharp := labels(priors.too_sharp):
            yield (
                f"The values of {sharp} pile up or end more sharply than an error of the stated "
                "size allows, so their true shape cannot be learned. The error may be smaller "
                "there, or may grow with the value. Distrust the curve near that edge."
            )

    def _with_any_residuals(self, fit: Fit) -> Fit:
        """The sampler's σ includes the known errors' part. The one reported leaves it out."""
        points, posterior = self.rows.points, fit.posterior
        moments = Moments.of(posterior, points)
        spread = Spread.learn(moments, points, self.outcome)
        used = self.outcome.weight > 0
        own = spread.residual_variance(moments, points)[used].mean()
        # The draws scale every row's whole variance, which the precise rows pin down most.
        precision = (
            spread.precision(moments, points, self.outcome)[used] / self.outcome.weight[used]
        )
        whole, usual = (
            precision.sum() / (precision @ precision),
            np.mean(posterior.scalars["sigma"] ** 2),
        )
        for sigma in (posterior.scalars["sigma"], posterior.sigma_burn_in):
            sigma[:] = np.sqrt(
                np.maximum(own + whole * (sigma**2 / usual - 1), _LEAST_SIGMA**2 * whole)
            )
        return replace(fit, new_y=NewY.learn(spread, moments, points, self.outcome))
