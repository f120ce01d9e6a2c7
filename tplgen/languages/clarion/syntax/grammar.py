"""Runs the lark grammar over one line, building nodes as it goes."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from tplgen import limits
from tplgen.diagnostics import TplgenError
from tplgen.languages.clarion.syntax.mistake import Mistake
from tplgen.languages.clarion.syntax.nodes import Expression, label, subexpressions
from tplgen.notation.values import decode_string

GRAMMAR = Path(__file__).with_name("grammar.lark")


class ParsedDirective(NamedTuple):
    name: str
    offset: int
    arguments: Sequence[Expression]
    attributes: Sequence[Expression]


def parse_directives(text: str) -> Sequence[ParsedDirective]:
    directives: list[ParsedDirective] = _parse(text, "line")
    for directive in directives:
        _check_depth([*directive.arguments, *directive.attributes], text)
    return directives


def parse_expression(text: str, offset: int) -> Expression:
    """`offset` is where the text stands in its line."""
    expression = _parse(" " * offset + text, "expression")
    _check_depth([expression], text)
    return expression


@cache
def _parser() -> Lark:
    grammar = GRAMMAR.read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", start=["line", "expression"], transformer=_Builder())


def _parse(text: str, start: str) -> Any:
    try:
        return _parser().parse(text, start)
    except UnexpectedInput as fault:
        raise _explain(fault, text) from None


def _explain(fault: UnexpectedInput, text: str) -> Mistake:
    if isinstance(fault, UnexpectedCharacters):
        if fault.char == "'":
            return Mistake("this string is not closed", fault.column - 1, "write '' for a quote in a string")
        hints = {'"': "strings take single quotes", "!": "a comment starts with #!; `not equal` is <>"}
        return Mistake(f"unexpected {fault.char!r}", fault.column - 1, hints.get(fault.char, ""))
    assert isinstance(fault, UnexpectedToken)
    wanted = "a value" if "STRING" in fault.expected else "`)`" if "RPAR" in fault.expected else "a comma"
    if fault.token.type == "$END":
        return Mistake(f"expected {wanted} here", len(text), "a directive must fit on one line")
    hint = "join text with &" if fault.token.type in ("STRING", "SYMBOL") else ""
    return Mistake(f"unexpected `{fault.token}`", fault.column - 1, hint or f"{wanted} may be missing")


def _check_depth(level: Sequence[Expression], text: str) -> None:
    if len(text) < limits.NESTING:
        return
    for _ in range(limits.NESTING):
        level = [inner for expression in level for inner in subexpressions(expression)]
        if not level:
            return
    raise Mistake(f"this expression is more than {limits.NESTING} levels deep", 0, "split it with #EQUATE")


class _Builder(Transformer[Token, Any]):
    """One method for each rule of the grammar; nodes.py lists the results."""

    def line(self, directives: list[ParsedDirective]) -> list[ParsedDirective]:
        return directives

    def directive(self, children: list[Any]) -> ParsedDirective:
        keyword, arguments, *attributes = children
        return ParsedDirective(keyword[1:].upper(), keyword.start_pos, arguments or [], attributes)

    def value_directive(self, children: list[Any]) -> ParsedDirective:
        keyword, value = children
        return self.directive([keyword, value and [value]])

    def empty_directive(self, children: list[Any]) -> ParsedDirective:
        return self.directive([children[0], None])

    def labelled(self, children: list[Any]) -> Expression:
        return children[0]  # the label is for the IDE's tree of embed points

    def arguments(self, arguments: list[Any]) -> list[Expression]:
        while arguments and arguments[-1] is None:
            arguments.pop()
        return arguments

    def range(self, symbols: list[Token]) -> Expression:
        return ["range", symbols[0][1:], symbols[1][1:]]

    def parameter(self, children: list[Any]) -> Expression:
        kind, symbol, equals, default = children
        if equals not in (None, "="):
            raise Mistake(f"unexpected `{equals}`", equals.start_pos, "a default follows =")
        return ["parameter", kind.upper(), symbol[1:], default]

    def operation(self, children: list[Any]) -> Expression:
        left, operator, right = children
        if operator == "&":
            return ["joined", [*left[1], right] if left[0] == "joined" else [left, right]]
        if (connective := operator.upper()) in ("AND", "OR"):
            operands = left[2] if left[:2] == ["connected", connective] else [left]
            return ["connected", connective, [*operands, right]]
        spelling = operator.upper().replace("NOT", "~").replace("=<", "<=").replace("=>", ">=")
        return ["operation", "".join(spelling.split()), left, right]

    def compared_with_negation(self, children: list[Any]) -> Expression:
        left, operator, negation, right = children
        return self.operation([left, operator, self.prefixed([negation, right])])

    def prefixed(self, children: list[Any]) -> Expression:
        operator, operand = children
        return ["prefixed", str(operator) if operator in ("+", "-") else "NOT", operand]

    def number(self, children: list[Token]) -> Expression:
        return ["number", str(children[0])]

    def picture(self, children: list[Token]) -> Expression:
        return ["picture", str(children[0])]

    def string(self, children: list[Any]) -> Expression:
        try:
            return ["string", decode_string(children[0][1:-1])]
        except TplgenError as fault:
            raise Mistake(fault.diagnostics[0].message, children[0].start_pos) from None

    def symbol(self, children: list[Token]) -> Expression:
        return ["symbol", children[0][1:], children[0].start_pos]

    def word(self, children: list[Token]) -> Expression:
        return ["word", str(children[0]), children[0].start_pos]

    def call(self, children: list[Any]) -> Expression:
        name, arguments = children
        return ["call", str(name), arguments, name.start_pos]

    def group(self, children: list[Any]) -> Expression:
        symbol, first, second = children
        group = ["group", symbol[1:], first, symbol.start_pos]
        # In `%Name(Set)(arguments)` the first parentheses belong to the name.
        return group if second is None else ["group", label(group), second, symbol.start_pos]
