"""A model: parameters, constraints and the coverage wanted."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypeAlias

from tway import _native
from tway._constraints import Constraint, column_of, tabulate
from tway._errors import Diagnostic, pass_on, require_whole
from tway._recipe import Cover, Files, Listed, Recipe, Step, Strength, Text, apply
from tway._values import Parameter, Value

Source: TypeAlias = "Model | Mapping[str, Iterable[Any]] | str | os.PathLike[str]"
Rule: TypeAlias = str | Constraint | Callable[..., object]
Constraints: TypeAlias = Rule | Iterable[Rule]
Layout: TypeAlias = Literal["columns", "rows"]
#: How many values a combination has. ``"max"`` is one of every parameter.
Degree: TypeAlias = int | Literal["max"]
Groups: TypeAlias = Iterable[tuple[Degree, Iterable[str]]]

_MOST_STRENGTH = 2**31


class Model:
    """A model that can be used many times. It never changes.

    ``source`` is a dict from names to lists of values, the path of a model file, or another
    model. ``strength`` and ``cover`` replace its own; ``constraints`` and ``groups`` are added.
    """

    _recipe: Recipe
    _engine: _native.Model
    _parameters: Sequence[Parameter]

    def __init__(
        self,
        source: Source,
        *,
        strength: Degree | None = None,
        cover: Iterable[str] | None = None,
        constraints: Constraints = (),
        groups: Groups = (),
    ) -> None:
        if isinstance(source, str | os.PathLike):
            source = Model.read(source)
        if isinstance(source, Model):
            self._start(source._recipe, source._engine.copy(), source._parameters)
        elif isinstance(source, Mapping):
            parameters = [Parameter.of(name, values) for name, values in source.items()]
            recipe = Recipe(Listed.of(parameters))
            self._start(recipe, recipe.build(), parameters)
        else:
            raise TypeError(f"a model is a dict, a path or a Model, not a {type(source).__name__}")

        steps = tuple(self._steps(strength, cover, constraints, groups))
        for step in steps:
            pass_on(apply(self._engine, step))
        self._recipe = Recipe(self._recipe.source, self._recipe.steps + steps)

    @classmethod
    def read(
        cls,
        path: str | os.PathLike[str],
        *,
        format: str | None = None,
        encoding: str | None = None,
        layout: Layout | None = None,
        constraints_file: str | os.PathLike[str] | None = None,
    ) -> "Model":
        """Reads a model file. Its format, its encoding, the layout of a sheet and the file of a
        CASA model's rules are detected unless given.
        """
        name = existing_file(path)
        named = None if constraints_file is None else existing_file(constraints_file)
        native = _native.Model.read(name, format, encoding, layout, named)
        rules = native.constraints_beside(name) if named is None else Path(named)
        return cls._of_texts(Recipe(Files.of(Path(path), rules, format, encoding, layout)), native)

    @classmethod
    def parse(
        cls, text: str, *, format: str | None = None, layout: Layout | None = None
    ) -> "Model":
        """Reads a model from the text that a model file would hold."""
        recipe = Recipe(Text(text, format, layout))
        return cls._of_texts(recipe, recipe.build())

    @property
    def parameters(self) -> dict[str, list[Any]]:
        """Each parameter's values. Those from a file or a text are strings."""
        return {parameter.name: list(parameter.objects) for parameter in self._parameters}

    @property
    def strength(self) -> int:
        """How many values each combination has, outside the groups."""
        return self._engine.strength()

    @property
    def cover(self) -> list[str]:
        """The parameters that are combined at that strength."""
        return [self._parameters[column].name for column in self._engine.covered()]

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """The warnings and notes from reading it."""
        return self._engine.diagnostics()

    def __repr__(self) -> str:
        return f"<tway.Model of {len(self._parameters)} parameters at strength {self.strength}>"

    def __reduce__(self) -> tuple[Any, ...]:
        values = [(p.name, p.values, p.names) for p in self._parameters]
        return (_restore, (self._recipe, values))

    @classmethod
    def _of_texts(cls, recipe: Recipe, native: _native.Model) -> "Model":
        pass_on(native.diagnostics())
        parameters = [
            Parameter(
                name,
                [Value(names[0], negative=negative) for names, negative in values],
                [names for names, _ in values],
            )
            for name, values in native.parameters()
        ]
        return cls.__new__(cls)._start(recipe, native, parameters)

    def _start(
        self, recipe: Recipe, native: _native.Model, parameters: Sequence[Parameter]
    ) -> "Model":
        self._recipe = recipe
        self._engine = native
        self._parameters = parameters
        self._columns = {parameter.name: column for column, parameter in enumerate(parameters)}
        return self

    def _steps(
        self,
        strength: Degree | None,
        cover: Iterable[str] | None,
        constraints: Constraints,
        groups: Groups,
    ) -> Iterator[Step]:
        if isinstance(cover, str) or not isinstance(cover, Iterable | None):
            raise TypeError(f'a cover looks like ["a", "b", "c"], not {cover!r}')
        if cover is not None:
            yield Cover([column_of(name, self._columns, "the cover") for name in cover])
        if strength == "max":
            yield Strength(len(self._parameters))
        elif strength is not None:
            require_whole("strength", strength, 1, _MOST_STRENGTH)
            # Past the number of parameters, a strength asks for every combination.
            yield Strength(min(strength, len(self._parameters)))
        for group in groups:
            match group:
                case [int(own), names] if not isinstance(names, str):
                    require_whole("a group's strength", own, 1, _MOST_STRENGTH)
                    yield Strength(own, [column_of(n, self._columns, "a group") for n in names])
                case ["max", names] if not isinstance(names, str):
                    columns = [column_of(n, self._columns, "a group") for n in names]
                    yield Strength(len(set(columns)), columns)
                case _:
                    raise TypeError(f'a group looks like (3, ["a", "b", "c"]), not {group!r}')
        if isinstance(constraints, str) or not isinstance(constraints, Iterable):
            constraints = [constraints]
        for rule in [constraints] if isinstance(constraints, Mapping) else constraints:
            if isinstance(rule, str):
                yield rule
            elif isinstance(rule, Constraint) or callable(rule):
                yield tabulate(rule, self._parameters, self._columns)
            else:
                raise TypeError(f"a constraint is a str or a function, not {rule!r}")

    def _tests(
        self, rows: list[list[int]], aliases: list[tuple[int, int, str]]
    ) -> list[dict[str, Any]]:
        """The rows as dicts of the caller's objects, or of texts with their aliases in turn."""
        names = list(self._columns)
        if any(len(texts) > 1 for parameter in self._parameters for texts in parameter.names):
            return [dict(zip(names, row, strict=True)) for row in self._engine.spell(rows, aliases)]
        objects = [parameter.objects for parameter in self._parameters]
        return [dict(zip(names, map(list.__getitem__, objects, row), strict=True)) for row in rows]


def _restore(
    recipe: Recipe, values: list[tuple[str, Sequence[Value], Sequence[Sequence[str]]]]
) -> Model:
    # A parameter indexes its objects by identity, which pickling changes.
    return Model.__new__(Model)._start(recipe, recipe.build(), [Parameter(*v) for v in values])


def existing_file(path: str | os.PathLike[str]) -> str:
    """Raises the usual ``FileNotFoundError`` unless the path exists."""
    if isinstance(path, str) and "\n" in path:
        raise TypeError("a str is the path of a file; give a model's text to tway.Model.parse")
    os.stat(path)
    return os.fspath(path)
