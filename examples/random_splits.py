import numpy as np

from scenarios import Dataset, Sample


class RandomSplits:
    """Random halves of a CSV file with a header, whose last column is y."""

    def __init__(self, path: str, error_sd: list[float]) -> None:
        self.table = np.loadtxt(path, delimiter=",", skiprows=1)
        self.error_sd = np.array(error_sd)

    def generate(self, rng: np.random.Generator) -> Dataset:
        halves = np.array_split(rng.permutation(self.table), 2)
        train, test = (Sample(X=rows[:, :-1], y=rows[:, -1]) for rows in halves)
        return Dataset(train, test, self.error_sd)
