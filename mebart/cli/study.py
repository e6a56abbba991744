"""`mebart study`: hand the Snakefile that ships with the package to Snakemake."""

import argparse
import os
import sys
from importlib.util import find_spec
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the study inside the package; in a clone it lies beside it.
_STUDY = _PACKAGE / "_study" if (_PACKAGE / "_study").is_dir() else _PACKAGE.parent
_EXTRA = ("snakemake", "properscoring", "seaborn", "statsmodels")


def add_parser(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser(
        "study",
        help="run a simulation study",
        usage="%(prog)s CONFIG [SNAKEMAKE FLAGS]\n"
        "       %(prog)s CONFIG --replay SCENARIO REPLICATE METHOD",
        description="Run a simulation study into results/ under the current folder, "
        "or replay one of its fits to see the traceback.",
    )
    parser.add_argument(
        "config", metavar="CONFIG", help=f"a YAML file, or one of {', '.join(_built_in())}"
    )
    flags = parser.add_argument(
        "flags",
        metavar="SNAKEMAKE FLAGS",
        nargs=argparse.REMAINDER,
        help="passed on, for instance --cores 2, --dry-run or --workflow-profile slurm",
    )
    flags.required = False
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    if sys.platform == "win32":
        raise ValueError("the study needs Linux or macOS. On Windows, use WSL")
    if missing := [name for name in _EXTRA if find_spec(name) is None]:
        raise ValueError(
            f'the study needs the extra "mebart[study]" (missing: {", ".join(missing)}). '
            'Install as before, with [study] added: in a clone, pip install ".[study]"'
        )
    config = _find_config(arguments.config)
    environment = dict(os.environ)
    if arguments.flags[:1] == ["--replay"]:
        if len(arguments.flags) != 4:
            raise ValueError("--replay takes SCENARIO REPLICATE METHOD, and nothing else")
        search_path = [str(_STUDY), os.environ.get("PYTHONPATH")]
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, search_path))
        command = ["workflow.fits.replay", config, *arguments.flags[1:]]
    else:
        snakefile = str(_STUDY / "Snakefile")
        command = ["snakemake", "--configfile", config, "--snakefile", snakefile]
        command += _with_profile(arguments.flags)
    # Becoming the command, rather than waiting for it, leaves signals and exit status to it.
    os.execve(sys.executable, [sys.executable, "-P", "-m", *command], environment)


def _with_profile(flags: list[str]) -> list[str]:
    """Name a built-in profile by its path, or Snakemake would take a folder ./slurm for it."""
    parser = argparse.ArgumentParser(prog="mebart study", add_help=False)
    parser.add_argument("--workflow-profile")
    given = parser.parse_known_args(flags)[0].workflow_profile
    name = "default" if given is None else given
    if name not in {path.name for path in (_STUDY / "profiles").iterdir()}:
        return flags
    own = Path("profiles", name)  # Snakemake's usual place for a profile of the user's
    profile = ["--workflow-profile", str(own if own.is_dir() else _STUDY / "profiles" / name)]
    if given is None:
        return [*profile, *flags]
    end = flags.index("--") if "--" in flags else len(flags)
    return [*flags[:end], *profile, *flags[end:]]  # the last one counts


def _built_in() -> dict[str, Path]:
    return {path.stem: path for path in sorted((_STUDY / "config").glob("*.yaml"))}


def _find_config(name: str) -> str:
    path = _built_in().get(name, Path(name))
    if not path.is_file():
        raise ValueError(f"{name!r} is neither a file nor one of {', '.join(_built_in())}")
    return str(path.absolute())
