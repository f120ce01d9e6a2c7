import fnmatch
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tplgen import limits
from tplgen.diagnostics import TplgenError
from tplgen.languages.clarion.functions.patterns import match, position

TEXTS = st.text("abc", min_size=1, max_size=8)
EXPRESSIONS = st.recursive(
    st.sampled_from(["a", "b", ".", "[ab]", "[^a]", "[b-c]", "^", "$"]),
    lambda inner: st.one_of(
        st.builds("{}{}".format, inner, inner),
        st.builds("{}|{}".format, inner, inner),
        st.builds("{{{}}}{}".format, inner, st.sampled_from(["", "*", "+", "?"])),
    ),
    max_leaves=6,
)


@given(TEXTS, EXPRESSIONS)
def test_regular_expressions_agree_with_pythons(text, expression):
    found = re.search(expression.replace("{", "(?:").replace("}", ")"), text)
    assert position(text, expression) == (found.start() + 1 if found else 0)


@given(TEXTS, st.text("ab*?", max_size=6))
def test_wildcards_agree_with_fnmatch(text, pattern):
    assert match(text, pattern) == fnmatch.fnmatchcase(text, pattern)


def test_a_pattern_that_makes_other_engines_backtrack_takes_few_steps(monkeypatch):
    monkeypatch.setattr(limits, "LOOP_STEPS", 5000)
    assert position("a" * 100, "^{a+}+b") == 0
    assert match("a" * 100, "*a*a*a*a*a*b") == 0


def test_work_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "LOOP_STEPS", 5000)
    with pytest.raises(TplgenError, match="limit of 5,000 steps"):
        position("a" * 5000, "ba*")


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("{a", "{ with no }"),
        ("a}", "} with no {"),
        ("[a", r"\[ with no ]"),
        ("{" * 500, "nested"),
        ("a" * 20000, "longer"),
    ],
    ids=range(5),
)
def test_malformed_patterns(pattern, message):
    with pytest.raises(TplgenError, match=message):
        position("a", pattern)
