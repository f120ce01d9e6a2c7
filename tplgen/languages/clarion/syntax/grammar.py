"""Runs the lark grammar over one line, building nodes as it goes."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedInput, UnexpectedToken, v_args

from tplgen import limits
from tplgen.diagnostics import TplgenError, UnlocatedError
from tplgen.languages.clarion.syntax.expressions import (
    Arguments,
    Binary,
    Concatenation,
    Expression,
    FunctionCall,
    GroupCall,
    Logical,
    NumberLiteral,
    Parameter,
    PictureLiteral,
    PointRange,
    StringLiteral,
    SymbolName,
    Unary,
    Word,
    label,
    subexpressions,
)
from tplgen.notation.values import decode_string

GRAMMAR = Path(__file__).with_name("grammar.lark")

_FOREIGN = (
    (r"==", "write = to compare"),
    (r"!=", "write <> for `not equal`"),
    (r"&&", "write AND"),
    (r"\|\|", "write OR for a condition, or & to join text"),
    (r"\|", "there are no filters; call a function, as in LOWER(%File)"),
    (r"!(?=[%(])", "write NOT"),
    (r"!", "a comment starts with #!"),
    (r"~", "join text with &"),
    (r"\?", "write CHOOSE(condition,a,b)"),
    (r'"', "strings take single quotes"),
    (r"\.(?=[A-Za-z])", "a symbol has no attributes; its dependants are symbols too, as in %FileDescription"),
    (r"(?i)(?<=\s)in\b", "write #FOR(%List) to loop, and INLIST(item,a,b) to test"),
    (r"(?i)(?<=\s)if\b", "write CHOOSE(condition,a,b)"),
)


class ParsedDirective(NamedTuple):
    name: str
    offset: int
    arguments: Arguments
    attributes: Sequence[Expression]


def parse_directives(text: str) -> Sequence[ParsedDirective]:
    directives: list[ParsedDirective] = _parse(text, "line")
    for directive in directives:
        _check_depth([*filter(None, directive.arguments), *directive.attributes], text)
    return directives


@lru_cache(maxsize=1 << 16)  # an editor has a file parsed again at each keystroke
def parse_expression(text: str, offset: int) -> Expression:
    """Parse one expression. `offset` is where the text starts in its line."""
    expression: Expression = _parse(" " * offset + text, "expression")
    _check_depth([expression], text)
    return expression


@cache
def _parser() -> Lark:
    grammar = GRAMMAR.read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", start=["line", "expression"], transformer=_Builder())


def _parse(text: str, start: str) -> Any:
    try:
        return _parser().parse(text, start)
    except UnexpectedInput as failure:
        problem = _explain(failure, text)
        raise UnlocatedError(
            problem.message, _foreign_hint(text, problem.at) or problem.hint, problem.at
        ) from None


def _foreign_hint(text: str, at: int) -> str:
    """Return what to write for the syntax of another language that stands at an error, if any does."""
    for pattern, hint in _FOREIGN:
        if any(it.start() <= at < it.end() for it in re.finditer(pattern, text)):
            return hint
    return ""


def _explain(failure: UnexpectedInput, text: str) -> UnlocatedError:
    if isinstance(failure, UnexpectedCharacters):
        if failure.char == "'":
            return UnlocatedError(
                "this string is not closed", "write '' for a quote in a string", at=failure.column - 1
            )
        return UnlocatedError(f"unexpected {failure.char!r}", at=failure.column - 1)
    assert isinstance(failure, UnexpectedToken)
    wanted = "a value" if "STRING" in failure.expected else "`)`" if "RPAR" in failure.expected else "a comma"
    if failure.token.type == "$END":
        return UnlocatedError(f"expected {wanted} here", "a directive must fit on one line", at=len(text))
    hint = "join text with &" if failure.token.type in ("STRING", "SYMBOL") else ""
    return UnlocatedError(
        f"unexpected `{failure.token}`", hint or f"{wanted} may be missing", at=failure.column - 1
    )


def _check_depth(level: Sequence[Expression], text: str) -> None:
    if len(text) < limits.NESTING:
        return
    for _ in range(limits.NESTING):
        level = [inner for expression in level for inner in subexpressions(expression)]
        if not level:
            return
    raise UnlocatedError(
        f"this expression is more than {limits.NESTING} levels deep", "split it with #EQUATE", at=0
    )


class _Builder(Transformer[Token, Expression]):
    """One method for each rule of the grammar."""

    def line(self, directives: list[ParsedDirective]) -> list[ParsedDirective]:
        return directives

    @v_args(inline=True)
    def directive(
        self, keyword: Token, arguments: Arguments | None, *attributes: Expression
    ) -> ParsedDirective:
        return ParsedDirective(keyword[1:].upper(), _offset(keyword), arguments or (), attributes)

    def value_directive(self, children: tuple[Token, Expression | None]) -> ParsedDirective:
        keyword, value = children
        return ParsedDirective(keyword[1:].upper(), _offset(keyword), [value] if value else (), ())

    def empty_directive(self, children: list[Token]) -> ParsedDirective:
        return self.value_directive((children[0], None))

    def labelled(self, children: list[Expression]) -> Expression:
        return children[0]  # the label is for the IDE's tree of embed points

    def arguments(self, arguments: list[Expression | None]) -> Arguments:
        while arguments and arguments[-1] is None:
            arguments.pop()
        return arguments

    def range(self, symbols: list[Token]) -> Expression:
        return PointRange(symbols[0][1:], symbols[1][1:])

    def parameter(self, children: tuple[Token, Token, Token | None, Expression | None]) -> Expression:
        kind, symbol, equals, default = children
        if equals is not None and equals != "=":
            raise UnlocatedError(f"unexpected `{equals}`", "a default follows =", _offset(equals))
        return Parameter(kind.upper(), symbol[1:], default)

    def operation(self, children: tuple[Expression, Token, Expression]) -> Expression:
        left, operator, right = children
        if operator == "&":
            return Concatenation(
                [*left.operands, right] if isinstance(left, Concatenation) else [left, right]
            )
        if (connective := operator.upper()) in ("AND", "OR"):
            operands = left.operands if isinstance(left, Logical) and left.operator == connective else [left]
            return Logical(connective, [*operands, right])
        spelling = operator.upper().replace("NOT", "~").replace("=<", "<=").replace("=>", ">=")
        return Binary("".join(spelling.split()), left, right)

    def compared_with_negation(self, children: tuple[Expression, Token, Token, Expression]) -> Expression:
        left, operator, negation, right = children
        return self.operation((left, operator, self.prefixed((negation, right))))

    def prefixed(self, children: tuple[Token, Expression]) -> Expression:
        operator, operand = children
        return Unary(str(operator) if operator in ("+", "-") else "NOT", operand)

    def number(self, children: list[Token]) -> Expression:
        return NumberLiteral(str(children[0]))

    def picture(self, children: list[Token]) -> Expression:
        return PictureLiteral(str(children[0]))

    def string(self, children: list[Token]) -> Expression:
        try:
            return StringLiteral(decode_string(children[0][1:-1]))
        except TplgenError as failure:
            raise UnlocatedError(failure.diagnostics[0].message, at=_offset(children[0])) from None

    def symbol(self, children: list[Token]) -> Expression:
        return SymbolName(children[0][1:], _offset(children[0]))

    def word(self, children: list[Token]) -> Expression:
        return Word(str(children[0]), _offset(children[0]))

    def call(self, children: tuple[Token, Arguments]) -> Expression:
        name, arguments = children
        return FunctionCall(str(name), arguments, _offset(name))

    def group(self, children: tuple[Token, Arguments, Arguments | None]) -> Expression:
        symbol, first, second = children
        group = GroupCall(symbol[1:], first, _offset(symbol))
        # In `%Name(Set)(arguments)` the first parentheses belong to the name.
        return group if second is None else GroupCall(label(group), second, group.offset)


def _offset(token: Token) -> int:
    return token.start_pos or 0
