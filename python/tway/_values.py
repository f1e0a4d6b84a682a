"""The caller's objects, and the texts and indices that stand for them in the engine."""

import datetime
import enum
import itertools
import numbers
import pathlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from tway._errors import input_error, require_whole

#: One more than the engine accepts, so that it refuses an endless iterable in its own words.
_MOST_VALUES = 65_536


@dataclass(frozen=True, eq=False)
class Value:
    """A value with options. Tests hold ``value`` itself, not this wrapper."""

    value: Any
    _: KW_ONLY
    #: What rules and test ids call it.
    name: str | None = None
    #: How often it is chosen where coverage leaves the choice free.
    weight: int = 1
    #: Invalid input. A test holds at most one, and covers only the combinations with it.
    negative: bool = False

    def __post_init__(self) -> None:
        require_whole("weight", self.weight, 0, 2**32 - 1)


class Parameter:
    """A parameter's objects, each with its names: the text and any aliases."""

    def __init__(self, name: str, values: Sequence[Value], names: Sequence[Sequence[str]]) -> None:
        self.name = name
        self.values = values
        self.objects = [value.value for value in values]
        self.names = names
        self._by_id = {id(value): index for index, value in enumerate(self.objects)}
        self._by_name = {
            text: index for index, texts in reversed(list(enumerate(names))) for text in texts
        }

    @classmethod
    def of(cls, name: str, items: Iterable[Any]) -> "Parameter":
        """The parameter for one entry of a dict."""
        if not isinstance(name, str):
            raise TypeError(f"a parameter's name must be a str, not {name!r}")
        # A set's order differs between processes, and so would the suite.
        if isinstance(items, str | bytes | Mapping | set | frozenset) or not isinstance(
            items, Iterable
        ):
            kind = type(items).__name__
            raise TypeError(f"the values of {name!r} must be a list or the like, not a {kind}")
        values = [
            item if isinstance(item, Value) else Value(item)
            for item in itertools.islice(items, _MOST_VALUES)
        ]
        parameter = cls(name, values, [[_name(name, *entry)] for entry in enumerate(values)])
        for index, value in enumerate(parameter.objects):
            if parameter._by_id[id(value)] != index:
                raise input_error(f"{name!r} lists the value {value!r} twice")
        return parameter

    def index(self, wanted: Any) -> int | None:
        """The value that is ``wanted``; or equals it, best with its type too; or has its text."""
        if (same := self._by_id.get(id(wanted))) is not None:
            return same
        text = None if wanted is None else text_of(wanted)
        named = None if text is None else self._by_name.get(text)
        if named is not None and _is_alike(self.objects[named], wanted):
            return named
        equal = [index for index, value in enumerate(self.objects) if _equals(value, wanted)]
        alike = (index for index in equal if type(self.objects[index]) is type(wanted))
        return next(itertools.chain(alike, equal), named)


def _name(parameter: str, index: int, value: Value) -> str:
    text = text_of(value.value) if value.name is None else value.name
    text = f"{parameter}{index}" if text is None else text
    # A lone surrogate, as in an undecodable file name, is not text to the engine.
    return text.encode(errors="backslashreplace").decode()


def text_of(value: Any) -> str | None:
    """A text that is the same in every process. ``repr`` may hold an address, so it is not used."""
    if isinstance(value, enum.Enum):
        return value.name
    if value is None or isinstance(
        value, str | numbers.Number | pathlib.PurePath | datetime.date | datetime.time
    ):
        return str(value)
    if isinstance(value, bytes):
        return value.decode("ascii", "backslashreplace")
    if type(value) in (tuple, list) and len(value) <= 4:
        parts = [None if isinstance(part, tuple | list) else text_of(part) for part in value]
        if None not in parts:
            inner = ",".join(map(str, parts))
            return f"({inner})" if isinstance(value, tuple) else f"[{inner}]"
    name = getattr(value, "__name__", None)
    return name if isinstance(name, str) and name != "<lambda>" else None


def is_text(value: Any) -> bool:
    """Whether rules compare the value's text exactly. An enum member's name is no such text."""
    return isinstance(value, str | bytes | pathlib.PurePath) and not isinstance(value, enum.Enum)


def _is_alike(value: Any, wanted: Any) -> bool:
    return type(value) is type(wanted) and _equals(value, wanted)


def _equals(value: Any, wanted: Any) -> bool:
    try:
        return bool(value == wanted)
    except (TypeError, ValueError, RuntimeError):
        # Arrays and data frames compare element by element, and the result has no truth.
        return False
