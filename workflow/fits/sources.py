"""Following `import` statements to the files and installed packages that they would load."""

import ast
import importlib.util
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path
from typing import NamedTuple

# Their `__init__` files only pass names on, so each name is followed to its own module. Otherwise
# whoever used one name of a folder would depend on all the folder's files.
PACKAGES_WITH_DOORS = ("analysis", "workflow")

Folders = tuple[Path, ...]  # searched after the usual places


class Source(NamedTuple):
    package: str
    path: Path


def reach(
    names: Iterable[str], sources: Iterable[Source], folders: Folders
) -> tuple[set[Source], set[str]]:
    """All source files and installed packages that these modules and files lead to."""
    files: set[Source] = set()
    packages: set[str] = set()
    imports, pending = list(names), list(sources)
    while imports or pending:
        if imports:
            name = imports.pop()
            if installed_checksums(top := name.partition(".")[0]):
                packages.add(top)
            elif top not in sys.stdlib_module_names:
                pending += _sources(name, folders)
        elif (source := pending.pop()) not in files:
            files.add(source)
            imports += _imports(source)
    return files, packages


def imports_in(tree: ast.AST, package: str) -> Iterator[str]:
    if isinstance(tree, ast.Import):
        yield from (alias.name for alias in tree.names)
    elif isinstance(tree, ast.ImportFrom) and tree.level <= len(package and package.split(".")):
        base = importlib.util.resolve_name("." * tree.level + (tree.module or ""), package)
        yield from (f"{base}.{alias.name}" for alias in tree.names)
    elif not isinstance(tree, ast.expr):  # most of a file is expressions, which hold no import
        for child in ast.iter_child_nodes(tree):
            yield from imports_in(child, package)


@cache
def find(name: str, folders: Folders = ()) -> tuple[Path | None, list[str]]:
    """The file of a module, and the folders of its submodules."""
    parent, _, child = name.rpartition(".")
    if parent:
        spec = PathFinder.find_spec(child, find(parent, folders)[1])
    else:
        try:
            spec = importlib.util.find_spec(name)
        except ValueError:  # __main__, for one, has no spec
            return None, []
        if spec is None or not spec.has_location:  # a bare folder yields to a file further on
            spec = PathFinder.find_spec(name, [*sys.path, *map(str, folders)]) or spec
    if spec is None:
        return None, []
    origin = Path(spec.origin) if spec.origin and spec.has_location else None
    return origin, list(spec.submodule_search_locations or ())


@cache
def installed_checksums(top: str) -> list[str]:
    """From the installer's own list of files. Empty for what is not installed.

    Our library is read as source even when installed, so that the parts of it which no method
    imports stay out of every fingerprint.
    """
    if top == "mebart" or top in sys.stdlib_module_names:
        return []
    origin, folders = find(top)
    home = Path(folders[0]).parent if folders else origin.parent if origin else None
    return sorted(
        line
        for record in (_records(home) if home else ())
        if f"{top}/" in record or f"{top}." in record
        for line in record.splitlines()
        if line.startswith((f"{top}/", f"{top}.")) and ",sha256=" in line and ".pyc," not in line
    )


@cache
def _sources(name: str, folders: Folders) -> list[Source]:
    """Each file that importing `name` runs."""
    parent, _, child = name.rpartition(".")
    origin, submodules = find(name, folders)
    if name.partition(".")[0] in PACKAGES_WITH_DOORS:
        if origin:
            return [] if submodules else [Source(parent, origin)]
        return _sources(_passed_on(parent, child) or parent, folders) if parent else []
    found = _sources(parent, folders) if parent else []
    return [*found, Source(name if submodules else parent, origin)] if origin else found


def _passed_on(package: str, name: str) -> str | None:
    """The full name of what the package's `__init__` imports as `name`."""
    door, submodules = find(package)
    imports = _imports(Source(package, door)) if door and submodules else []
    return next((full for full in imports if full.rpartition(".")[2] == name), None)


@cache
def _imports(source: Source) -> list[str]:
    try:
        return list(imports_in(ast.parse(source.path.read_bytes()), source.package))
    except (SyntaxError, ValueError):  # a compiled module, or an error that loading will report
        return []


@cache
def _records(folder: Path) -> list[str]:
    return [path.read_text(encoding="utf-8") for path in folder.glob("*.dist-info/RECORD")]
