"""Checking the `params` of a scenario."""

import math
from collections.abc import Iterable


def require_number(scenario: object, field: str, kind: type, at_least: float = -math.inf) -> None:
    value = getattr(scenario, field)
    if type(value) not in (int, kind):
        noun = "a whole number" if kind is int else "a number"
        raise TypeError(f"{field} must be {noun}, not {value!r}")
    if not math.isfinite(value):
        raise ValueError(f"{field} must be finite, not {value}")
    if value < at_least:
        raise ValueError(f"{field} must be at least {at_least}, not {value}")


def require_choice(scenario: object, field: str, choices: Iterable[str]) -> None:
    if (value := getattr(scenario, field)) not in list(choices):
        raise ValueError(f"{field} must be one of {', '.join(choices)}, not {value!r}")


def require_flag(scenario: object, field: str) -> None:
    if type(value := getattr(scenario, field)) is not bool:
        raise TypeError(f"{field} must be true or false, not {value!r}")
