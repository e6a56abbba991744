"""The draws of all chains, joined."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mebart._inputs import Points

from .chains import Chain
from .forests import Forests, join_records
from .soft_forests import SoftForests


@dataclass(frozen=True)
class Posterior:
    """The draws of one model, in the sampler's units. Forests run chain after chain."""

    forests: Forests | SoftForests
    scalars: np.ndarray  # (chains, draws)
    components: np.ndarray  # (chains, draws, components)
    sigma_burn_in: np.ndarray  # (chains, n_burn)
    tallies: np.ndarray  # (chains, moves)
    thin: int

    @classmethod
    def of(cls, chains: Sequence[Chain]) -> "Posterior":
        nodes = join_records([chain.nodes for chain in chains])
        starts = np.cumsum(np.concatenate([[0], *(chain.trace.forest_size for chain in chains)]))
        return cls(
            Forests(nodes, starts, *chains[0].model.grid),
            np.array([chain.trace.scalars for chain in chains]),
            np.array([chain.trace.components for chain in chains]),
            np.array([chain.trace.sigma_burn_in for chain in chains]),
            np.array([chain.state.tallies for chain in chains]),
            chains[0].schedule.thin,
        )

    @property
    def flat_components(self) -> np.ndarray:
        """(chains * draws, components)."""
        return self.components.reshape(len(self.forests), -1)

    @property
    def residual_mean(self) -> np.ndarray:
        """What each draw adds to its trees to make the mean of y: (chains * draws,)."""
        return (self.flat_components["share"] * self.flat_components["mean"]).sum(axis=1)

    def mean_draws(self, points: Points) -> np.ndarray:
        """Of y in the sampler's units, or of a classifier's probit: (chains * draws, rows)."""
        f = self.forests.expect(points)
        f += self.residual_mean[:, None]
        return f

    def few(self, most: int) -> "Posterior":
        """At most this many draws, evenly spread, as if from one chain."""
        draws = spread_indices(len(self.forests), most)
        scalars, components = self.scalars.ravel()[None, draws], self.flat_components[None, draws]
        return replace(
            self, forests=self.forests.take(draws), scalars=scalars, components=components
        )


def spread_indices(size: int, most: int) -> np.ndarray:
    """At most `most` indices below `size`, evenly spread."""
    return np.linspace(0, size - 1, min(size, most)).round().astype(int)
