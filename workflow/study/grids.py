"""Expanding an entry's `grid` into an entry for each combination of its levels."""

import math
import re
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

from workflow.study.definition import NO_CORRECTION, StudyError

MAX_CELLS = 10_000
PLACEHOLDER = re.compile(r"\{(\w+)\}")
NAMEABLE = re.compile(r"[\w.+-]+")


def design_name(entry: Mapping[str, Any]) -> str:
    """What the cells of a grid are called together: its name without the placeholders."""
    bare = re.sub(rf"[_.+-]*{PLACEHOLDER.pattern}", "", entry["name"]).lstrip("_.+-")
    return entry.get("design") or bare or "_".join(sorted(entry["grid"]))


def cells(entry: dict[str, Any], key: str) -> Iterator[dict[str, Any]]:
    """Of an entry of the config's list `key`. With no grid, it is its own only cell.

    The last factor changes fastest.
    """
    _check_placeholders(entry)
    if "grid" not in entry:
        yield entry
        return
    levels = {factor: _levels(entry, factor) for factor in entry["grid"]}
    if (count := math.prod(map(len, levels.values()))) > MAX_CELLS:
        raise _refusal(entry, f"its grid has {count:,} combinations, and the most is {MAX_CELLS:,}")
    for words in product(*levels.values()):
        chosen = dict(zip(levels, words, strict=True))
        cell = _cell(entry, chosen, {factor: levels[factor][chosen[factor]] for factor in levels})
        yield _with_correction(cell) if key == "methods" and "correction" in levels else cell


def _cell(entry: dict[str, Any], words: dict[str, str], values: dict[str, Any]) -> dict[str, Any]:
    design = design_name(entry)
    cell = {key: value for key, value in entry.items() if key != "grid"} | {
        # Sorted, so that reordering the grid renames nothing and moves no seed.
        "name": _spelled_out(entry["name"], dict(sorted(words.items())), "_{}-{}"),
        "use": entry.get("use", design),
        "params": entry.get("params", {}) | values,
        "label": _spelled_out(entry.get("label", entry["name"]), words, ", {} = {}"),
        "stream": _filled(entry.get("stream", design), words),
        "design": design,
        "factors": list(words),
    }
    if "group" in entry:
        cell["group"] = _filled(entry["group"], words)
    return cell


def _with_correction(cell: dict[str, Any]) -> dict[str, Any]:
    """That factor is no param of the method, but wraps it."""
    if "correction" in cell:
        raise _refusal(cell, "it has a correction, and its grid has one too")
    level = cell["params"].pop("correction")
    return cell if level in (None, NO_CORRECTION) else cell | {"correction": level}


def _filled(template: str, words: Mapping[str, str]) -> str:
    return PLACEHOLDER.sub(lambda match: words.get(match[1], match[0]), template)


def _spelled_out(template: str, words: Mapping[str, str], form: str) -> str:
    """The factors for which the template has no place follow it, so that no two cells are alike."""
    placed = PLACEHOLDER.findall(template)
    rest = [form.format(factor, word) for factor, word in words.items() if factor not in placed]
    return _filled(template, words) + "".join(rest)


def _levels(entry: dict[str, Any], factor: str) -> dict[str, Any]:
    """The factor's values, by the word that stands for each in names."""
    given = entry["grid"][factor]
    if factor in entry.get("params", {}):
        raise _refusal(entry, f"{factor!r} is in both params and grid")
    levels = given if isinstance(given, dict) else {_word(value): value for value in given}
    for word in levels:
        if not NAMEABLE.fullmatch(word):
            example = f"{factor}: {{first: {word}, second: ...}}"
            raise _refusal(
                entry, f"{word} cannot be part of a name. Name the levels, as in {example}"
            )
    if len(levels) < len(given):
        raise _refusal(entry, f"{factor!r} has the same level twice")
    return levels


def _word(value: Any) -> str:
    """1 and 1.0 are one level."""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return str(value).lower() if isinstance(value, bool | None) else str(value)


def _check_placeholders(entry: dict[str, Any]) -> None:
    for key in ("name", "stream", "group"):
        for factor in PLACEHOLDER.findall(entry.get(key, "")):
            if factor not in entry.get("grid", {}):
                raise _refusal(entry, f"its {key} has {{{factor}}}, which is no factor of its grid")


def _refusal(entry: dict[str, Any], problem: str) -> StudyError:
    return StudyError(f"{entry['name']!r}: {problem}")
