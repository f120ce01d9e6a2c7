"""A statement's tokens, nested by their brackets, and a cursor over them."""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

import sqlglot
from sqlglot.errors import SqlglotError

from tplgen.diagnostics import Location, TplgenError, error
from tplgen.limits import NESTING
from tplgen.readers.sql.dialects import POSTGRES_NAME_LENGTH, Dialect
from tplgen.readers.sql.statements import Statement

Kind = Literal["word", "quoted", "string", "number", "sign", "(", "["]

_CLOSERS = {"(": ")", "[": "]"}
_WORDS = re.compile(r"[\w$]+")
_WORD_OPERATORS = ("AT TIME ZONE", "NEXT VALUE FOR")
_TYPE_ENDINGS = ("VARYING", "PRECISION", "WITH TIME ZONE", "WITHOUT TIME ZONE", "DAY", "HOUR", "MINUTE")
_LEAD = ", "  # after a first word such as RENAME, sqlglot would take all the rest for one string


class Token(NamedTuple):
    kind: Kind
    text: str  # without quotes
    start: int
    end: int
    inner: "Sequence[Token]" = ()  # what brackets hold

    @property
    def keyword(self) -> str:
        """Empty for a string or a quoted name, which is never syntax."""
        return "" if self.kind in ("quoted", "string") else self.text.upper()


class Name(NamedTuple):
    schema: str
    name: str
    at: Location


class Tokens:
    """A phrase is keywords and signs with blanks between them, such as `IF NOT EXISTS`."""

    def __init__(self, statement: Statement, tokens: Sequence[Token], end: int) -> None:
        self.statement = statement
        self._tokens = tokens
        self._end = end
        self._next = 0

    @classmethod
    def of(cls, statement: Statement, dialect: Dialect) -> "Tokens":
        tokens = _nested(_flat(statement, dialect), statement)
        return cls(statement, tokens, tokens[-1].end if tokens else 0)

    def __bool__(self) -> bool:
        return self._next < len(self._tokens)

    def __iter__(self) -> Iterator[Token]:
        return iter(self._tokens[self._next :])

    def copy(self) -> "Tokens":
        return Tokens(self.statement, self._tokens[self._next :], self._end)

    @property
    def at(self) -> Location:
        return self.statement.locate(self.peek().start)

    @property
    def text(self) -> str:
        """What is left, as it was written."""
        return self.statement.text[self.peek().start : self._tokens[-1].end] if self else ""

    def peek(self, ahead: int = 0) -> Token:
        index = self._next + ahead
        return self._tokens[index] if index < len(self._tokens) else Token("sign", "", self._end, self._end)

    def next(self) -> Token:
        token = self.peek()
        self._next += bool(self)
        return token

    def sees(self, *phrases: str) -> str:
        """The first of the phrases that comes next, or nothing."""
        for phrase, rest in _by_first_word(phrases).get(self.peek().keyword, ()):
            if all(self.peek(ahead).keyword == word for ahead, word in enumerate(rest, 1)):
                return phrase
        return ""

    def take(self, *phrases: str) -> str:
        phrase = self.sees(*phrases)
        self._next += len(phrase.split())
        return phrase

    def ends_with(self, *keywords: str) -> bool:
        return bool(self) and self._tokens[-1].keyword in keywords

    def expect(self, *phrases: str) -> str:
        if phrase := self.take(*phrases):
            return phrase
        raise self.unexpected(" or ".join(phrases))

    def name(self, what: str = "a name") -> str:
        if self.peek().kind not in ("word", "quoted", "string") or not self.peek().text.strip():
            raise self.unexpected(what)
        return self.next().text

    def path(self, what: str) -> list[str]:
        """The parts of a dotted name."""
        parts = [self.name(what)]
        while self.take("."):
            parts.append("" if self.sees(".") else self.name(what))
        return parts

    def qualified(self, what: str = "a table's name") -> Name:
        at = self.at
        *outer, name = self.path(what)
        return Name(outer[-1] if outer else "", name, at)

    def string(self) -> str:
        """Strings that follow one another are one."""
        if self.peek().kind != "string":
            raise self.unexpected("a string")
        text = ""
        while self.peek().kind == "string":
            text += self.next().text
        return text

    def brackets(self) -> "Tokens":
        if self.peek().kind != "(":
            raise self.unexpected("(")
        token = self.next()
        return Tokens(self.statement, token.inner, token.end - 1)

    def until(self, phrases: Collection[str]) -> "Tokens":
        start = self._next
        while self and not self.sees(*phrases):
            self._next += 1
        return Tokens(self.statement, self._tokens[start : self._next], self.peek().start)

    def expression(self) -> "Tokens":
        """Operands with operators between them. It ends at a name that follows a complete operand."""
        start, is_complete = self._next, False
        while self:
            if not is_complete and self.sees("CASE"):
                self.until(["END"])
            elif self.take(*_WORD_OPERATORS):
                is_complete = False
                continue
            elif is_complete and self.take(*_TYPE_ENDINGS):
                continue
            elif is_complete and self.peek().kind in ("word", "quoted"):
                break
            is_complete = self.next().kind != "sign"
        return Tokens(self.statement, self._tokens[start : self._next], self.peek().start)

    def items(self) -> "list[Tokens]":
        """What is left, divided at its commas."""
        items = [self.until([","])] if self else []
        while self.take(","):
            items.append(self.until([","]))
        return items

    def unexpected(self, expected: str, hint: str = "") -> TplgenError:
        token = self.peek()
        found = self.statement.text[token.start : token.end].partition("\n")[0][:30]
        message = f"expected {expected} here" + (f", and found {found}" if found else "")
        return error(message, self.at, hint or "check the statement in your database")


@lru_cache(maxsize=1024)
def _by_first_word(phrases: tuple[str, ...]) -> dict[str, list[tuple[str, list[str]]]]:
    index: dict[str, list[tuple[str, list[str]]]] = {}
    for phrase in phrases:
        first, *rest = phrase.split()
        index.setdefault(first, []).append((phrase, rest))
    return index


def _flat(statement: Statement, dialect: Dialect) -> Iterator[Token]:
    text = _LEAD + statement.text
    try:
        found = sqlglot.tokenize(text, read=dialect.sqlglot)[1:]
    except SqlglotError:
        raise error("this statement has a malformed literal", statement.at, "check its quotes") from None
    longest = POSTGRES_NAME_LENGTH if dialect.name == "postgres" else None
    for token in found:
        start, end = token.start - len(_LEAD), token.end + 1 - len(_LEAD)
        written, sort = statement.text[start:end], token.token_type.name
        if sort == "IDENTIFIER":
            yield Token("quoted", token.text[:longest], start, end)
        elif sort.endswith("STRING"):
            yield Token("string", token.text, start, end)
        elif sort == "NUMBER":
            yield Token("number", written, start, end)
        elif _WORDS.match(written):  # sqlglot makes one token of PRIMARY KEY
            for word in _WORDS.finditer(written):
                yield Token("word", word[0][:longest], start + word.start(), start + word.end())
        elif sort != "HINT":
            yield Token("sign", written, start, end)


def _nested(tokens: Iterator[Token], statement: Statement) -> list[Token]:
    level: list[Token] = []
    outer: list[tuple[Token, list[Token]]] = []
    for token in tokens:
        if token.keyword in _CLOSERS:
            if len(outer) == NESTING:
                message = f"this is nested more than {NESTING} levels deep"
                raise error(message, statement.locate(token.start), "simplify it")
            outer.append((token, level))
            level = []
        elif token.keyword in _CLOSERS.values():
            if not outer or _CLOSERS[outer[-1][0].text] != token.text:
                raise error(f"this {token.text} closes nothing", statement.locate(token.start), "remove it")
            inner, (opener, level) = level, outer.pop()
            kind: Kind = "(" if opener.text == "(" else "["
            level.append(Token(kind, kind, opener.start, token.end, inner))
        elif token.kind == "word" and level and _starts_word(level[-1], token):
            level[-1] = token._replace(text=level[-1].text + token.text, start=level[-1].start)
        else:
            level.append(token)
    if outer:
        opener = outer[-1][0]
        hint = f"add the closing {_CLOSERS[opener.text]}"
        raise error(f"this {opener.text} is never closed", statement.locate(opener.start), hint)
    return level


def _starts_word(before: Token, word: Token) -> bool:
    """As in `#scratch`, `@name` and `2fa`."""
    return before.end == word.start and (before.kind == "number" or before.keyword in ("#", "@"))
