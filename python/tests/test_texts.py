import enum

import pytest

import tway


def pairs(parameters, rule):
    return sorted(tuple(test.values()) for test in tway.generate(parameters, constraints=rule))


def test_strings_that_differ_are_different():
    versions = {"v": ["1.2", "1.20"], "w": ["1.20", "1.7"]}
    assert pairs(versions, "v != w") == [("1.2", "1.20"), ("1.2", "1.7"), ("1.20", "1.7")]
    assert pairs({"v": ["x"], "w": ["X", "y"]}, "v != w") == [("x", "X"), ("x", "y")]


@pytest.mark.parametrize("rule", ['v = "1.2"', "v = 1.2", 'v = "ON"'])
def test_a_rule_that_names_a_string_only_roughly_is_refused(rule):
    with pytest.raises(tway.InputError, match="compared exactly"):
        tway.Model({"v": ["1.20", "on"]}, constraints=rule)


def test_numbers_and_names_keep_their_meaning():
    system = enum.Enum("System", ["LINUX", "MAC"])
    assert pairs({"a": [1, 2], "b": [1.0, 2.0]}, "a = b") == [(1, 1.0), (2, 2.0)]
    assert pairs({"a": ["9", "10"], "b": [9, 10]}, "a <= b && a >= b") == [("10", 10), ("9", 9)]
    model = tway.Model({"os": list(system)}, constraints='os = "linux"')
    assert tway.verify(model, [{"os": system.LINUX}])


def test_the_syntax_of_pict_keeps_its_meaning_and_warns():
    with pytest.warns(tway.InputWarning, match="`1.2` counts as equal to `1.20`"):
        found = pairs({"v": ["1.2", "1.7"], "w": ["1.20", "1.7"]}, "[v] = [w]")
    assert found == [("1.2", "1.20"), ("1.7", "1.7")]
