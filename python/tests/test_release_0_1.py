"""Uses every documented item of release 0.1, as a program written against it does.

These tests must pass unchanged in every later release.
"""

import dataclasses
import datetime
import enum
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata, resources
from pathlib import Path

import pytest

import tway

PARAMETERS = {"os": ["linux", "mac"], "cores": [1, 2, 8], "disk": ["ssd", "hdd"]}
RULE = 'os = "mac" => disk = "ssd"'
GROUPS = [(3, ["os", "cores", "disk"])]


def pickled(thing):
    return pickle.loads(pickle.dumps(thing))


def test_the_package_exports_its_names_its_types_and_the_command():
    errors = {"Error", "InputError", "ContradictionError", "LimitError", "InputWarning"}
    data = {"Constraint", "Coverage", "Diagnostic", "Model", "Suite", "Value", "Verification"}
    assert errors | data | {"generate", "parametrize", "verify"} <= set(tway.__all__)
    assert resources.files("tway").joinpath("py.typed").is_file()
    assert metadata.entry_points(group="console_scripts", name="tway")
    printed = subprocess.check_output([sys.executable, "-m", "tway", "--version"], text=True)
    assert printed.split() == ["tway", tway.__version__]


def test_a_suite_is_a_list_of_dicts_with_figures():
    suite = tway.generate(model=PARAMETERS)
    for each in (suite, pickled(suite)):
        assert isinstance(each, tway.Suite)
        assert isinstance(each, list)
        assert [list(test) for test in each] == [list(PARAMETERS)] * 6
        assert (each.lower_bound, each.seed) == (6, 0)
        assert each.coverage == tway.Coverage(required=16, covered=16, impossible=0)


@pytest.mark.parametrize(
    ("options", "size", "missing"),
    [
        ({"strength": 1}, 3, 0),
        ({"strength": 3, "constraints": RULE}, 9, 0),
        ({"groups": GROUPS}, 12, 0),
        ({"max_tests": 1}, 1, 13),
        ({"effort": "fast", "strength": 3}, 12, 0),
        ({"effort": "normal", "algorithm": "auto", "threads": 1}, 6, 0),
        ({"effort": "high"}, 6, 0),
        ({"time": 30.5}, 6, 0),
        ({"algorithm": "atlbo", "strength": 3}, 12, 0),
        ({"algorithm": "tlbo", "strength": 3}, 12, 0),
        (dict.fromkeys(["strength", "max_tests", "time", "seed", "threads", "executor"]), 6, 0),
    ],
)
def test_generate_takes_each_option(options, size, missing):
    suite = tway.generate(PARAMETERS, **options)
    assert (len(suite), suite.coverage.missing) == (size, missing)


def test_of_equal_suites_the_earliest_seed_wins_wherever_it_runs():
    alone = tway.generate(PARAMETERS, seed=5)
    with ThreadPoolExecutor(2) as executor:
        assert tway.generate(PARAMETERS, executor=executor).seed == 0
        for where in (None, executor):
            best = tway.generate(PARAMETERS, seed=[5, 3], executor=where)
            assert (best, best.seed) == (alone, 5)


def test_existing_tests_stay_first_and_are_mended_with_a_warning(tmp_path):
    path = tmp_path / "old.csv"
    path.write_text("os,cores,disk\nmac,8,*\n")
    first = {"os": "mac", "cores": 8, "disk": "ssd"}
    for existing in ([{"os": "mac", "cores": 8}], path, str(path)):
        assert tway.generate(PARAMETERS, constraints=RULE, existing=existing)[0] == first
    with pytest.warns(tway.InputWarning):
        mended = tway.generate(PARAMETERS, constraints=RULE, existing=[first | {"disk": "tape"}])
    assert mended[0] == first


@pytest.mark.parametrize(
    "constraint",
    [
        RULE,
        'IF [os] = "mac" THEN [disk] = "ssd";',
        lambda os, disk: os != "mac" or disk == "ssd",
        tway.Constraint(["disk", "os"], lambda a, b: (a, b) != ("hdd", "mac")),
        tway.Constraint(parameters=["os", "disk"], function=lambda *pair: pair != ("mac", "hdd")),
    ],
)
def test_every_form_of_constraint_is_kept(constraint):
    for constraints in (constraint, [constraint]):
        suite = tway.generate(PARAMETERS, constraints=constraints, effort="fast")
        assert suite.coverage.impossible == 1
        assert tway.verify(PARAMETERS, suite, constraints=RULE)


def test_values_and_constraints_show_what_they_were_given():
    plain, rich = tway.Value(value=1), pickled(tway.Value(2, name="two", weight=3, negative=True))
    assert (plain.value, plain.name, plain.weight, plain.negative) == (1, None, 1, False)
    assert (rich.value, rich.name, rich.weight, rich.negative) == (2, "two", 3, True)
    constraint = pickled(tway.Constraint(["cores"], bool))
    assert (list(constraint.parameters), constraint.function) == (["cores"], bool)


def test_tests_hold_the_very_objects_and_at_most_one_negative():
    huge, bad = [2**31], {}
    sizes = [tway.Value(huge, name="huge"), tway.Value(-1, negative=True)]
    modes = ["r", "w", tway.Value(bad, negative=True)]
    suite = tway.generate({"size": sizes, "mode": modes}, constraints='size = "huge" || mode = "r"')
    assert len(suite) == 4
    assert [test["size"] is huge for test in suite if test["mode"] is bad] == [True]


def test_a_model_holds_its_options_and_pickles():
    model = tway.Model(source=PARAMETERS, strength=1, constraints=lambda cores: cores < 8)
    stronger = pickled(tway.Model(model, groups=[(2, ["os", "disk"])]))
    assert (stronger.parameters, stronger.strength, stronger.diagnostics) == (PARAMETERS, 1, [])
    assert [tway.verify(each, []).coverage.required for each in (model, stronger)] == [6, 6 + 4]


def test_a_model_is_read_from_a_text_or_a_file(tmp_path):
    path, expected = tmp_path / "model.txt", {"Größe": ["1", "2"]}
    path.write_text("Größe: 1, 2\n", encoding="utf-8")
    assert tway.Model(path).parameters == tway.Model.read(str(path)).parameters == expected
    assert tway.verify(path, tway.generate(str(path)))

    path.write_text("Größe\n1\n2\n", encoding="utf-16-le")
    assert tway.Model.read(path=path, format="csv", encoding="utf-16le").parameters == expected
    assert tway.Model.parse(text="Größe\n1\n2\n", format="csv").parameters == expected
    with pytest.warns(tway.InputWarning):
        repeated = tway.Model.parse("[Parameter]\nA (int): 1, 1, 2\n")
    assert ("warning", 2) in [(each.severity, each.line) for each in repeated.diagnostics]


def test_verify_reports_invalid_tests_and_missing_combinations(tmp_path):
    tests = [{"os": "mac", "cores": "2", "disk": "ssd"}, {"os": "mac", "disk": "hdd"}]
    result = pickled(tway.verify(model=PARAMETERS, tests=tests, constraints=[RULE]))
    assert isinstance(result, tway.Verification)
    assert (result.ok, bool(result), result.invalid) == (False, False, {1: [RULE]})
    assert {"os": "linux", "cores": 1} in result.missing
    counts = result.coverage
    assert (counts.required, counts.covered, counts.impossible) == (15, 3, 1)
    assert (counts.missing, counts.share) == (12, 0.2)
    assert tway.Verification(tway.Coverage(15, 3, 1), result.invalid, result.missing) == result

    path = tmp_path / "tests.tsv"
    path.write_text("os\tcores\tdisk\nmac\t2\tssd\n")
    result = tway.verify(PARAMETERS, path, strength=1, groups=GROUPS, examples=2)
    assert (result.coverage.required, result.coverage.covered, len(result.missing)) == (19, 4, 2)
    assert len(tway.verify({"a": range(11), "b": range(11)}, []).missing) == 100


def test_the_errors_keep_their_bases():
    assert issubclass(tway.Error, Exception)
    assert issubclass(tway.InputError, tway.Error)
    assert issubclass(tway.InputError, ValueError)
    assert issubclass(tway.ContradictionError, tway.InputError)
    assert issubclass(tway.LimitError, tway.Error)
    assert not issubclass(tway.LimitError, tway.InputError)
    assert issubclass(tway.InputWarning, UserWarning)


def test_each_error_pickles_with_its_diagnostic(tmp_path):
    def raised(kind, model, **options):
        with pytest.raises(kind) as caught:
            tway.generate(model, **options)
        error = pickled(caught.value)
        assert (type(error), error.diagnostic) == (kind, caught.value.diagnostic)
        assert error.diagnostic.message in str(error)
        return error

    rules = ["cores = 1", 'os = "mac"', "cores = 2"]
    contradiction = raised(tway.ContradictionError, PARAMETERS, constraints=rules)
    assert contradiction.rules == ("cores = 1", "cores = 2")
    raised(tway.LimitError, {f"p{n}": range(10) for n in range(100)}, strength=30)

    path = tmp_path / "model.pict"
    path.write_text("OS: iOS, Android\nCores: 2, 4\n[Core] > 2;\n")
    found = raised(tway.InputError, path).diagnostic
    assert (found.severity, found.file, found.line, found.column) == ("error", str(path), 3, 1)
    assert "Cores" in found.help
    assert "[Core] > 2;" in found.text
    assert tway.Diagnostic(**dataclasses.asdict(found)) == found
    with pytest.raises(TypeError):
        tway.generate({"unordered": {1, 2}})


class Colour(enum.Enum):
    RED = 1


@tway.parametrize(
    {"config": ["s", 1.5, None, Path("p"), datetime.date(2024, 1, 31), Colour.RED, int, object()]}
)
def test_an_id_calls_a_value_by_its_text(request, config):
    texts = ["s", "1.5", "None", "p", "2024-01-31", "RED", "int", "config7"]
    assert request.node.callspec.id in [f"config={text}" for text in texts]


def test_parametrize_takes_the_options_of_generate_and_two_of_its_own(pytester):
    pytester.makepyfile(f"""
        import pytest, tway

        @pytest.fixture
        def cores(request):
            return -request.param

        @tway.parametrize(
            {PARAMETERS}, strength=1, groups={GROUPS}, constraints={RULE!r}, indirect=["cores"]
        )
        def test_all(os, cores, disk):
            assert cores < 0 and (os, disk) != ("mac", "hdd")

        first = {{"os": "mac", "cores": 8, "disk": "hdd"}}

        @tway.parametrize(
            model={PARAMETERS}, existing=[first], max_tests=1, effort="fast", seed=3, argname="case"
        )
        def test_one(case):
            assert case == first
    """)
    result = pytester.runpytest("-v")
    result.assert_outcomes(passed=9 + 1)
    assert "test_one[os=mac-cores=8-disk=hdd] PASSED" in result.stdout.str()
