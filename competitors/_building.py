"""Where the rivals keep their compiled code, which is never beside the installed source."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock
from platformdirs import user_cache_path


@contextmanager
def build_folder(name: str) -> Iterator[Path]:
    """Locked, so that one job compiles while the others wait."""
    folder = Path(os.environ.get("MEBART_CACHE_DIR") or user_cache_path("mebart"), name).absolute()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OSError(f"{error}. Set MEBART_CACHE_DIR to a writable folder.") from None
    with FileLock(folder / "build.lock"):
        yield folder
