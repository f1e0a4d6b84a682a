"""The pytest decorator. pytest is imported only when it is used."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from tway._errors import input_error
from tway._generate import generate
from tway._model import Constraints, Degree, Groups, Model, Source
from tway._rows import Tests
from tway._search import Effort
from tway._values import Parameter

_Test = TypeVar("_Test", bound=Callable[..., Any])


def parametrize(
    model: Source,
    *,
    strength: Degree | None = None,
    cover: Iterable[str] | None = None,
    constraints: Constraints = (),
    groups: Groups = (),
    existing: Tests = (),
    max_tests: int | None = None,
    effort: Effort = "normal",
    seed: int = 0,
    argname: str | None = None,
    indirect: bool | Sequence[str] = False,
) -> Callable[[_Test], _Test]:
    """Runs a test function once for each test of a suite, as ``pytest.mark.parametrize`` would.

    Each parameter is an argument; with ``argname``, that one argument gets the whole test as a
    dict. ``indirect`` is pytest's, and the other options are those of :func:`tway.generate`.
    None of them reads the clock, so every pytest-xdist worker collects the same tests and ids.
    """
    import pytest

    model = Model(model, strength=strength, cover=cover, constraints=constraints, groups=groups)
    names = list(model.parameters) if argname is None else [argname]
    for name in names:
        if not name.isidentifier():
            help = 'pass argname="case" to get each test as a dict'
            raise input_error(f"{name!r} cannot be the name of an argument", help)

    suite = generate(model, existing=existing, max_tests=max_tests, effort=effort, seed=seed)
    cases = [
        pytest.param(
            *(test.values() if argname is None else [test]),
            id="-".join(_label(p, test[p.name]) for p in model._parameters),
        )
        for test in suite
    ]
    return pytest.mark.parametrize(names, cases, indirect=indirect)


def _label(parameter: Parameter, value: Any) -> str:
    names = parameter.names[parameter.index(value) or 0]
    # A value with aliases comes as the name whose turn it is.
    return f"{parameter.name}={value if len(names) > 1 else names[0]}"
