"""Splits an output line into text and expansions."""

import re

from tplgen import limits
from tplgen.diagnostics import UnlocatedError
from tplgen.languages.clarion.syntax.expressions import (
    Expression,
    Formatted,
    NumberLiteral,
    Padded,
    Quoted,
    StringLiteral,
    SymbolName,
)
from tplgen.languages.clarion.syntax.grammar import parse_expression
from tplgen.languages.clarion.syntax.nodes import TEXT, Text

_SPECIAL = re.compile(r"%|#[!<]")
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*")
_WIDTH = re.compile(r"[0-9]+")
_PICTURE = re.compile(r"(@[A-Za-z][^@]*)@")
_CONTINUATION = re.compile(r"\|\s*(#!.*)?$")
_BRACKET_OR_STRING = re.compile(r"'[^']*'|[][()]")
_MOST_MODIFIERS = 3  # a width, a picture and a quote


def parse_output_line(text: str, line: int, indent: str) -> Text:
    """`text` is what follows the indent."""
    conditional = text.startswith("#?")
    code: list[Expression] = []
    comment: list[Expression] | None = None
    pieces, continued, position = code, False, 2 if conditional else 0
    while special := _SPECIAL.search(text, position):
        _add_text(pieces, text[position : special.start()])
        position = special.end()
        if special[0] == "#!":
            break
        if special[0] == "#<":
            if comment is None:
                pieces = comment = []
            else:
                _add_text(pieces, "#<")
        elif text.startswith(("%", "#"), position):
            _add_text(pieces, text[position])
            position += 1
        elif _CONTINUATION.match(text, position):
            continued = True
            break
        elif expansion := _expansion(text, position, special.start()):
            piece, position = expansion
            pieces.append(piece)
        else:
            _add_text(pieces, "%")
    else:
        _add_text(pieces, text[position:])
    return Text(TEXT, line, indent, code, conditional, continued, comment)


def _add_text(pieces: list[Expression], text: str) -> None:
    if pieces and isinstance(pieces[-1], StringLiteral):
        pieces[-1] = StringLiteral(pieces[-1].text + text)
    elif text:
        pieces.append(StringLiteral(text))


def _expansion(text: str, position: int, percent: int, depth: int = 0) -> tuple[Expression, int] | None:
    """What a `%` starts, and where that ends. None if it starts nothing."""
    if name := _NAME.match(text, position):
        return SymbolName(name[0], percent), name.end()
    if text.startswith("(", position):
        end = _after_bracket(text, position)
        if end is None:
            raise UnlocatedError("this `%(` is not closed", "write %% for a percent sign", at=percent)
        return _expression(text, position + 1, end - 1), end
    if depth == _MOST_MODIFIERS:
        return None
    if text.startswith("[", position):
        end = _after_bracket(text, position)
        if end and (padded := _expansion(text, end, percent, depth + 1)):
            return Padded(_expression(text, position + 1, end - 1), padded[0]), padded[1]
    elif width := _WIDTH.match(text, position):
        if padded := _expansion(text, width.end(), percent, depth + 1):
            return Padded(NumberLiteral(width[0]), padded[0]), padded[1]
    elif picture := _PICTURE.match(text, position):
        if formatted := _expansion(text, picture.end(), percent, depth + 1):
            return Formatted(picture[1], formatted[0]), formatted[1]
    elif text.startswith("'", position) and (quoted := _expansion(text, position + 1, percent, depth + 1)):
        return Quoted(quoted[0]), quoted[1]
    return None


def _expression(text: str, start: int, end: int) -> Expression:
    try:
        return parse_expression(text[start:end], start)
    except UnlocatedError as problem:
        escape = "write %% if this is not an expression"
        is_advice = problem.hint and not problem.hint.endswith(("may be missing", "on one line"))
        hint = f"{problem.hint}. Or {escape}" if is_advice else escape
        raise UnlocatedError(problem.message, hint, at=problem.at) from None


def _after_bracket(text: str, opening: int) -> int | None:
    depth = 0
    for token in _BRACKET_OR_STRING.finditer(text, opening):
        if token[0] in "([":
            depth += 1
            if depth > limits.NESTING and text[opening] == "[":
                return None
        elif token[0] in ")]":
            depth -= 1
            if depth == 0:
                return token.end()
    return None
