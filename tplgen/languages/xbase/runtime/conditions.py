"""The value of the condition of an `#if`."""

import operator
import re
from collections.abc import Callable
from typing import Any

from tplgen import limits
from tplgen.diagnostics import UnlocatedError
from tplgen.languages.xbase.errors import Near
from tplgen.languages.xbase.syntax.tokens import CONSTANT, SHORTEST_ABBREVIATION, STRING, WORD, Token, token

Value = int | float | str

_NUMBER = re.compile(r"0X[0-9A-F]{1,16}|[0-9]{1,20}|[0-9]{0,20}\.[0-9]{1,20}")
_HINT = "a condition has numbers, strings, constants, defined( NAME ), operators and parentheses"
_BITS = 64


def _divide(left: Any, right: Any) -> Value:
    if isinstance(left, int) and isinstance(right, int):
        return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)
    return float(left / right)


# From the loosest to the tightest, as in C.
_LEVELS: tuple[dict[str, Callable[[Any, Any], Value]], ...] = (
    {".OR.": lambda left, right: bool(left or right), "||": lambda left, right: bool(left or right)},
    {".AND.": lambda left, right: bool(left and right)},
    {"|": operator.or_},
    {"^": operator.xor},
    {"&": operator.and_},
    {"==": operator.eq, "=": operator.eq, "<>": operator.ne, "#": operator.ne},
    {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge},
    {"<<": lambda left, right: left << min(right, _BITS), ">>": operator.rshift},
    {"+": operator.add, "-": operator.sub},
    {"*": operator.mul, "/": _divide, "%": lambda left, right: left - right * _divide(left, right)},
)
_BINARY = {key: (level, apply) for level, table in enumerate(_LEVELS) for key, apply in table.items()}
_UNARY: dict[str, Callable[[Any], Value]] = {"!": operator.not_, "-": operator.neg, "+": operator.pos}
_ON_STRINGS = frozenset({".OR.", "||", ".AND.", "==", "=", "<>", "#", "<", "<=", ">", ">=", "!"})


def replace_calls(tokens: list[Token], function: str, answer: Callable[[str], bool]) -> list[Token]:
    """Replace each `function( NAME )` by the answer for that name."""
    answered = []
    position = 0
    while position < len(tokens):
        call = tokens[position : position + 4]
        if not _is_call(call, function.upper()):
            answered.append(call[0])
            position += 1
        elif len(call) == 4 and (call[1].key, call[2].kind, call[3].key) == ("(", WORD, ")"):
            answered.append(token(" 1" if answer(call[2].text) else " 0"))
            position += 4
        else:
            raise UnlocatedError(
                f"{function} needs a name", f"write {function}( NAME )", at=Near(call[0].text)
            )
    return answered


def _is_call(tokens: list[Token], function: str) -> bool:
    name = tokens[0].key
    is_abbreviation = len(name) >= SHORTEST_ABBREVIATION and function.startswith(name)
    return name == function or (is_abbreviation and len(tokens) > 1 and tokens[1].key == "(")


def is_true(tokens: list[Token]) -> bool:
    """The value of a condition whose constants are replaced. A name that is left is undefined: false."""
    return bool(_Evaluator(tokens).evaluate())


class _Evaluator:
    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens[::-1]  # the next one last

    def evaluate(self) -> Value:
        value = self._expression(0, 0)
        if self._tokens:
            raise self._unexpected()
        return value

    def _expression(self, loosest: int, depth: int) -> Value:
        value = self._operand(depth)
        while (key := self._operator()) in _BINARY and _BINARY[key][0] >= loosest:
            level, apply = _BINARY[key]
            del self._tokens[-2 if key in ("<<", ">>", "||") else -1 :]
            value = _applied(key, apply, value, self._expression(level + 1, depth + 1))
        return value

    def _operator(self) -> str:
        """The doubled signs are single operators only here."""
        keys = [each.key for each in self._tokens[:-3:-1]]
        return "".join(keys) if keys in (["<", "<"], [">", ">"], ["|", "|"]) else "".join(keys[:1])

    def _operand(self, depth: int) -> Value:
        if depth > limits.NESTING:
            raise UnlocatedError(f"the condition nests more than {limits.NESTING} deep", "simplify it")
        if not self._tokens:
            raise self._unexpected()
        first = self._tokens[-1]
        if first.key in _UNARY:
            self._tokens.pop()
            return _applied(first.key, _UNARY[first.key], self._operand(depth + 1))
        if first.key == "(":
            self._tokens.pop()
            value = self._expression(0, depth + 1)
            if self._operator() != ")":
                raise self._unexpected()
        else:
            value = self._literal(first)
        self._tokens.pop()
        return value

    def _literal(self, literal: Token) -> Value:
        if literal.kind is STRING:
            return literal.exact[1:]
        if literal.kind is WORD or literal.key in (".T.", ".F."):
            return literal.key == ".T."
        if literal.kind is not CONSTANT or not _NUMBER.fullmatch(literal.key):
            raise self._unexpected()
        return (
            float(literal.key) if "." in literal.key else int(literal.key, 16 if "X" in literal.key else 10)
        )

    def _unexpected(self) -> UnlocatedError:
        if not self._tokens:
            return UnlocatedError("the condition is incomplete", _HINT)
        text = self._tokens[-1].text
        return UnlocatedError(f"the condition cannot have {text} here", _HINT, at=Near(text))


def _applied(key: str, apply: Callable[..., Value], *operands: Value) -> Value:
    has_string = any(isinstance(each, str) for each in operands)
    if has_string and key not in _ON_STRINGS:
        raise UnlocatedError(f"{key} does not work on strings in a condition", "strings can only be compared")
    try:
        value = apply(*operands)
    except ZeroDivisionError:
        raise UnlocatedError("the condition divides by zero", "an undefined name counts as 0") from None
    except (TypeError, ValueError, OverflowError):
        if has_string and any(each is False for each in operands):  # an undefined name, compared
            return False
        hint = "compare a string only with a string" if has_string else "it needs whole numbers in its range"
        shown = " and ".join(map(repr, operands))
        raise UnlocatedError(f"{key} does not work on {shown}", hint) from None
    if type(value) is int:  # wraps round, as in the compilers
        return (value + (1 << _BITS - 1)) % (1 << _BITS) - (1 << _BITS - 1)
    return value
