from hypothesis import given
from hypothesis import strategies as st

from tplgen.diagnostics import TplgenError
from tplgen.languages.entirex.runtime.arithmetic import evaluate

SUMS = st.recursive(
    st.integers(-99, 99).map(str),
    lambda inner: st.tuples(inner, st.sampled_from("+-*"), inner).map(" ".join) | inner.map("({})".format),
    max_leaves=8,
)


@given(SUMS)
def test_sums_and_products_agree_with_python(expression):
    assert evaluate(expression) == eval(expression)


@given(st.integers(-999, 999), st.integers(-99, 99).filter(bool))
def test_division_truncates_toward_zero(dividend, divisor):
    quotient = evaluate(f"{dividend} / {divisor}")
    assert quotient == int(dividend / divisor)
    assert quotient * divisor + evaluate(f"{dividend} mod {divisor}") == dividend


@given(st.lists(st.sampled_from([*"07()+-*/% x²٣", "mod", "or"])).map("".join))
def test_any_text_is_a_number_or_an_error_with_a_hint(expression):
    try:
        assert isinstance(evaluate(expression), int)
    except TplgenError as failure:
        assert failure.diagnostics[0].hint
