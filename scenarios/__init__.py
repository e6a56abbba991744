"""Data sets. A scenario is a class with `generate(rng) -> Dataset`; `<name>.py` holds one."""

from scenarios.dataset import Dataset, Design, Grid, Probes, Sample
from scenarios.simulation import Simulation

__all__ = ["Dataset", "Design", "Grid", "Probes", "Sample", "Simulation"]
