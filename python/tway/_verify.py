"""The independent check of anyone's tests."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from tway._errors import InputError, require_whole
from tway._model import Constraints, Degree, Groups, Model, Source
from tway._rows import Rows, Tests


@dataclass(frozen=True)
class Coverage:
    """How many combinations there are, and how many the valid tests hold."""

    required: int
    covered: int
    #: Those that no valid test can hold. They are not among the required.
    impossible: int

    @property
    def missing(self) -> int:
        return self.required - self.covered

    @property
    def share(self) -> float:
        """The covered share, from 0 to 1."""
        return self.covered / self.required if self.required else 1.0


@dataclass(frozen=True)
class Verification:
    """What :func:`verify` found. It is true if every test is valid and nothing is missing."""

    coverage: Coverage
    #: For the index of each invalid test, the rules that it breaks.
    invalid: dict[int, list[str]]
    #: The first missing combinations.
    missing: list[dict[str, Any]]

    @property
    def ok(self) -> bool:
        return not self.invalid and self.coverage.missing == 0

    def __bool__(self) -> bool:
        return self.ok


def verify(
    model: Source,
    tests: Tests,
    *,
    strength: Degree | None = None,
    cover: Iterable[str] | None = None,
    constraints: Constraints = (),
    groups: Groups = (),
    examples: int = 100,
) -> Verification:
    """Checks that the tests keep the constraints and hold every required combination.

    ``tests`` are dicts, or the path of a suite file. A test may leave parameters out, and keys
    that are not parameters are ignored. Up to ``examples`` missing combinations are listed.
    """
    require_whole("examples", examples, 0, 2**31)
    model = Model(model, strength=strength, cover=cover, constraints=constraints, groups=groups)
    given = Rows.of(model, tests)
    if given.unknown_values:
        raise InputError(given.unknown_values[0])
    counts, invalid, missing = model._engine.verify(given.rows, examples)
    parameters = model._parameters
    return Verification(
        Coverage(*counts),
        dict(invalid),
        [{parameters[p].name: parameters[p].objects[v] for p, v in cells} for cells in missing],
    )
