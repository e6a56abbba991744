"""Reading configs so that a value means the same in a file and on the command line.

Snakemake's own reading takes 5e-2 for text, the name 2026 for a number, and all that is nested on
the command line for text. Here an unquoted value keeps its spelling until the schema has said
whether text is wanted.
"""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from workflow.study.definition import StudyError

TAG = "tag:yaml.org,2002:"
# What Python and JSON read as a number, and PyYAML does not.
SCIENTIFIC = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$|[-+]\.\d+$")
WHOLE_SCIENTIFIC = re.compile(r"[-+]?\d+[eE]\+?\d$")


@dataclass(frozen=True)
class Unquoted:
    """A value that YAML does not take for text, and how it was spelled."""

    value: object
    spelling: str


class _Loader(yaml.SafeLoader):
    """Reads what is not text as `Unquoted`, and dates as text."""


class _Dumper(yaml.SafeDumper):
    """Quotes text such as "5e-2", which would be read back as a number."""


def _unquoted(loader: _Loader, node: yaml.Node) -> Unquoted:
    if WHOLE_SCIENTIFIC.match(node.value):
        return Unquoted(int(float(node.value)), node.value)
    return Unquoted(yaml.SafeLoader.yaml_constructors[node.tag](loader, node), node.value)


for _kind in ("bool", "int", "float"):
    _Loader.add_constructor(TAG + _kind, _unquoted)
_Loader.add_constructor(TAG + "timestamp", lambda _, node: node.value)
for _side in (_Loader, _Dumper):
    _side.add_implicit_resolver(TAG + "float", SCIENTIFIC, list("-+.0123456789"))


def read_yaml(path: Path) -> dict[str, Any]:
    """A file that needs no schema, because all its text is plainly text."""
    return settled(read_config_file(path), {}, {})


def as_yaml(content: object) -> str:
    return yaml.dump(content, Dumper=_Dumper, sort_keys=False, allow_unicode=True)


def read_config_file(path: Path) -> dict[str, Any]:
    text = path.read_text(encoding="utf-8-sig")
    try:
        content = json.loads(text)
    except ValueError:
        try:
            content = yaml.load(text, _Loader)
        except yaml.YAMLError as error:
            raise StudyError(f"{path} is not valid YAML: {error}") from error
    if not isinstance(content, dict):
        raise StudyError(f"{path} must hold keys and their values")
    if content.get("__use_yte__"):  # a template, which only Snakemake can fill in
        from snakemake.common.configfile import load_configfile

        return load_configfile(path)
    return content


def read_assignment(assignment: str) -> dict[str, Any]:
    """One `key=value` of `--config`."""
    key, _, text = assignment.partition("=")
    with suppress(ValueError):  # YAML would take 010 for eight
        return {key: Unquoted(int(text), text)}
    with suppress(yaml.YAMLError):
        return {key: yaml.load(text, _Loader)}
    return {key: text}


def settled(node: Any, rule: Mapping[str, Any], definitions: Mapping[str, Any]) -> Any:
    """Plain data, in which each unquoted value is text if its `rule` of the schema asks for it."""
    if "$ref" in rule:
        rule = definitions[rule["$ref"].rpartition("/")[2]]
    if isinstance(node, Mapping):
        rules = rule.get("properties", {})
        return {
            settled(key, {}, {}): settled(value, rules.get(key, {}), definitions)
            for key, value in node.items()
        }
    if isinstance(node, list):
        return [settled(item, rule.get("items", {}), definitions) for item in node]
    if not isinstance(node, Unquoted):
        return node
    stands_for_a_name = "name" in rule.get("required", ())
    return node.spelling if rule.get("type") == "string" or stands_for_a_name else node.value
