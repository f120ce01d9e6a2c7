"""Works out the text of SQL that a script builds in a string, without running anything.

An expression has a list of possible texts, since conditions are not evaluated. `UNKNOWN` stands for each
part of a text that only the database could supply.
"""

import re
from collections.abc import Callable, Sequence
from itertools import count, islice, product

from tplgen.readers.sql.dialects import Dialect
from tplgen.readers.sql.syntax.expressions import split, sql_string, unwrap
from tplgen.readers.sql.syntax.lexer import Token
from tplgen.readers.sql.syntax.names import quote

UNKNOWN = "\ue000"  # a private-use character, which the lexer takes for a letter

_MAX_TEXTS = 16
_MAX_LENGTH = 1_000_000
_CHOICES = {"IF": 1, "IIF": 1, "COALESCE": 0, "IFNULL": 0, "ISNULL": 0}  # the first argument that is a result
_AGGREGATES = ("STRING_AGG", "GROUP_CONCAT")
_PLACEHOLDER = re.compile(r"%(?:([1-9])\$)?([sIL%])")


class Variables:
    """The possible texts of the variables of a script or a routine."""

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self._texts: dict[str, list[str]] = {}
        self._unread: set[str] = set()

    def assign(self, name: str, texts: list[str]) -> None:
        """Set a variable. An unread value stays possible: it is from another branch of an IF."""
        name = name.upper()
        earlier = self._texts[name] if name in self._unread else []
        self._texts[name] = _limited([text for text in earlier if text] + texts)
        self._unread.add(name)

    def bind(self, name: str, texts: list[str]) -> None:
        """Set a variable, and forget its earlier values."""
        self._texts[name.upper()] = texts
        self._unread.discard(name.upper())

    def read(self, name: str) -> list[str]:
        self._unread.discard(name.upper())
        return self._texts.get(name.upper(), [UNKNOWN])

    def evaluate(self, tokens: Sequence[Token]) -> list[str]:
        """Return the texts that an expression may have."""
        tokens = unwrap(tokens)
        if not tokens:
            return [UNKNOWN]
        first = tokens[0]
        if first.keyword == "SELECT":
            return self.evaluate(split(tokens[1:], "FROM")[0])
        if first.keyword == "CASE" and tokens[-1].keyword == "END":
            branches = [split(part, "WHEN")[0] for part in split(tokens[1:-1], "THEN")[1:]]
            return self._any_of([result for branch in branches for result in split(branch, "ELSE")])
        if len(parts := split(tokens, "+" if self.dialect.name == "sqlserver" else "||")) > 1:
            return self._combine(parts, "".join)
        if all(token.kind == "string" for token in tokens):
            return ["".join(token.text for token in tokens)]
        if len(tokens) == 1 and first.kind == "word":
            return [""] if first.keyword == "NULL" else self.read(first.text)
        if len(tokens) == 2 and tokens[1].kind == "(":
            return self._call(first.keyword, split(tokens[1].inner, ","))
        return [UNKNOWN]

    def _call(self, function: str, arguments: list[list[Token]]) -> list[str]:
        if function in _CHOICES:
            return self._any_of(arguments[_CHOICES[function] :])
        if function in _AGGREGATES:
            repeated = split(split(arguments[0], "SEPARATOR")[0], "ORDER")[0]
            return [text + UNKNOWN for text in self.evaluate(repeated)]
        if function in ("CHAR", "CHR", "NCHAR") and [it.text for it in arguments[0]] in (["10"], ["13"]):
            return ["\n"]
        return self._combine(arguments, lambda texts: self._apply(function, texts))

    def _apply(self, function: str, texts: Sequence[str]) -> str:
        match function, *texts:
            case "CONCAT", *_:
                return "".join(texts)
            case "CONCAT_WS", separator, *rest:
                return separator.join(rest)
            case "REPLACE", text, old, new if old and text.count(old) * len(new) < _MAX_LENGTH:
                return text.replace(old, new) + UNKNOWN * (UNKNOWN in old)
            case (("QUOTE_IDENT" | "QUOTENAME"), text):
                return quote(text, self.dialect)
            case (("QUOTE" | "QUOTE_LITERAL"), text):
                return sql_string(text)
            case "FORMAT", template, *rest:
                return self._format(template, rest)
        return UNKNOWN

    def _format(self, template: str, values: Sequence[str]) -> str:
        """Do as PostgreSQL's format() does."""
        positions = count(1)

        def fill(placeholder: re.Match[str]) -> str:
            if placeholder[2] == "%":
                return "%"
            position = int(placeholder[1] or next(positions))
            value = values[position - 1] if position <= len(values) else UNKNOWN
            return {"I": quote(value, self.dialect), "L": sql_string(value)}.get(placeholder[2], value)

        return _PLACEHOLDER.sub(fill, template)

    def _any_of(self, expressions: Sequence[Sequence[Token]]) -> list[str]:
        return _limited([text for expression in expressions for text in self.evaluate(expression)])

    def _combine(self, parts: Sequence[Sequence[Token]], join: Callable[[Sequence[str]], str]) -> list[str]:
        combinations = islice(product(*map(self.evaluate, parts)), _MAX_TEXTS + 1)
        return _limited([join(texts) for texts in combinations])


def _limited(texts: list[str]) -> list[str]:
    texts = list(dict.fromkeys(texts))
    is_too_much = len(texts) > _MAX_TEXTS or any(len(text) > _MAX_LENGTH for text in texts)
    return [UNKNOWN] if is_too_much or not texts else texts
