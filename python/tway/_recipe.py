"""How to build a model in the engine, as plain data that can go to another machine.

A recipe holds none of the caller's objects or functions, so those need not pickle.
"""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from tway import _native
from tway._constraints import Table
from tway._errors import Diagnostic
from tway._values import Parameter, is_text


@dataclass(frozen=True)
class Listed:
    """Parameters that were given as a dict."""

    parameters: list[tuple[str, list[tuple[str, int, bool, bool]]]]

    @classmethod
    def of(cls, parameters: Sequence[Parameter]) -> "Listed":
        def values(parameter: Parameter) -> list[tuple[str, int, bool, bool]]:
            pairs = zip(parameter.names, parameter.values, strict=True)
            return [(names[0], v.weight, bool(v.negative), is_text(v.value)) for names, v in pairs]

        return cls([(parameter.name, values(parameter)) for parameter in parameters])

    def build(self) -> _native.Model:
        # The values of a model that release 0.1 pickled do not say whether they are strings.
        return _native.Model(
            [(name, [(*value, False)[:4] for value in values]) for name, values in self.parameters]
        )


@dataclass(frozen=True)
class Text:
    """A model's text."""

    text: str
    format: str | None
    layout: str | None = None

    def build(self) -> _native.Model:
        return _native.Model.parse(self.text, self.format, self.layout)


@dataclass(frozen=True)
class Files:
    """The content of a model's file, and of its other half if it is in CASA's format."""

    name: str
    contents: dict[str, bytes]
    format: str | None
    encoding: str | None
    layout: str | None = None

    @classmethod
    def of(
        cls,
        path: Path,
        constraints: Path | None,
        format: str | None,
        encoding: str | None,
        layout: str | None,
    ) -> "Files":
        """Whatever the other half is called, it gets the name under which a reader finds it."""
        files = {path.name: path}
        if constraints is not None:
            files[path.with_suffix(".constraints").name] = constraints
        contents = {name: file.read_bytes() for name, file in files.items() if file.is_file()}
        return cls(path.name, contents, format, encoding, layout)

    def build(self) -> _native.Model:
        with tempfile.TemporaryDirectory() as folder:
            for name, content in self.contents.items():
                Path(folder, name).write_bytes(content)
            path = str(Path(folder, self.name))
            return _native.Model.read(path, self.format, self.encoding, self.layout, None)


@dataclass(frozen=True)
class Strength:
    """The main strength, or that of a group of columns."""

    strength: int
    columns: list[int] | None = None


@dataclass(frozen=True)
class Cover:
    """The columns that are combined at the main strength."""

    columns: list[int]


#: A change to a model. A str is the text of a rule.
Step: TypeAlias = Strength | Cover | Table | str


def apply(model: _native.Model, step: Step) -> list[Diagnostic]:
    """Changes the model, and returns the warnings about the change."""
    if isinstance(step, str):
        return model.add_rule(step)
    if isinstance(step, Table):
        model.add_table(step.columns, step.allowed, step.text)
    elif isinstance(step, Cover):
        model.set_cover(step.columns)
    elif step.columns is None:
        model.set_strength(step.strength)
    else:
        model.add_group(step.strength, step.columns)
    return []


@dataclass(frozen=True)
class Recipe:
    source: Listed | Text | Files
    steps: tuple[Step, ...] = ()

    def build(self) -> _native.Model:
        model = self.source.build()
        for step in self.steps:
            apply(model, step)
        return model
