import pytest

import tway

TESTS = """
import enum, pytest, tway

class Mode(enum.Enum):
    FAST = 1

@pytest.fixture
def db(request):
    return request.param.upper()

@tway.parametrize(
    {"db": ["pg", "lite"], "thing": [object(), {"a", "b"}, Mode.FAST, int, (1, "x")]},
    indirect=["db"],
)
def test_arguments(db, thing):
    assert db in ("PG", "LITE")

@tway.parametrize(tway.Model.parse("File system: ext4 | xfs\\nSize: 1, 2"), argname="case")
def test_dict(case):
    assert list(case) == ["File system", "Size"]

@tway.parametrize({"only": [(1, 2)]})
def test_one(only):
    assert only == (1, 2)
"""


def test_ids_are_readable_and_hold_no_address(pytester):
    items, _ = pytester.inline_genitems(pytester.makepyfile(TESTS))
    names = {item.name for item in items}
    things = ["thing0", "thing1", "FAST", "int", "(1,x)"]
    assert {f"test_arguments[db=pg-thing={thing}]" for thing in things} <= names
    assert any(name.startswith("test_dict[File system=xfs-Size=") for name in names)


def test_every_xdist_worker_collects_the_same_tests(pytester, monkeypatch):
    monkeypatch.setenv("PYTHONHASHSEED", "random")
    pytester.makepyfile(TESTS)
    pytester.runpytest_subprocess("-n", "2").assert_outcomes(passed=13)


def test_a_name_that_cannot_be_an_argument_is_refused():
    with pytest.raises(tway.InputError, match="argname"):
        tway.parametrize({"File system": ["ext4"]})
