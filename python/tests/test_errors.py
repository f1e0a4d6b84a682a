import itertools
import pickle

import pytest

import tway

AB = {"a": [0, 1], "b": [0, 1]}


def test_a_fault_in_a_file_carries_its_place_through_pickling(tmp_path):
    path = tmp_path / "model.pict"
    path.write_text('Size: 1, 2\nKind: a, b\nIF [Sise] = 1 THEN [Kind] = "a";\n')
    with pytest.raises(tway.InputError, match=r"IF \[Sise\]") as caught:
        tway.generate(path)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.diagnostic.file, copy.diagnostic.line) == (str(path), 3)
    assert "Size" in copy.diagnostic.help
    assert str(copy) == str(caught.value)


def test_a_contradiction_names_its_rules():
    def is_zero(a):
        return a == 0

    with pytest.raises(tway.ContradictionError, match="is_zero") as caught:
        tway.generate(AB, constraints=["a = 1", "b >= 0", is_zero])
    text, function = pickle.loads(pickle.dumps(caught.value)).rules
    assert (text, function.split()[0]) == ("a = 1", "is_zero")


def test_a_value_that_cannot_appear_gets_a_warning():
    with pytest.warns(tway.InputWarning, match="a=0"):
        tway.generate(AB, constraints=lambda a: a)


@pytest.mark.parametrize(
    ("model", "options", "error", "message"),
    [
        ({}, {}, tway.InputError, "no parameters"),
        ({"a": []}, {}, tway.InputError, "no values"),
        ({"a": [1, 1]}, {}, tway.InputError, "twice"),
        ({"a": "xy"}, {}, TypeError, "not a str"),
        ({"a": {1, 2}}, {}, TypeError, "not a set"),
        ([[1, 2]], {}, TypeError, "not a list"),
        ("missing.pict", {}, FileNotFoundError, "missing.pict"),
        ("a: 1\nb: 2", {}, TypeError, "Model.parse"),
        (AB, {"strength": 0}, tway.InputError, "strength must be"),
        (AB, {"effort": "hard"}, tway.InputError, "one of"),
        (AB, {"time": float("nan")}, tway.InputError, "time must be"),
        (AB, {"seed": -1}, tway.InputError, "seed must be"),
        (AB, {"seed": []}, tway.InputError, "at least one seed"),
        (AB, {"groups": [(2, ["a", "c"])]}, tway.InputError, "'c', which is not"),
        (AB, {"groups": [["a", "b"]]}, TypeError, "a group looks like"),
        (AB, {"constraints": "a = "}, tway.InputError, "a = "),
        (AB, {"constraints": lambda c: c}, tway.InputError, "'c', which is not"),
        (AB, {"constraints": lambda a: 1 / a}, ZeroDivisionError, "division"),
        (AB, {"constraints": {"a": 1}}, TypeError, "a str or a function"),
        ({"a": itertools.count()}, {}, tway.LimitError, "too many values"),
        ({f"p{i}": range(10) for i in range(1000)}, {"strength": 6}, tway.LimitError, "too many"),
        (
            dict.fromkeys("abc", range(101)),
            {"constraints": lambda a, b, c: 1},
            tway.LimitError,
            "calls",
        ),
    ],
)
def test_bad_input_is_refused_in_words(model, options, error, message):
    with pytest.raises(error, match=message):
        tway.generate(model, **options)


def test_verify_refuses_an_unknown_value():
    with pytest.raises(tway.InputError, match="index 1 has 7, which is no value of 'b'"):
        tway.verify(AB, [{"a": 0}, {"b": 7}])
