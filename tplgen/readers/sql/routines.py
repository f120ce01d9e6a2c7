"""Functions and procedures: what is kept of them, and how a call's arguments reach their bodies."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import Routine
from tplgen.readers.sql.syntax.expressions import split
from tplgen.readers.sql.syntax.lexer import Token
from tplgen.readers.sql.syntax.scanner import Statement
from tplgen.readers.sql.syntax.strings import Variables
from tplgen.readers.sql.syntax.tokens import Tokens

_HEAD = re.compile(
    r"""\b(?:FUNCTION|PROC|PROCEDURE)\s++(?:IF\s+NOT\s+EXISTS\s+)?(?:[\w"`\[\]]++\.)*+["`\[]?(?P<name>[\w#$]++)["`\]]?\s*+
    (?P<parameters>\((?:[^()]++|\([^()]*+\))*+\))?\s*+(?:RETURNS\s++(?P<returns>[\w\s."\[\](),]{1,80}))?""",
    re.IGNORECASE | re.VERBOSE,
)
_MAY_CHANGE_TABLES = re.compile(
    r"\b(?:(?:CREATE|ALTER|DROP|RENAME)\s++(?:\w++\s++){0,3}(?:TABLE|INDEX|VIEW|TYPE|DOMAIN|SCHEMA)"
    r"|COMMENT\s+ON|EXEC|EXECUTE|CALL|PERFORM)\b",
    re.IGNORECASE,
)
_CALLED = re.compile(r"""(?<![\w$])([\w$]++)["`]?\s*+\(""")
_MODES = ("IN", "OUT", "INOUT", "VARIADIC")
_SQL_LANGUAGES = ("", "SQL", "PLPGSQL")


class Definition(NamedTuple):
    parameters: list[Tokens]
    body: Statement | None  # None if it is in a language other than SQL


def define_routine(statement: Statement, catalog: Catalog) -> None:
    """Record a routine. It is parsed only when it is called, as most never are."""
    head = _HEAD.search(statement.text, 0, 5000)
    if head is None:
        return
    rest = statement.text[head.end("name") :]
    matters = _MAY_CHANGE_TABLES.search(rest) or calls_routine(rest, catalog)
    parameters = re.sub(r"\([^()]*\)", "", (head["parameters"] or "()")[1:-1]).strip()
    routine = Routine(head["returns"] or "", statement if matters else None)
    catalog.add_routine(head["name"], parameters.count(",") + bool(parameters), routine)


def calls_routine(text: str, catalog: Catalog) -> bool:
    """True if the text seems to call a routine that might change tables."""
    overloads = (catalog.routines.get(name.upper(), {}) for name in _CALLED.findall(text))
    return any(routine.definition for each in overloads for routine in each.values())


def calls_in(tokens: Sequence[Token]) -> Iterator[tuple[Token, list[list[Token]]]]:
    """Yield the name and the arguments of each function call, innermost first."""
    for position, token in enumerate(tokens):
        yield from calls_in(token.inner)
        if token.kind == "(" and position and tokens[position - 1].kind in ("word", "quoted"):
            yield tokens[position - 1], split(token.inner, ",") if token.inner else []


def read_definition(statement: Statement, catalog: Catalog) -> Definition:
    tokens = Tokens.of(statement, catalog.dialect)
    tokens.until(["FUNCTION", "PROC", "PROCEDURE"])
    tokens.next()
    tokens.take("IF NOT EXISTS")
    tokens.qualified("a routine's name")
    parameters = (tokens.brackets() if tokens.sees("(") else tokens.until(["AS"])).items()
    if catalog.dialect.sqlglot == "postgres":
        return Definition(parameters, quoted_body(tokens))
    return Definition(parameters, _as_body(statement.part(tokens.peek().start, len(statement.text), "body")))


def quoted_body(tokens: Tokens) -> Statement | None:
    """Return the code that stands in a string after PostgreSQL's AS or DO, or None if it is no SQL."""
    words, statement = list(tokens), tokens.statement
    pairs = list(pairwise(words))
    language = next((after.text.upper() for word, after in pairs if word.keyword == "LANGUAGE"), "")
    strings = [
        after for word, after in pairs if after.kind == "string" and word.keyword in ("AS", "DO", "PLPGSQL")
    ]
    if language not in _SQL_LANGUAGES or not strings:
        return None
    code = strings[0]
    quote = (
        statement.text.find("$", code.start + 1) + 1 - code.start if statement.text[code.start] == "$" else 1
    )
    return _as_body(statement._replace(text=code.text, at=statement.locate(code.start + quote), kind="body"))


def _as_body(statement: Statement) -> Statement:
    return statement._replace(conditional=True)


def bind_arguments(
    parameters: Sequence[Tokens], arguments: Sequence[Sequence[Token]], caller: Variables, callee: Variables
) -> None:
    """Give each parameter the texts of its argument, or of its default."""
    by_name = {it[0].keyword: it[2:] for it in arguments if it[1:] and it[1].keyword in ("=>", ":=", "=")}
    values = []
    for position, parameter in enumerate(parameters):
        parameter.take(*_MODES)
        name = parameter.next()
        parameter.until(["DEFAULT", "="])
        parameter.next()
        is_positional = position < len(arguments) - len(by_name)
        value = arguments[position] if is_positional else by_name.get(name.keyword, list(parameter))
        is_number = len(value) == 1 and value[0].kind == "number"
        values.append((name.text, [value[0].text] if is_number else caller.evaluate(value)))
    for position, (name_text, texts) in enumerate(values, 1):
        callee.bind(name_text, texts)
        callee.bind(f"${position}", texts)
