"""What the product says when something is doubtful (a finding) or unusable (an error)."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["note", "warning"]
Verdict = Literal["usable", "indicative", "inconclusive"]


@dataclass(frozen=True, slots=True)
class Finding:
    """A remark on a result: the cause in a thermographer's words, and what to do about it."""

    code: str
    message: str
    severity: Severity = "warning"


class InputError(ValueError):
    """An input was refused. The message names the file or field, the cause and the remedy."""


class NeedsChoice(InputError):
    """A file can be read in more than one way, and only the user knows which is right.

    `option` is the name of the reading option that settles it (the command line's flag has the same
    name), and `choices` holds (value, label) pairs, the likeliest first.
    """

    def __init__(self, message: str, option: str, choices: Iterable[tuple[str, str]]) -> None:
        super().__init__(message)
        self.option = option
        self.choices = tuple(choices)


class Cancelled(Exception):
    """Raised by a `Progress` callback to stop long work."""


Progress = Callable[[int, int], None]
"""Called with (steps done, steps in all)."""


def no_progress(done: int, total: int) -> None:
    """The `Progress` of callers that show none."""


def distinct(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(dict.fromkeys(findings))


def require_between(name: str, value: float, low: float, high: float, unit: str = "") -> None:
    """Refuse a value that is not a number from `low` to `high`."""
    if not (math.isfinite(value) and low <= value <= high):
        suffix = f" {unit}" if unit else ""
        raise InputError(f"{name} must be from {low:g} to {high:g}{suffix}, not {value:g}.")
