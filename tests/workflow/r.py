"""What tests of methods in R need."""

import shutil
import subprocess
from functools import cache

import pytest

needs_r = pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R's Rscript")


@cache
def has_mgcv():
    command = ["Rscript", "-e", "stopifnot(nzchar(system.file(package = 'mgcv')))"]
    return bool(shutil.which("Rscript")) and not subprocess.run(command, check=False).returncode


def skip_without_mgcv():
    if not has_mgcv():
        pytest.skip("needs R and its package mgcv")
