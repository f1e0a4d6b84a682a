"""The caller's tests as rows of value indices."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from tway._errors import Diagnostic, pass_on, suggestion
from tway._model import Model, existing_file

Tests: TypeAlias = Iterable[Mapping[str, Any]] | str | os.PathLike[str]
Row: TypeAlias = list[int | None]


@dataclass
class Rows:
    """Rows in which a missing or unknown value is ``None``."""

    rows: list[Row] = field(default_factory=list)
    #: The row, the column and the given text of each value that has several names.
    aliases: list[tuple[int, int, str]] = field(default_factory=list)
    unknown_values: list[Diagnostic] = field(default_factory=list)
    #: The keys that are not parameters, in the order met.
    unknown_names: dict[str, None] = field(default_factory=dict)

    @classmethod
    def of(cls, model: Model, tests: Tests) -> "Rows":
        found = cls()
        if isinstance(tests, str | os.PathLike):
            found.rows, texts, diagnostics = model._engine.read_tests(existing_file(tests))
            pass_on(diagnostics)
            for row, column, text in texts:
                found._note(model, row, column, text)
        else:
            for test in tests:
                found._add(model, test)
        return found

    def _add(self, model: Model, test: Mapping[str, Any]) -> None:
        if not isinstance(test, Mapping):
            raise TypeError(f"a test is a dict from names to values, not {test!r}")
        row: Row = [None] * len(model._parameters)
        self.rows.append(row)
        for name, value in test.items():
            if (column := model._columns.get(name)) is None:
                self.unknown_names[name] = None
            else:
                row[column] = model._parameters[column].index(value)
                self._note(model, len(self.rows) - 1, column, value)

    def _note(self, model: Model, row: int, column: int, value: Any) -> None:
        parameter = model._parameters[column]
        if (index := self.rows[row][column]) is not None:
            if len(parameter.names[index]) > 1:
                self.aliases.append((row, column, str(value)))
            return
        message = f"the test at index {row} has {value!r}, which is no value of {parameter.name!r}"
        # Only the first is ever shown, and a suggestion takes a search.
        wanted = isinstance(value, str) and not self.unknown_values
        help = suggestion(value, (names[0] for names in parameter.names)) if wanted else None
        self.unknown_values.append(Diagnostic("error", message, help))
