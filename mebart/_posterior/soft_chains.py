"""Running chains of soft trees. They pass together through the draws of the prior of X."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, cast

import numpy as np
from tqdm import tqdm

from mebart._inputs import Measurements, Outcome, TrainingRows
from mebart.sampler import (
    SoftModel,
    SoftPrior,
    SoftState,
    SoftTrace,
    TrueX,
    new_soft_state,
    new_soft_trace,
    run_soft_sweeps,
)

from .draws import Posterior
from .forests import join_records
from .latent_values import LatentTally
from .population import Population
from .soft_forests import SoftForests
from .soft_model import fixed_terms, soft_model, soft_prior

# Sweeps times rows in one call of the sampler, which Ctrl-C waits for. It is not set by the clock,
# since the rounding of the draws depends on it.
_SLICE = 400_000


@dataclass
class SoftChain:
    model: SoftModel
    prior: SoftPrior
    state: SoftState
    rng: np.random.Generator

    def advance(self, given: TrueX, kept: np.ndarray) -> SoftTrace:
        """Run a sweep for each place in `kept`, and return the draws of those that it marks."""
        n_latent = len(given.coupling.columns) * (self.model.latent_steps > 0)
        trace = new_soft_trace(self.state, kept, n_latent)
        size = run_soft_sweeps(self.rng, self.model, self.prior, given, self.state, kept, trace)
        return trace._replace(steps=trace.steps[:size].copy())


def new_soft_chains(
    rows: TrainingRows,
    population: Population,
    outcome: Outcome,
    family: int,
    samples_x: bool,
    settings: Mapping[str, Any],
    seeds: Sequence[np.random.SeedSequence],
) -> list[SoftChain]:
    model = soft_model(outcome, family, samples_x, len(population.unit))
    prior = soft_prior(rows, population, outcome, family, settings)
    given = population.true_x(0, rows.measurements, rows.measurements.patterns())
    start = model, prior, fixed_terms(rows), given, outcome.sigma_guess
    return [
        SoftChain(model, prior, new_soft_state(*start), np.random.default_rng(seed))
        for seed in seeds
    ]


class Run(NamedTuple):
    posterior: Posterior
    latent: LatentTally


def _every_other_draw(earlier: Posterior, later: Posterior) -> Posterior:
    """Of two runs of one length, the second carrying on from the first."""
    a, b = cast(SoftForests, earlier.forests), cast(SoftForests, later.forests)
    starts = np.concatenate([a.starts, a.starts[-1] + b.starts[1:]])
    both = SoftForests(
        join_records([a.steps, b.steps]), starts, np.append(a.prior, b.prior), a.population
    )
    draws = np.arange(len(a)).reshape(earlier.scalars.shape)
    return replace(
        later,
        forests=both.take(np.hstack([draws, draws + len(a)])[:, 1::2].ravel()),
        scalars=np.hstack([earlier.scalars, later.scalars])[:, 1::2],
        components=np.hstack([earlier.components, later.components])[:, 1::2],
        thin=2 * earlier.thin,
    )


class _Plan(NamedTuple):
    """The sweeps of a run. Those that are skipped count from below zero."""

    n_skipped: int
    n_draws: int
    thin: int
    n_priors: int

    def slices(self, prior: int, most: int) -> Iterator[np.ndarray]:
        """The sweeps under one prior, in pieces that mark the ones to keep."""
        first, stop = (self.n_draws * self.thin * at // self.n_priors for at in (prior, prior + 1))
        for start in range(first if prior else -self.n_skipped, stop, most):
            sweeps = np.arange(start, min(start + most, stop))
            yield (sweeps >= 0) & (sweeps % self.thin == self.thin - 1)


@dataclass
class SoftChains:
    chains: Sequence[SoftChain]
    population: Population
    measurements: Measurements
    rng: np.random.Generator  # for the draws of an X that is not sampled
    n_burn: int
    pool: Executor
    bar: tqdm
    n_sweeps: int = 0
    sigma_burn_in: list[np.ndarray] = field(default_factory=list)

    def reweigh(self, weight: np.ndarray) -> None:
        for chain in self.chains:
            chain.model = chain.model._replace(weight=weight)
            chain.state.noise.weight[:] = weight

    def run(
        self, n_skipped: int, n_draws: int, thin: int, n_priors: int, keep_latent: bool = False
    ) -> Run:
        """Go on for `n_skipped` sweeps, and then keep draws under the first `n_priors` in turn."""
        plan = _Plan(n_skipped, n_draws, thin, min(n_priors, len(self.population.priors)))
        planned = len(self.chains) * (n_skipped + n_draws * thin)
        self.bar.total = max(self.bar.total, self.bar.n + planned)
        measurements, n_rows = self.measurements, len(self.measurements.values)
        latent = LatentTally(len(self.chains), n_rows, measurements.latent_columns, keep_latent)
        patterns = measurements.patterns()
        pieces: list[list[SoftTrace]] = []
        prior_of_draw: list[int] = []
        for prior in range(plan.n_priors):
            given = self.population.true_x(prior, measurements, patterns)
            for kept in plan.slices(prior, max(_SLICE // n_rows, 1)):
                traces = self._advance(given, kept)
                if n_kept := int(kept.sum()):
                    self._tally(latent, given, traces)
                    pieces.append([trace._replace(sigma=None, latent=None) for trace in traces])
                    prior_of_draw += [prior] * n_kept
        return Run(self._join(list(zip(*pieces, strict=True)), prior_of_draw, thin), latent)

    def lengthen(self, run: Run) -> Run:
        """Go on for as long again, and keep as many draws as before."""
        n_draws, thin = run.posterior.scalars.shape[1], run.posterior.thin
        more = self.run(0, n_draws, thin, len(self.population.priors), run.latent.keep)
        run.latent.extend(more.latent)
        return Run(_every_other_draw(run.posterior, more.posterior), run.latent)

    def _advance(self, given: TrueX, kept: np.ndarray) -> list[SoftTrace]:
        # Any compiling happens here, in the thread that Ctrl-C reaches.
        if self.n_sweeps == 0:
            self.chains[0].advance(given, kept[:0])
        traces = list(self.pool.map(lambda chain: chain.advance(given, kept), self.chains))
        if self.n_sweeps <= self.n_burn:
            self.sigma_burn_in.append(np.array([trace.sigma for trace in traces]))
        self.n_sweeps += len(kept)
        self.bar.update(len(self.chains) * len(kept))
        return traces

    def _tally(self, latent: LatentTally, given: TrueX, traces: list[SoftTrace]) -> None:
        if self.chains[0].model.latent_steps:
            latent.add_sampled([trace.latent for trace in traces])
        else:
            latent.add_unsampled(self.rng, given, len(traces[0].scalars))

    def _join(self, traces: list[Sequence[SoftTrace]], prior: list[int], thin: int) -> Posterior:
        in_order = [trace for own in traces for trace in own]
        starts = np.cumsum(np.concatenate([[0], *(trace.forest_size for trace in in_order)]))
        steps = join_records([trace.steps for trace in in_order])
        return Posterior(
            SoftForests(steps, starts, np.tile(prior, len(traces)), self.population),
            np.array([np.concatenate([trace.scalars for trace in own]) for own in traces]),
            np.array([np.concatenate([trace.components for trace in own]) for own in traces]),
            np.hstack(self.sigma_burn_in)[:, : self.n_burn],
            np.array([chain.state.forest.tallies for chain in self.chains]),
            thin,
        )
