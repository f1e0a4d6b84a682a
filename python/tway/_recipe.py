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
from tway._values import Parameter


@dataclass(frozen=True)
class Listed:
    """Parameters that were given as a dict."""

    parameters: list[tuple[str, list[tuple[str, int, bool]]]]

    @classmethod
    def of(cls, parameters: Sequence[Parameter]) -> "Listed":
        def values(parameter: Parameter) -> list[tuple[str, int, bool]]:
            pairs = zip(parameter.names, parameter.values, strict=True)
            return [(names[0], value.weight, bool(value.negative)) for names, value in pairs]

        return cls([(parameter.name, values(parameter)) for parameter in parameters])

    def build(self) -> _native.Model:
        return _native.Model(self.parameters)


@dataclass(frozen=True)
class Text:
    """A model's text."""

    text: str
    format: str | None

    def build(self) -> _native.Model:
        return _native.Model.parse(self.text, self.format)


@dataclass(frozen=True)
class Files:
    """The content of a model's file, and of its other half if it is in CASA's format."""

    name: str
    contents: dict[str, bytes]
    format: str | None
    encoding: str | None

    @classmethod
    def of(cls, path: Path, format: str | None, encoding: str | None, is_casa: bool) -> "Files":
        files = [path, path.with_suffix(".constraints")] if is_casa else [path]
        contents = {file.name: file.read_bytes() for file in files if file.is_file()}
        return cls(path.name, contents, format, encoding)

    def build(self) -> _native.Model:
        with tempfile.TemporaryDirectory() as folder:
            for name, content in self.contents.items():
                Path(folder, name).write_bytes(content)
            return _native.Model.read(str(Path(folder, self.name)), self.format, self.encoding)


@dataclass(frozen=True)
class Strength:
    """The main strength, or that of a group of columns."""

    strength: int
    columns: list[int] | None = None


#: A change to a model. A str is the text of a rule.
Step: TypeAlias = Strength | Table | str


def apply(model: _native.Model, step: Step) -> None:
    if isinstance(step, str):
        model.add_rule(step)
    elif isinstance(step, Table):
        model.add_table(step.columns, step.allowed, step.text)
    elif step.columns is None:
        model.set_strength(step.strength)
    else:
        model.add_group(step.strength, step.columns)


@dataclass(frozen=True)
class Recipe:
    source: Listed | Text | Files
    steps: tuple[Step, ...] = ()

    def build(self) -> _native.Model:
        model = self.source.build()
        for step in self.steps:
            apply(model, step)
        return model
