"""Constraints that are Python functions. The engine gets their truth tables."""

import inspect
import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from tway._errors import Diagnostic, LimitError, input_error, suggestion
from tway._values import Parameter

MOST_CALLS = 1_000_000


@dataclass(frozen=True)
class Constraint:
    """A function of the named parameters' values, in that order, that is true of valid tests.

    A bare function does as well where its arguments are named after the parameters.
    """

    parameters: Sequence[str]
    function: Callable[..., object]


@dataclass(frozen=True)
class Table:
    """One byte for each combination of the columns' values, with the last varying fastest."""

    columns: list[int]
    allowed: bytes
    text: str


def column_of(name: str, columns: Mapping[str, int], user: str) -> int:
    if name not in columns:
        message = f"{user} names {name!r}, which is not a parameter"
        raise input_error(message, suggestion(str(name), columns))
    return columns[name]


def tabulate(
    constraint: Constraint | Callable[..., object],
    parameters: Sequence[Parameter],
    columns: Mapping[str, int],
) -> Table:
    """Calls the function once for each combination of its parameters' values."""
    text = _describe(constraint.function if isinstance(constraint, Constraint) else constraint)
    if not isinstance(constraint, Constraint):
        constraint = _by_signature(constraint, columns)
    names = (
        [constraint.parameters] if isinstance(constraint.parameters, str) else constraint.parameters
    )
    used = [column_of(name, columns, f"the constraint {text}") for name in names]
    if not used or len(set(used)) < len(used):
        raise input_error(f"the constraint {text} must name parameters, each of them once")

    domains = [parameters[column].values for column in used]
    if (calls := math.prod(map(len, domains))) > MOST_CALLS:
        message = f"the constraint {text} needs {calls:,} calls, and the limit is {MOST_CALLS:,}"
        raise LimitError(Diagnostic("error", message, "split it, or write it as text"))
    allowed = bytes(
        # No test holds two negative values, so the function need not cope with them.
        sum(value.negative for value in values) > 1
        or bool(constraint.function(*(value.value for value in values)))
        for values in itertools.product(*domains)
    )
    return Table(used, allowed, f"{text} on {', '.join(names)}")


def _by_signature(function: Callable[..., object], columns: Mapping[str, int]) -> Constraint:
    """Other arguments may have defaults, as in ``lambda size, limit=limit: size < limit``."""
    arguments = inspect.signature(function).parameters.values()
    used = [a for a in arguments if a.name in columns or a.default is a.empty]
    names = [argument.name for argument in used]
    by_place = sum(argument.kind is argument.POSITIONAL_ONLY for argument in used)

    def call(*values: object) -> object:
        keywords = zip(names[by_place:], values[by_place:], strict=True)
        return function(*values[:by_place], **dict(keywords))

    return Constraint(names, call)


def _describe(function: Callable[..., object]) -> str:
    name = getattr(function, "__name__", type(function).__name__)
    code = getattr(function, "__code__", None)
    return name if code is None else f"{name} (line {code.co_firstlineno})"
