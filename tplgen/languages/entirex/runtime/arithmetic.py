"""Integer expressions. They are worked out from text, after variables have been put in."""

import operator
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from tplgen import limits
from tplgen.diagnostics import TplgenError, error

_LARGEST = 2**63 - 1
_LONGEST_EXPRESSION = 10_000
_NUMBER = re.compile(r"([0-9]+)")
INTEGER = re.compile(r"[+-]?[0-9]{1,100}")
_SYMBOL = re.compile(r"0|[^\W\d]+|\S")


def _divide(dividend: int, divisor: int) -> int:
    """Divide, rounding toward zero as C does."""
    quotient = abs(dividend) // abs(divisor)
    return quotient if (dividend < 0) == (divisor < 0) else -quotient


def _remainder(dividend: int, divisor: int) -> int:
    return dividend - divisor * _divide(dividend, divisor)


class _Operator(NamedTuple):
    precedence: int
    apply: Callable[[int, int], int]


_OPERATORS = {
    "*": _Operator(3, operator.mul),
    "/": _Operator(3, _divide),
    "mod": _Operator(3, _remainder),
    "%": _Operator(3, _remainder),
    "+": _Operator(2, operator.add),
    "-": _Operator(2, operator.sub),
    "and": _Operator(1, operator.and_),
    "or": _Operator(1, operator.or_),
    "xor": _Operator(1, operator.xor),
}
_SIGNS = {"+": operator.add, "-": operator.sub}  # applied to zero

# Postfix code: an operator, or the position of a number in the expression. Position -1 holds zero.
_Code = tuple[Callable[[int, int], int] | int, ...]


class _MalformedError(Exception):
    """A syntax error in an expression."""


def evaluate(expression: str) -> int:
    if len(expression) > _LONGEST_EXPRESSION:
        raise error(f"this expression has more than {_LONGEST_EXPRESSION} characters", hint="split it")
    pieces = _NUMBER.split(expression)
    numbers = pieces[1::2]
    numbers.append("0")
    stack: list[int] = []
    try:
        for step in _compile("0".join(pieces[::2])):
            value = int(numbers[step]) if isinstance(step, int) else step(stack.pop(-2), stack.pop())
            if not ~_LARGEST <= value <= _LARGEST:
                raise OverflowError
            stack.append(value)
    except _MalformedError as failure:
        raise _malformed(expression, failure) from None
    except ZeroDivisionError:
        raise error(f"{_shown(expression)} divides by zero", hint="test the divisor first") from None
    except (OverflowError, ValueError):  # int() refuses thousands of digits
        raise error(f"{_shown(expression)} overflows", hint="integers have 64 bits") from None
    return stack[0]


def check_form(expression: str, written: str) -> None:
    """Raise the syntax error that `evaluate` would raise, without evaluating."""
    try:
        _compile(_NUMBER.sub("0", expression))
    except _MalformedError as failure:
        raise _malformed(written, failure) from None


def integer(text: str, role: str) -> int:
    if not INTEGER.fullmatch(text.strip()) or not ~_LARGEST <= int(text.strip()) <= _LARGEST:
        hint = "work it out with %compute first, and give the variable"
        raise error(f"{role} must be an integer, but is {_shown(text)}", hint=hint)
    return int(text.strip())


def natural(text: str, role: str) -> int:
    number = integer(text, role)
    if number < 0:
        raise error(f"{role} is {number}", hint="it must be 0 or more")
    return number


@lru_cache(maxsize=256)
def _compile(form: str) -> _Code:
    """Compile to postfix code. `form` has 0 for every number, so a loop's `&i + 1` is compiled once."""
    compiler = _Compiler(form)
    compiler.expression(0, 0)
    if compiler.symbols:
        raise _MalformedError(compiler.mismatch("an operator"))
    return tuple(compiler.code)


class _Compiler:
    """Precedence climbing."""

    def __init__(self, form: str) -> None:
        self.symbols: list[str] = _SYMBOL.findall(form)[::-1]
        self.code: list[Callable[[int, int], int] | int] = []
        self._numbers = 0

    def expression(self, tighter_than: int, depth: int) -> None:
        self._operand(depth)
        while (found := _OPERATORS.get(self._next.lower())) and found.precedence > tighter_than:
            self.symbols.pop()
            self.expression(found.precedence, depth + 1)
            self.code.append(found.apply)

    def mismatch(self, expected: str) -> str:
        found = {"": "the end", "0": "a number"}.get(self._next, f"`{self._next[:40]}`")
        return f"expected {expected}, but found {found}"

    @property
    def _next(self) -> str:
        return self.symbols[-1] if self.symbols else ""

    def _operand(self, depth: int) -> None:
        if depth > limits.NESTING:
            raise _MalformedError(f"it is nested more than {limits.NESTING} deep")
        if self._next not in ("0", "(", *_SIGNS):
            raise _MalformedError(self.mismatch("a number"))
        symbol = self.symbols.pop()
        if symbol == "0":
            self.code.append(self._numbers)
            self._numbers += 1
        elif symbol == "(":
            self.expression(0, depth + 1)
            if self._next != ")":
                raise _MalformedError(self.mismatch("an operator or `)`"))
            self.symbols.pop()
        else:
            self.code.append(-1)
            self._operand(depth + 1)
            self.code.append(_SIGNS[symbol])


def _malformed(expression: str, failure: _MalformedError) -> TplgenError:
    hint = "an expression has integers, brackets and + - * / mod and or xor; an integer variable is &i"
    return error(f"cannot compute {_shown(expression)}: {failure}", hint=hint)


def _shown(text: str) -> str:
    return f'"{text[:60]}..."' if len(text) > 60 else f'"{text}"'
