"""`mebart study`: hand the Snakefile that ships with the package to Snakemake."""

import argparse
import os
import sys
from importlib.util import find_spec
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the study inside the package; in a clone it lies beside it.
_STUDY = _PACKAGE / "_study" if (_PACKAGE / "_study").is_dir() else _PACKAGE.parent
_EXTRA = ("snakemake", "properscoring", "seaborn", "stanli", "statsmodels")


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
        command = ["workflow.scripts.replay", config, *arguments.flags[1:]]
    else:
        snakefile = str(_STUDY / "Snakefile")
        command = ["snakemake", "--configfile", config, "--snakefile", snakefile, *arguments.flags]
    # Becoming the command, rather than waiting for it, leaves signals and exit status to it.
    os.execve(sys.executable, [sys.executable, "-P", "-m", *command], environment)


def _built_in() -> dict[str, Path]:
    return {path.stem: path for path in sorted((_STUDY / "config").glob("*.yaml"))}


def _find_config(name: str) -> str:
    path = _built_in().get(name, Path(name))
    if not path.is_file():
        raise ValueError(f"{name!r} is neither a file nor one of {', '.join(_built_in())}")
    return str(path.absolute())
