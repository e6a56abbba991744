"""Methods that take no time, and that misbehave on request."""

import os
import signal
import time
import warnings
from pathlib import Path

import numpy as np


class Toy:
    """Leaves a line in fits.txt for each fit. Faults strike in about `rate` of the fits."""

    def __init__(self, shift=0.0, fault=None, rate=0.5, note=""):
        self.shift, self.fault, self.rate, self.note = shift, fault, rate, note

    def fit(self, data, seed):
        with Path("fits.txt").open("a") as file:
            file.write(f"{seed}\n")
        rng = np.random.default_rng(seed)
        self.level = data.y.mean() + self.shift + rng.normal(0, 0.01)
        if rng.random() < self.rate:
            self.strike()

    def strike(self):
        if self.fault == "raise":
            raise ArithmeticError(f'no "luck",\ntoday {self.note}')
        if self.fault == "warn":
            for category in (UserWarning, RuntimeWarning, DeprecationWarning):
                warnings.warn(
                    "shaky,\ntwice" if category is not DeprecationWarning else "old", category, 1
                )
        if self.fault == "nan":
            self.level = np.nan
        if self.fault == "hang":
            time.sleep(3600)
        if self.fault == "crash":
            os.kill(os.getpid(), signal.SIGKILL)
        if self.fault == "wait":
            while Path("hold").exists() and len(Path("fits.txt").read_text().split()) > 2:
                Path("waiting").touch()
                time.sleep(0.05)

    def predict(self, X):
        return np.full(len(X), self.level)


class Careless:
    """Ignores its seed, and writes over its data."""

    def fit(self, data, seed):
        data.X[:] = 0
        self.x_latent_mean = data.X

    def predict(self, X):
        return np.random.normal(size=len(X))  # noqa: NPY002


class Unprepared(Toy):
    def prepare(self):
        raise OSError("no compiler")
