"""The stored predictions of a method: a zip file for each job that made new fits.

A fit names its archive, so a later batch can take the fit over without copying its predictions.
"""

import uuid
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from mebart.support import atomic_path


class Archives(ExitStack):
    def __init__(self, batch: Path) -> None:
        super().__init__()
        self._folder, self._new_name = batch.with_name("predictions"), f"{uuid.uuid4().hex}.zip"
        self._opened: dict[str, ZipFile] = {}

    def add(self, fit: dict[str, Any], packed: bytes) -> None:
        self._new.writestr(_member(fit), packed)
        fit["archive"] = self._new_name

    def read(self, fit: dict[str, Any]) -> bytes | None:
        """None if they were never stored, or have been deleted or damaged since."""
        try:
            if (name := fit["archive"]) not in self._opened:
                self._opened[name] = self.enter_context(ZipFile(self._folder / name))
            return self._opened[name].read(_member(fit))
        except (KeyError, FileNotFoundError, BadZipFile):
            return None

    @cached_property
    def _new(self) -> ZipFile:
        partial = self.enter_context(atomic_path(self._folder / self._new_name))
        return self.enter_context(ZipFile(partial, "w"))


def _member(fit: dict[str, Any]) -> str:
    return f"{fit['scenario']}/{fit['replicate']}.npz"
