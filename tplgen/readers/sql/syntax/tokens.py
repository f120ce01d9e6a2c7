"""A cursor over a statement's tokens, with the steps that the statement parsers are written in."""

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache

from tplgen.diagnostics import Location, TplgenError, error
from tplgen.readers.sql.dialects import Dialect
from tplgen.readers.sql.syntax.lexer import Token, tokenize
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier, Name, identifier
from tplgen.readers.sql.syntax.scanner import Statement

_WORD_OPERATORS = ("AT TIME ZONE", "NEXT VALUE FOR")
_TYPE_ENDINGS = ("VARYING", "PRECISION", "WITH TIME ZONE", "WITHOUT TIME ZONE", "DAY", "HOUR", "MINUTE")


class Tokens:
    """Methods that take a `phrase` want keywords and signs with blanks between them: `IF NOT EXISTS`."""

    __slots__ = ("_end", "_next", "_tokens", "dialect", "statement")

    def __init__(self, statement: Statement, dialect: Dialect, tokens: Sequence[Token], end: int) -> None:
        self.statement = statement
        self.dialect = dialect
        self._tokens = tokens
        self._end = end
        self._next = 0

    @classmethod
    def of(cls, statement: Statement, dialect: Dialect) -> "Tokens":
        tokens = tokenize(statement, dialect)
        return cls(statement, dialect, tokens, tokens[-1].end if tokens else 0)

    def __bool__(self) -> bool:
        return self._next < len(self._tokens)

    def __iter__(self) -> Iterator[Token]:
        return iter(self._tokens[self._next :])

    def copy(self, length: int | None = None) -> "Tokens":
        """Return a cursor of its own over the remaining tokens, or over the first `length` of them."""
        return Tokens(self.statement, self.dialect, self._tokens[self._next :][:length], self._end)

    def previous(self) -> "Tokens":
        """Return a cursor over the token that was read last."""
        return Tokens(self.statement, self.dialect, self._tokens[self._next - 1 : self._next], self._end)

    def has(self, *keywords: str) -> bool:
        """True if one of the keywords is still to come, outside brackets."""
        return any(token.keyword in keywords for token in self)

    @property
    def at(self) -> Location:
        return self.statement.locate(self.peek().start)

    @property
    def text(self) -> str:
        """The remaining text, as it was written."""
        tokens = self._tokens
        return (
            self.statement.text[tokens[self._next].start : tokens[-1].end] if self._next < len(tokens) else ""
        )

    def peek(self, ahead: int = 0) -> Token:
        try:
            return self._tokens[self._next + ahead]
        except IndexError:
            return Token("sign", "", "", self._end, self._end)

    def next(self) -> Token:
        token = self.peek()
        self._next += self._next < len(self._tokens)
        return token

    def skip_all(self) -> None:
        self._next = len(self._tokens)

    def sees(self, *phrases: str) -> str:
        """Return the first of the phrases that comes next, or ""."""
        if self._next < len(self._tokens):
            for phrase, rest in _by_first_word(phrases).get(self._tokens[self._next].keyword, ()):
                for ahead, word in rest:
                    if self.peek(ahead).keyword != word:
                        break
                else:
                    return phrase
        return ""

    def take(self, *phrases: str) -> str:
        """As `sees`, and move past the phrase."""
        if phrase := self.sees(*phrases):
            self._next += phrase.count(" ") + 1
        return phrase

    def ends_with(self, *keywords: str) -> bool:
        return bool(self) and self._tokens[-1].keyword in keywords

    def expect(self, *phrases: str) -> str:
        if phrase := self.take(*phrases):
            return phrase
        raise self.unexpected(" or ".join(phrases))

    def name(self, what: str = "a name") -> Identifier:
        token = self.peek()
        if token.kind != "word" and not (token.kind in ("quoted", "string") and token.text.strip()):
            raise self.unexpected(what)
        self._next += 1
        return identifier(token.text, self.dialect, token.kind != "word")

    def path(self, what: str) -> list[Identifier]:
        """Read a dotted name, and return its parts."""
        parts = [self.name(what)]
        while self.take("."):
            parts.append(NO_NAME if self.sees(".") else self.name(what))
        return parts

    def qualified(self, what: str = "a table's name") -> Name:
        at = self.at
        *outer, name = self.path(what)
        return Name(outer[-1] if outer else NO_NAME, name, at)

    def string(self) -> str:
        """Read a string. Adjacent strings are joined."""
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
        return Tokens(self.statement, self.dialect, token.inner, token.end - 1)

    def until(self, phrases: Collection[str]) -> "Tokens":
        start = self._next
        while self and not self.sees(*phrases):
            self._next += 1
        return Tokens(self.statement, self.dialect, self._tokens[start : self._next], self.peek().start)

    def expression(self) -> "Tokens":
        """Read an expression. It ends at a name that follows a complete operand."""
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
        return Tokens(self.statement, self.dialect, self._tokens[start : self._next], self.peek().start)

    def items(self) -> "list[Tokens]":
        """Read all remaining tokens, split at their commas."""
        tokens, start, items = self._tokens, self._next, []
        if self:
            for comma in [index for index in range(start, len(tokens)) if tokens[index].keyword == ","]:
                items.append(Tokens(self.statement, self.dialect, tokens[start:comma], tokens[comma].start))
                start = comma + 1
            items.append(Tokens(self.statement, self.dialect, tokens[start:], self._end))
            self._next = len(tokens)
        return items

    def unexpected(self, expected: str, hint: str = "") -> TplgenError:
        token = self.peek()
        found = self.statement.text[token.start : token.end].partition("\n")[0][:30]
        message = f"expected {expected} here" + (f", and found {found}" if found else "")
        return error(message, self.at, hint or "check the statement in your database")


@lru_cache(maxsize=1024)
def _by_first_word(phrases: tuple[str, ...]) -> dict[str, list[tuple[str, list[tuple[int, str]]]]]:
    index: dict[str, list[tuple[str, list[tuple[int, str]]]]] = {}
    for phrase in phrases:
        first, *rest = phrase.split()
        index.setdefault(first, []).append((phrase, list(enumerate(rest, 1))))
    return index
