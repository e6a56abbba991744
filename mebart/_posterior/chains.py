"""Running chains: in threads, in slices short enough to interrupt, behind a progress bar."""

import sys
import threading
import time
from collections.abc import Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

import numpy as np
from tqdm import tqdm

from mebart.sampler import Model, Schedule, State, new_scratch, new_trace, run_sweeps

from .forests import join_records

_SLICE_SECONDS = 0.1
_QUIET_SECONDS = 2.0


class Chain:
    """One chain and its draws so far, which do not depend on how its sweeps were sliced."""

    def __init__(
        self,
        model: Model,
        state: State,
        rng: np.random.Generator,
        schedule: Schedule,
        n_draws: int,
        keep_latent: bool = False,
    ) -> None:
        self.model, self.state, self.rng, self.schedule = model, state, rng, schedule
        self.scratch = new_scratch(model, state)
        self.trace = new_trace(state, schedule, n_draws, keep_latent)
        self.n_sweeps = schedule.n_burn + n_draws * schedule.thin
        self.sweep = 0
        self.n_nodes = 0

    def advance(self, n_sweeps: int) -> None:
        """Run at most `n_sweeps` more."""
        if self.n_nodes + self.state.forest.size > len(self.trace.nodes):
            more_room = np.empty_like(self.trace.nodes)
            self.trace = self.trace._replace(nodes=join_records([self.trace.nodes, more_room]))
        stop = min(self.sweep + n_sweeps, self.n_sweeps)
        arguments = self.rng, self.model, self.state, self.scratch, self.schedule, self.trace
        self.sweep, self.n_nodes = run_sweeps(*arguments, self.sweep, stop, self.n_nodes)

    @property
    def nodes(self) -> np.ndarray:
        return self.trace.nodes[: self.n_nodes]

    def finish(self, interrupted: threading.Event | None = None) -> None:
        n_sweeps = 1
        while self.sweep < self.n_sweeps and not (interrupted and interrupted.is_set()):
            started = time.perf_counter()
            self.advance(n_sweeps)
            if time.perf_counter() - started < _SLICE_SECONDS / 2:
                n_sweeps = min(2 * n_sweeps, self.n_sweeps)


def progress_bar(n_sweeps: int, shown: bool) -> tqdm:
    return tqdm(
        total=n_sweeps,
        desc="Sampling",
        unit=" sweeps",
        delay=_QUIET_SECONDS,
        mininterval=_SLICE_SECONDS if sys.stderr.isatty() else _QUIET_SECONDS,  # spare the logs
        disable=not shown,
    )


def run_chains(chains: Sequence[Chain], n_workers: int, progress: bool) -> None:
    # Any compiling happens here, in the thread that Ctrl-C reaches.
    chains[0].advance(0)
    interrupted = threading.Event()
    bar = progress_bar(sum(chain.n_sweeps for chain in chains), progress)
    with bar, ThreadPoolExecutor(n_workers) as pool:
        try:
            running = {pool.submit(chain.finish, interrupted) for chain in chains}
            while running:
                done, running = wait(running, _SLICE_SECONDS, FIRST_EXCEPTION)
                for future in done:
                    future.result()
                bar.update(sum(chain.sweep for chain in chains) - bar.n)
        finally:
            interrupted.set()
