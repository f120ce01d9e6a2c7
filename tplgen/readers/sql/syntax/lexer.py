"""Splits one statement into tokens, and nests them by their brackets."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Literal, NamedTuple

from tplgen.diagnostics import error
from tplgen.limits import NESTING
from tplgen.readers.sql.dialects import POSTGRES_NAME_LENGTH, Dialect
from tplgen.readers.sql.syntax.scanner import Statement, end_of_comment

Kind = Literal["word", "quoted", "string", "number", "sign", "(", "["]


class Token(NamedTuple):
    kind: Kind
    text: str  # without quotes and escapes
    keyword: str  # the text in upper case; empty for a string or a quoted name, which is never syntax
    start: int
    end: int
    inner: "Sequence[Token]" = ()  # what brackets hold


_PLAIN = r"[BXN]?'(?:[^']++|'')*+'"
_ESCAPED = r"'(?:[^'\\]++|''|\\.)*+'"
_DOUBLE_QUOTES = r'"(?:[^"]++|"")*+"'
_BACKTICKS = r"`(?:[^`]++|``)*+`"
_BRACKETS = r"\[(?:[^\]]++|\]\])*+\]"
_DOLLARS = r"(?P<tag>\$(?:[^\W\d]\w*+)?\$).*?(?P=tag)"

# For each of sqlglot's dialect names: the patterns of strings, quoted names and line comments.
_QUOTING = {
    "postgres": (f"(?:U&)?{_PLAIN}|E{_ESCAPED}|{_DOLLARS}", _DOUBLE_QUOTES, "--"),
    "mysql": (f"[BXN]?{_ESCAPED}|" + _ESCAPED.replace("'", '"'), _BACKTICKS, r"--|\#"),
    "sqlite": (_PLAIN, f"{_DOUBLE_QUOTES}|{_BACKTICKS}|{_BRACKETS}", "--"),
    "tsql": (_PLAIN, f"{_DOUBLE_QUOTES}|{_BRACKETS}", "--"),
}
_LETTER = r"(?:[\w$]|[^\x00-\x7f\s])"
_VERSION_MARK = r"/\*M?!\d*+|\*/"  # MySQL runs what stands in /*!50700 ... */
_CLOSERS = {"(": ")", "[": "]"}
_ESCAPES = {"b": "\b", "n": "\n", "r": "\r", "t": "\t"}
_MYSQL_ESCAPES = _ESCAPES | {"0": "\0", "Z": "\x1a", "%": r"\%", "_": r"\_"}
_POSTGRES_ESCAPES = _ESCAPES | {"f": "\f", "v": "\v"}
_CODE_POINT = r"[0-7]{1,3}|x[0-9A-Fa-f]{1,2}|u[0-9A-Fa-f]{4}|U000[0-9A-Fa-f]{5}"


@cache
def _pattern(dialect: str) -> re.Pattern[str]:
    """Return a pattern for one token and the blanks before it. The commonest tokens come first."""
    string, quoted, comment = _QUOTING[dialect]
    version_marks = rf"|{_VERSION_MARK}" if dialect == "mysql" else ""
    return re.compile(
        rf"""\s*+(?:(?P<word>[A-Za-z_][A-Za-z0-9_]*+(?=[ ,()\n]))|(?P<comma>,)
        |(?P<string>(?i:{string}))|(?P<quoted>{quoted})|(?P<open>[(\[])|(?P<close>[)\]])
        |(?P<number>(?:0[xb][0-9A-Fa-f]++|(?:\d++\.?\d*+|(?<![\w"`\]])\.\d++)(?:[eE][-+]?\d++)?)(?!{_LETTER}))
        |(?P<skipped>(?:{comment})[^\n]*+{version_marks})|(?P<comment>/\*)
        |(?P<rare_word>[@\#]*+{_LETTER}++)
        |(?P<unclosed>['"])|(?P<sign>::|:=|\|\||[<>!]=|<>|=>|->>?|\S))""",
        re.VERBOSE | re.DOTALL,
    )


def tokenize(statement: Statement, dialect: Dialect) -> list[Token]:
    """Return the statement's tokens. A pair of brackets is one token, which holds the tokens inside."""
    text, finditer = statement.text, _pattern(dialect.sqlglot).finditer
    longest = POSTGRES_NAME_LENGTH if dialect.name == "postgres" else None
    new = tuple.__new__  # twice as fast as Token(...), and this loop is the reader's hottest
    level: list[Token] = []
    outer: list[tuple[int, list[Token]]] = []  # for each open bracket, its offset and the tokens before it
    position: int | None = 0
    while position is not None:
        matches, position = finditer(text, position), None
        for match in matches:
            kind = match.lastgroup or ""
            start, end = match.span(kind)
            if kind == "word" or kind == "rare_word":
                word = text[start:end][:longest]
                level.append(new(Token, ("word", word, word.upper(), start, end, ())))
            elif kind == "comma":
                level.append(new(Token, ("sign", ",", ",", start, end, ())))
            elif kind == "open":
                if len(outer) == NESTING:
                    message = f"this is nested more than {NESTING} levels deep"
                    raise error(message, statement.locate(start), "simplify it")
                outer.append((start, level))
                level = []
            elif kind == "close":
                if not outer or _CLOSERS[opener := text[outer[-1][0]]] != text[start]:
                    raise error(f"this {text[start]} closes nothing", statement.locate(start), "remove it")
                inner, (start, level) = level, outer.pop()
                level.append(new(Token, (opener, opener, opener, start, end, inner)))
            elif kind == "number" or kind == "sign":
                level.append(new(Token, (kind, text[start:end], text[start:end], start, end, ())))
            elif kind == "string":
                level.append(Token("string", _string_value(text[start:end], dialect), "", start, end))
            elif kind == "quoted":
                name = text[start + 1 : end - 1].replace(text[end - 1] * 2, text[end - 1])
                level.append(Token("quoted", name[:longest], "", start, end))
            elif kind == "comment":  # comments may nest, which no pattern can follow
                position = end_of_comment(text, end, dialect)
                break
            elif kind == "unclosed":
                raise error("this statement has a malformed literal", statement.at, "check its quotes")
    if outer:
        start = outer[-1][0]
        hint = f"add the closing {_CLOSERS[text[start]]}"
        raise error(f"this {text[start]} is never closed", statement.locate(start), hint)
    return level


def _string_value(written: str, dialect: Dialect) -> str:
    quote = written[-1]
    if quote == "$":
        tag_length = written.index("$", 1) + 1
        return written[tag_length:-tag_length]
    body = written[written.index(quote) + 1 : -1]
    if "\\" in body and dialect.name == "mysql":
        return re.sub(rf"(?s)\\(.)|{quote * 2}", lambda it: _MYSQL_ESCAPES.get(it[1], it[1] or quote), body)
    if "\\" in body and written[0] in "Ee":
        return re.sub(rf"(?s)\\({_CODE_POINT})|\\(.)|''", _postgres_escape, body)
    return body.replace(quote * 2, quote)


def _postgres_escape(escape: re.Match[str]) -> str:
    if code := escape[1]:
        return chr(int(code, 8) if code[0].isdigit() else int(code[1:], 16))
    return _POSTGRES_ESCAPES.get(escape[2], escape[2] or "'")
