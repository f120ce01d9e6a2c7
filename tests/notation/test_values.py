import pytest
from hypothesis import given
from hypothesis import strategies as st

from tplgen import limits
from tplgen.diagnostics import TplgenError
from tplgen.notation import values


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("12", 12),
        (" -7 ", -7),
        ("+3", 3),
        ("007", 7),
        ("2.50", 2.5),
        ("4.", 4),
        (".5", 0.5),
        ("1e3", 1000),
        ("", 0),
        ("12 cats", 0),
        ("1,000", 0),
        ("1_000", 0),
        ("nan", 0),
        ("inf", 0),
        ("٣", 0),
    ],
)
def test_text_as_a_number(text, number):
    assert repr(values.to_number(text)) == repr(number)


@pytest.mark.parametrize(
    ("number", "text"), [(3, "3"), (0.25, "0.25"), (1e-7, "0.0000001"), (1e20, "100000000000000000000")]
)
def test_a_number_prints_without_an_exponent(number, text):
    assert values.to_text(number) == text


@pytest.mark.parametrize("value", ["", "   ", 0, 0.0])
def test_blank_and_zero_are_false(value):
    assert not values.is_true(value)


@pytest.mark.parametrize("value", ["no", " x", 1, -1, 0.1, "0", "false"])
def test_anything_else_is_true(value):
    assert values.is_true(value)


def test_two_texts_compare_as_text_and_anything_else_as_numbers():
    assert values.less("10", "9")
    assert values.less("9", 10)
    assert values.less("Zebra", "ant")
    assert values.equal("cat  ", "cat")
    assert not values.equal(" cat", "cat")
    assert not values.equal("Cat", "cat")
    assert not values.equal("01", "1")
    assert values.equal("01", 1)
    assert values.equal("", 0)
    assert values.less_or_equal("cat ", "cat")


@pytest.mark.parametrize(
    ("operator", "left", "right", "result"),
    [
        (values.add, "4", 1, 5),
        (values.add, 0.1, 0.2, 0.3),
        (values.add, 0.5, 0.5, 1),
        (values.add, 10**30, 1, 10**30 + 1),
        (values.subtract, 100.1, 100, 0.1),
        (values.subtract, "cat", 2, -2),
        (values.multiply, 1.1, 3, 3.3),
        (values.divide, 7, 2, 3.5),
        (values.divide, 8, 2, 4),
        (values.divide, 1, 0, 0),
        (values.remainder, 7, 4, 3),
        (values.remainder, -7, 4, -3),
        (values.remainder, 7, -4, 3),
        (values.remainder, 0.3, 0.1, 0),
        (values.remainder, 7, 0, 0),
        (values.power, 2, 64, 2**64),
        (values.power, 2, -2, 0.25),
        (values.power, 9, 0.5, 3),
        (values.power, 0, -1, 0),
        (values.power, -1, 10**30 + 1, -1),
    ],
)
def test_arithmetic(operator, left, right, result):
    assert repr(operator(left, right)) == repr(result)


@pytest.mark.parametrize(
    ("operator", "left", "right", "message"),
    [
        (values.power, 9, 10**12, "too large"),
        (values.multiply, 1e200, 1e200, "too large"),
        (values.add, "1" * 5000, 1, "too large"),
        (values.power, -8, 0.5, "no real value"),
        (values.pad, "", 10**12, "longer than the limit"),
    ],
)
def test_impossible_results_are_errors(operator, left, right, message):
    with pytest.raises(TplgenError, match=message):
        operator(left, right)


def test_concatenation_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "VALUE_CHARACTERS", 5)
    assert values.concatenate("ab", 1, 23) == "ab123"
    with pytest.raises(TplgenError, match="limit of 5 characters"):
        values.concatenate("abc", "def")


def test_typed_symbols_convert_what_they_are_given():
    assert [values.STORES["LONG"](value) for value in (-3.9, "12", "x", 0xFFFFFFFF)] == [-3, 12, 0, -1]
    assert values.STORES["REAL"]("2.50") == 2.5
    assert values.STORES["STRING"](7) == "7"


def test_numbers_in_other_bases():
    assert [values.parse_number(text) for text in ("0FFh", "17O", "101B", "1.5")] == [255, 15, 5, 1.5]
    with pytest.raises(TplgenError, match="12B is not a number"):
        values.parse_number("12B")


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("it''s", "it's"),
        ("a<13,10>b", "a\r\nb"),
        ("<41H, 66>", "AB"),
        ("<128>", "€"),
        ("<<65>", "<65>"),
        ("a < b", "a < b"),
        ("<2024> <3d> <b>", "<2024> <3d> <b>"),
        ("-{4}", "----"),
        ("ab{0}c", "ac"),
        ("<65>{2}''{2}", "AA''"),
        ("x{{3}", "x{3}"),
        ("{3}", "{3}"),
        ("w{PROP:Text}", "w{PROP:Text}"),
    ],
)
def test_string_literals(body, text):
    assert values.decode_string(body) == text


@pytest.mark.parametrize("body", ["-{99999999999}", "-{9000000}={9000000}", "-{" + "9" * 5000 + "}"])
def test_repeat_counts_are_limited(body):
    with pytest.raises(TplgenError, match="limit"):
        values.decode_string(body)


@given(st.text("a1,'<>{}\n\t é"))
def test_an_encoded_string_decodes_to_itself(text):
    assert values.decode_string(values.encode_string(text)) == text
