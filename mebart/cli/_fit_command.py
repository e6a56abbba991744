"""`mebart fit`."""

import argparse
import secrets
from pathlib import Path

from mebart.cli import _folder
from mebart.cli._console import remark
from mebart.cli._data import read_training_data


def run(arguments: argparse.Namespace) -> int:
    paths = [arguments.out / name for name in _folder.FILES]
    _folder.check_writable(paths, inputs=[Path(arguments.table)], overwrite=arguments.overwrite)
    data = read_training_data(arguments)
    if arguments.sensitivity and not data.inputs.are_noisy:
        raise ValueError("--sensitivity varies the measurement error, so it needs an --error")
    if arguments.residuals and data.has_labels:
        raise ValueError("--residuals is for a numeric target, and this one has two labels")
    if arguments.seed is None:
        arguments.seed = secrets.randbelow(1_000_000)
    for note in data.table.notes:
        remark(note)

    # These take seconds to import, which a mistake in the table should not have to wait for.
    from mebart.cli._models import fit_all
    from mebart.cli._results import write_results

    write_results(data, fit_all(data, arguments), arguments)
    return 0
