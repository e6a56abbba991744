"""Digests of settings and code, which decide what is stale. No code is run to find them."""

import ast
import hashlib
import importlib.util
import json
import os
import sys
from collections.abc import Iterator
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

from workflow.plugins import locate
from workflow.study import Entry

# Changing a companion, such as blrme.stan for blrme.py, changes the code.
COMPANION_SUFFIXES = (".stan", ".R", ".r", ".jl", ".c", ".cpp")


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]


def entry_fingerprint(entry: Entry) -> str:
    """Covers all that can move a score, and so not the label or where the files are kept."""
    location = locate(entry)
    files = [_file_digest(path) for path in _files_named_in(entry.params)]
    code = code_fingerprint(location.module)
    return digest(entry.name, location.class_name, entry.params, files, code)


@cache
def code_fingerprint(module: str | Path) -> str:
    """Covers a module or file, the source it imports in turn, and the installed packages used."""
    digests = set()
    seen: set[tuple[str, Path]] = set()
    pending = [("", module)] if isinstance(module, Path) else []
    imports = [] if isinstance(module, Path) else [module]
    while imports or pending:
        if imports:
            name = imports.pop()
            digests.add(_installed_digest(name.partition(".")[0]))
            pending.extend(_sources(name))
        elif (source := pending.pop()) not in seen:
            seen.add(source)
            package, path = source
            companions = [path.with_suffix(suffix) for suffix in COMPANION_SUFFIXES]
            files = [_file_digest(file) for file in (path, *companions) if file.is_file()]
            digests.add(digest(package and f"{package}.{path.name}", files))
            imports.extend(_imports(path, package))
    return digest(module if isinstance(module, str) else "", sorted(filter(None, digests)))


@cache
def _sources(name: str) -> list[tuple[str, Path]]:
    """(package, file) for each file that importing `name` runs, outside installed packages."""
    parent, _, _ = name.rpartition(".")
    top = name.partition(".")[0]
    if top in sys.stdlib_module_names or _installed_digest(top):
        return []
    found = _sources(parent) if parent else []
    origin, folders = _find(name)
    return [*found, (name if folders else parent, origin)] if origin else found


@cache
def _find(name: str) -> tuple[Path | None, list[str]]:
    """The file of a module, and the folders of its submodules."""
    parent, _, child = name.rpartition(".")
    try:
        spec = (
            PathFinder.find_spec(child, _find(parent)[1])
            if parent
            else importlib.util.find_spec(name)
        )
    except ValueError:  # __main__, for one, has no spec
        spec = None
    if spec is None:
        return None, []
    origin = Path(spec.origin) if spec.origin and spec.has_location else None
    return origin, list(spec.submodule_search_locations or ())


@cache
def _imports(path: Path, package: str) -> list[str]:
    try:
        tree = ast.parse(path.read_bytes())
    except (SyntaxError, ValueError):  # a compiled module, or an error that loading will report
        return []
    names = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.level <= len(package and package.split(".")):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            names += [f"{base}.{alias.name}" for alias in node.names]
    return names


@cache
def _installed_digest(top: str) -> str | None:
    """From the installer's own list of files and checksums.

    Our library is read as source even when installed, so that the parts of it which no method
    imports stay out of every fingerprint.
    """
    if top == "mebart" or top in sys.stdlib_module_names:
        return None
    origin, folders = _find(top)
    home = Path(folders[0]).parent if folders else origin.parent if origin else None
    checksums = [
        line
        for record in (_records(home) if home else ())
        if f"{top}/" in record or f"{top}." in record
        for line in record.splitlines()
        if line.startswith((f"{top}/", f"{top}.")) and ",sha256=" in line and ".pyc," not in line
    ]
    return digest(sorted(checksums)) if checksums else None


@cache
def _records(folder: Path) -> list[str]:
    return [path.read_text(encoding="utf-8") for path in folder.glob("*.dist-info/RECORD")]


def _files_named_in(value: Any) -> Iterator[Path]:
    if isinstance(value, dict):
        value = [value[key] for key in sorted(value)]
    if isinstance(value, list):
        for item in value:
            yield from _files_named_in(item)
    # Unlike Path.is_file, this does not raise on text that is too long for a file's name.
    elif isinstance(value, str) and os.path.isfile(value):  # noqa: PTH113
        yield Path(value)


@cache
def _file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
