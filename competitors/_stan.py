"""Two engines for one Stan program: stanli, an interpreter, and CmdStan, a compiler."""

import hashlib
import platform
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from competitors._building import build_folder


@dataclass(frozen=True)
class Settings:
    n_chains: int
    n_warmup: int
    n_draws: int
    adapt_delta: float


@dataclass(frozen=True)
class Posterior:
    draws: dict[str, np.ndarray]  # each (chains, draws, ...)
    divergences: int


class Stanli:
    def __init__(self, program: Path) -> None:
        if find_spec("stanli") is None:
            raise ValueError("stanli is not installed. Install it, or use stan_engine=cmdstan")
        self.program = program

    def prepare(self) -> None:
        _translate(self.program)

    def sample(
        self, data: dict[str, Any], names: Sequence[str], settings: Settings, seed: int
    ) -> Posterior:
        import stanli

        fit = stanli.Model(mir=_translate(self.program), data=data, seed=seed).sample(
            chains=settings.n_chains,
            warmup=settings.n_warmup,
            samples=settings.n_draws,
            delta=settings.adapt_delta,
            seed=seed,
            parallel_chains=1,
            refresh=0,
        )
        return Posterior({name: fit.draws(name) for name in names}, int(fit.divergences.sum()))


class CmdStan:
    def __init__(self, program: Path) -> None:
        import cmdstanpy

        try:
            self.installation = cmdstanpy.cmdstan_path()
        except ValueError:
            raise ValueError(
                "CmdStan was not found. Install it with `python -m cmdstanpy.install_cmdstan`, "
                "set CMDSTAN to the folder of one that you have, or install stanli and use "
                "stan_engine=stanli"
            ) from None
        self.program = program

    def prepare(self) -> None:
        _compile(self.program, self.installation)

    def sample(
        self, data: dict[str, Any], names: Sequence[str], settings: Settings, seed: int
    ) -> Posterior:
        import cmdstanpy

        model = cmdstanpy.CmdStanModel(exe_file=_compile(self.program, self.installation))
        with tempfile.TemporaryDirectory() as scratch:
            fit = model.sample(
                data,
                chains=settings.n_chains,
                iter_warmup=settings.n_warmup,
                iter_sampling=settings.n_draws,
                adapt_delta=settings.adapt_delta,
                seed=seed,
                parallel_chains=1,
                show_progress=False,
                output_dir=scratch,
            )
            stacked = {name: fit.stan_variable(name) for name in names}
            divergences = int(np.sum(fit.method_variables()["divergent__"]))
        return Posterior(
            {name: np.stack(np.split(draws, settings.n_chains)) for name, draws in stacked.items()},
            divergences,
        )


ENGINES: dict[str, type[Stanli | CmdStan]] = {"stanli": Stanli, "cmdstan": CmdStan}


@cache
def _translate(program: Path) -> str:
    import stanli

    return stanli.stan_to_mir(program.read_text(encoding="utf-8"))


@cache
def _compile(program: Path, installation: str) -> Path:
    """Build once per program, CmdStan and architecture."""
    import cmdstanpy

    identity = program.read_bytes() + f"{installation} {platform.machine()}".encode()
    with build_folder("stan") as folder:
        executable = folder / f"{program.stem}-{hashlib.sha256(identity).hexdigest()[:16]}"
        if not executable.exists():
            with tempfile.TemporaryDirectory() as scratch:
                source = shutil.copyfile(program, Path(scratch, program.name))
                partial = executable.with_suffix(".partial")
                shutil.copy(cmdstanpy.compile_stan_file(source), partial)
            partial.replace(executable)
    return executable
