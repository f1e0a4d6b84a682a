import enum
import itertools
import json
import pickle
import random

import pytest

import tway

WEB = {"os": ["linux", "mac", "windows"], "browser": ["firefox", "safari"], "cores": [1, 2, 8]}


def combinations(tests, strength):
    return {cells for test in tests for cells in itertools.combinations(test.items(), strength)}


def every_test(model):
    return [dict(zip(model, values, strict=True)) for values in itertools.product(*model.values())]


@pytest.mark.parametrize(
    "rule",
    [
        'browser = "safari" => os = "mac" && cores > 1',
        'IF [browser] = "safari" THEN [os] = "mac" AND [cores] > 1;',
        lambda cores, os, /, *, browser, least=1: (
            browser != "safari" or (os == "mac" and cores > least)
        ),
        tway.Constraint(
            ["browser", "os", "cores"], lambda b, o, c: b != "safari" or (o == "mac" and c > 1)
        ),
    ],
)
def test_every_kind_of_constraint_leaves_exactly_the_valid_pairs(rule):
    valid = [
        test
        for test in every_test(WEB)
        if test["browser"] != "safari" or (test["os"] == "mac" and test["cores"] > 1)
    ]
    suite = tway.generate(WEB, constraints=rule)
    assert all(test in valid for test in suite)
    assert combinations(suite, 2) == combinations(valid, 2)
    assert suite.coverage.required == len(combinations(valid, 2))
    assert suite.lower_bound <= len(suite)


@pytest.mark.parametrize("seed", range(10))
def test_a_random_function_allows_the_tests_that_it_is_true_of(seed):
    chance, model = random.Random(seed), {"a": range(3), "b": range(2), "c": range(4)}
    tests = every_test(model)
    allowed = [test for test in tests if chance.random() < 0.6]
    found = tway.verify(
        model, tests, constraints=lambda c, a, b: {"a": a, "b": b, "c": c} in allowed
    )
    assert [test for index, test in enumerate(tests) if index not in found.invalid] == allowed


def test_a_group_is_covered_more_strongly():
    suite = tway.generate({**WEB, "debug": [False, True]}, groups=[(3, list(WEB))])
    assert combinations(every_test(WEB), 3) <= combinations(suite, 3)


def test_values_are_the_callers_own_objects():
    class Colour(enum.Enum):
        RED = 1

    class Array:
        __hash__ = None

        def __eq__(self, other):
            raise ValueError("the truth of an array is ambiguous")

    model = {
        "unhashable": [[], [], {}, Array()],
        "alike": [1, "1", 1.0, True, Colour.RED, None, "\udcff"],
    }
    suite = tway.generate(model)
    pairs = {(id(test["unhashable"]), id(test["alike"])) for test in suite}
    assert pairs == set(itertools.product(*(map(id, values) for values in model.values())))
    assert tway.verify(model, suite)


def test_a_rule_in_text_binds_every_value_with_that_text():
    suite = tway.generate({"a": [1, "1", 2], "n": [1, 2]}, constraints="a = 1 => n = 1")
    assert [test["a"] for test in suite if test["n"] == 2] == [2]


def test_a_negative_value_comes_alone_and_covers_nothing_else():
    bad = tway.Value(-1, negative=True)
    suite = tway.generate({"a": [0, 1, bad], "b": [0, 1, bad]})
    expected = set(itertools.product([-1, 0, 1], repeat=2)) - {(-1, -1)}
    assert {(test["a"], test["b"]) for test in suite} == expected


def test_a_weight_steers_the_free_cells():
    model = {"a": range(12), "b": range(12), "c": ["rare", tway.Value("usual", weight=20)]}
    assert sum(test["c"] == "usual" for test in tway.generate(model, effort="fast")) > 100


def test_a_name_is_what_rules_call_an_object():
    first, second = object(), object()
    model = {"db": [tway.Value(first, name="old"), tway.Value(second, name="new")], "n": [1, 2]}
    suite = tway.generate(model, constraints='db = "old" => n = 1')
    assert [test["n"] for test in suite if test["db"] is first] == [1]


def test_existing_tests_come_first_and_a_complete_suite_stays_as_it_is():
    suite = tway.generate(WEB, existing=[{"os": "mac", "cores": 8}])
    assert (suite[0]["os"], suite[0]["cores"]) == ("mac", 8)
    assert tway.generate(WEB, existing=json.loads(json.dumps(suite))) == suite


@pytest.mark.parametrize(
    ("test", "message"),
    [
        ({"os": "linux", "browser": "safari"}, "are changed, at index 0"),
        ({"os": "linus", "cores": 1}, "did you mean 'linux'"),
        ({"os": "linux", "core": 1}, "did you mean 'cores'"),
    ],
)
def test_an_existing_test_that_no_longer_fits_gets_a_warning(test, message):
    model = tway.Model(WEB, constraints='browser = "safari" => os = "mac"')
    with pytest.warns(tway.InputWarning, match=message) as caught:
        suite = tway.generate(model, existing=[test])
    assert caught[0].filename == __file__
    assert tway.verify(model, suite)


def test_aliases_take_turns_but_an_existing_test_keeps_its_own(tmp_path):
    model = tway.Model.parse("OS: Win10 | Win11, Linux\nCores: 1, 2, 4\n")
    assert {test["OS"] for test in tway.generate(model)} == {"Win10", "Win11", "Linux"}
    old = [{"OS": "Win11", "Cores": "2"}]
    (tmp_path / "old.csv").write_text("OS,Cores\nWin11,2\n")
    assert tway.generate(model, existing=old)[:1] == old
    assert tway.generate(model, existing=tmp_path / "old.csv")[:1] == old


def test_a_budget_says_how_much_it_covers():
    suite = tway.generate(WEB, max_tests=4)
    assert len(suite) == 4
    assert suite.coverage.covered == len(combinations(suite, 2)) < suite.coverage.required


def test_verify_lists_what_is_invalid_and_what_is_missing():
    rule = "a + b < 2"
    tests = [{"a": 0, "b": 0, "note": "ignored"}, {"a": 1, "b": 1}, {"a": "0", "b": 1.0}]
    found = tway.verify({"a": [0, 1], "b": [0, 1]}, tests, constraints=rule)
    assert not found
    assert found == tway.Verification(tway.Coverage(3, 2, 1), {1: [rule]}, [{"a": 1, "b": 0}])


def test_a_model_and_a_suite_pickle():
    model = pickle.loads(pickle.dumps(tway.Model(WEB, strength=3, constraints=lambda cores: True)))
    suite = pickle.loads(pickle.dumps(tway.generate(model, seed=5)))
    assert (len(suite), suite.seed) == (18, 5)


def test_the_strength_max_asks_for_every_valid_test():
    parameters = {name: [0, 1] for name in "abcd"}
    assert len(tway.generate(parameters, strength="max", constraints="a <= b")) == 12
    assert len(tway.generate(parameters, strength=1, groups=[("max", ["a", "b", "c"])])) == 8


def test_what_was_cut_short_is_told():
    parameters = {name: range(3) for name in "abcde"}
    assert tway.generate(parameters).shortcuts == {}
    assert list(tway.generate(parameters, time=0).shortcuts) == ["no_time_to_shrink"]
    with pytest.warns(RuntimeWarning, match="too large to edit"):
        tway.generate({f"p{i}": [0, 1] for i in range(2100)}, max_tests=2)


def test_a_layout_and_a_file_of_rules_stay_with_a_model(tmp_path):
    (tmp_path / "a.csv").write_text("Cup,S,L\nShots,1,2\n")
    for name in ["a_2way.model", "b.model"]:
        (tmp_path / name).write_text("2\n2\n2 2\n")
    (tmp_path / "a.constraint").write_text("1\n2\n- 0 - 2\n")
    models = [
        tway.Model.read(tmp_path / "a.csv", layout="rows"),
        tway.Model.parse("Cup,S,L\nShots,1,2\n", format="csv", layout="rows"),
        tway.Model.read(tmp_path / "a_2way.model"),
        tway.Model.read(tmp_path / "b.model", constraints_file=tmp_path / "a.constraint"),
    ]
    copies = pickle.loads(pickle.dumps(models))
    assert [len(tway.generate(model)) for model in models + copies] == [4, 4, 3, 3] * 2


def test_only_the_cover_is_combined():
    model = tway.Model(WEB, cover=["browser", "os"], constraints='os = "mac" => cores = 8')
    tests = tway.generate(pickle.loads(pickle.dumps(model)))
    assert (model.cover, len(tests), tests.coverage.required) == (["os", "browser"], 6, 6)
    assert all(test["cores"] == 8 for test in tests if test["os"] == "mac")
    assert tway.verify(WEB, tests, cover=["os", "browser"])
    assert not tway.verify(WEB, tests)
    assert len(tway.generate(WEB, cover=["os", "cores"], strength="max")) == 9
    assert tway.Model(WEB, cover=["os"]).strength == 1


def test_a_bad_cover_is_refused():
    with pytest.raises(tway.InputError, match="did you mean 'cores'"):
        tway.Model(WEB, cover=["core"])
    with pytest.raises(tway.InputError, match="no parameters"):
        tway.Model(WEB, cover=[])
    with pytest.raises(TypeError, match="a cover looks like"):
        tway.Model(WEB, cover="os")


def test_abstract_features_are_not_covered():
    model = tway.Model.parse("features\n R {abstract}\n  or\n   A\n   B", format="uvl")
    assert (model.cover, len(tway.generate(model))) == (["A", "B"], 3)
    assert tway.Model(model, cover=model.parameters).cover == ["R", "A", "B"]
