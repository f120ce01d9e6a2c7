"""Whatever a template passes, a function gives a value or an error that can be shown."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tplgen import limits
from tplgen.diagnostics import TplgenError
from tplgen.languages.clarion.functions import FUNCTIONS

FRAGMENTS = [
    *"'(),<>[]{}|&*?^$\\.-~#0 9aPß\n",
    *("@N", "@D", "@T", "@E", "@S", "@P", "@K", "12", "AT", "AT(1,2)", "1e300", " |\n", "LONG x"),
]
VALUES = st.one_of(
    st.lists(st.sampled_from(FRAGMENTS), max_size=6).map("".join),
    st.integers(-3, 20),
    st.sampled_from([80_000, 10**30, -(10**30), 0.5, -2.5, 1e-300, 1e300]),
)


@pytest.mark.parametrize("name", FUNCTIONS)
@settings(max_examples=30)
@given(st.lists(VALUES, min_size=4, max_size=4), st.integers(0, 4))
def test_no_arguments_crash_a_function(name, arguments, count):
    function = FUNCTIONS[name]
    count = min(max(count, function.least), function.most or 4)
    with contextlib.suppress(TplgenError):
        assert type(function.call(*arguments[:count])) in (str, int, float)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("ALL", ("x", 10**12)),
        ("LEFT", ("x", 10**12)),
        ("RIGHT", ("x", 10**12)),
        ("CENTER", ("x", 10**12)),
        ("FORMAT", ("x", "@S999999999999")),
        ("FORMAT", (1, "@N999999999999")),
        ("REPLACE", ("AT(1)", "AT", "2", 10**12)),
        ("SPLIT", ("A,B,C", 1, 10**12)),
        ("SPLIT", ("A," * 100, 1, 50)),
        ("QUOTE", ("'" * 600,)),
        ("QUOTE", ("'" * 600, 1)),
        ("SUBSTITUTE", ("a" * 50, "a", "b" * 50)),
        ("WRAP", ("a " * 50, 1, "#" * 50)),
        ("JSONSTRING", ('"' * 600,)),
    ],
)
def test_results_keep_to_the_length_limit(name, arguments, monkeypatch):
    monkeypatch.setattr(limits, "VALUE_CHARACTERS", 1000)
    with pytest.raises(TplgenError, match="limit of 1,000 characters"):
        FUNCTIONS[name].call(*arguments)


@pytest.mark.parametrize("name", ["SNAKE", "EXTRACT", "REPLACE", "SEPARATOR", "SPLIT", "LINKNAME"])
def test_huge_text_is_not_taken_apart(name):
    with pytest.raises(TplgenError, match="limit of 1,000,000 characters"):
        FUNCTIONS[name].call("a," * 600_000, *[1] * (FUNCTIONS[name].least - 1))


def test_a_search_that_would_take_quadratic_time_is_refused():
    with pytest.raises(TplgenError, match="too long"):
        FUNCTIONS["INSTRING"].call("a" * 200_000 + "ba", "a" * 200_000 + "b" + "a" * 400_000, -1)


def test_the_signature_gives_the_number_of_arguments():
    arities = {name: (FUNCTIONS[name].least, FUNCTIONS[name].most) for name in FUNCTIONS}
    assert arities["LEN"] == (1, 1)
    assert arities["INSTRING"] == (2, 4)
    assert arities["CHOOSE"] == (1, None)
    assert arities["FONTDIALOG"] == (0, None)
