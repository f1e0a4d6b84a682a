"""Exceptions and warnings. Each keeps its data in ``args``, so it survives pickling."""

import inspect
import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from tway import _native


@dataclass(frozen=True)
class Diagnostic:
    """A message about an input, with its place if it has one."""

    severity: Literal["error", "warning", "note"]
    message: str
    help: str | None = None
    file: str | None = None
    line: int | None = None
    column: int | None = None
    #: The message as the command prints it, with the source line and a pointer.
    text: str = ""

    def __str__(self) -> str:
        if self.text:
            return self.text.removeprefix(f"{self.severity}: ")
        return f"{self.message}; {self.help}" if self.help else self.message


class Error(Exception):
    """The base of tway's exceptions."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


class InputError(Error, ValueError):
    """A model, a test or an option is wrong."""


class ContradictionError(InputError):
    """No test keeps all the rules. ``rules`` is a minimal set of those that conflict."""

    def __init__(self, diagnostic: Diagnostic, rules: Sequence[str]) -> None:
        super().__init__(diagnostic)
        self.rules = tuple(rules)
        self.args = (diagnostic, self.rules)

    def __str__(self) -> str:
        # Rules from outside a file have no lines for the diagnostic to show.
        shown = str(self.diagnostic) if self.diagnostic.line else self.diagnostic.message
        return "\n  ".join([shown, *(rule for rule in self.rules if rule not in shown)])


class LimitError(Error):
    """The job is too large, or its rules are too hard for the time given."""


class InputWarning(UserWarning):
    """The work went on, but the result may not be what was meant."""


def input_error(message: str, help: str | None = None) -> InputError:
    return InputError(Diagnostic("error", message, help))


def suggestion(wrong: str, candidates: Iterable[str]) -> str | None:
    near = _native.nearest(wrong, list(candidates))
    return None if near is None else f"did you mean {near!r}?"


def require_whole(name: str, value: object, least: int, most: int) -> None:
    if not isinstance(value, int) or isinstance(value, bool):
        raise TypeError(f"{name} must be an int, not {type(value).__name__}")
    if not least <= value <= most:
        raise input_error(f"{name} must be between {least} and {most}, not {value}")


def warn(message: str, category: type[Warning] = InputWarning) -> None:
    """Warns at the line that called into this package."""
    package = os.path.dirname(__file__) + os.sep
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def pass_on(diagnostics: Iterable[Diagnostic]) -> None:
    """Turns a reader's warnings into Python's."""
    for diagnostic in diagnostics:
        if diagnostic.severity == "warning":
            warn(str(diagnostic))
