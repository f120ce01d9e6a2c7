"""Splits the text of a rule into markers, brackets, the arrow and plain tokens."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tplgen.languages.xbase.syntax.tokens import NAME, TOKEN, WORD, Token, token

_MARKER = re.compile(
    rf"""(?P<blanks>\s*+) (?P<text> < \s*+ (?P<before>[*\#(!"'{{.-]?) \s*+ (?P<name>{NAME}) \s*+
    (?: :(?!=) (?P<choices>(?:\\.|[^<>])*+) | (?P<after>,(?:\s*\.){{3}}|[*)!"'}}.-]?) \s*+ ) > )""",
    re.VERBOSE,
)
_ARROW = re.compile(r"\s*+=\s*+>")
_ROLES = {"<": "marker", "[": "[", "]": "]"}  # a `<` that starts no marker is a faulty one


class RuleToken(NamedTuple):
    """A token or a marker, in the text of a rule."""

    role: str  # "literal", "marker", "=>", "[" or "]"
    token: Token
    offset: int
    marker: re.Match[str] | None = None


def rule_tokens(text: str) -> Iterator[RuleToken]:
    position = 0
    while found := TOKEN.match(text, position):
        current = token(found[0])
        offset = found.end() - len(current.text)
        marker = _MARKER.match(text, position) if current.text == "<" else None
        if marker:
            found = marker
            yield RuleToken("marker", Token(WORD, marker["text"], current.blanks), offset, marker)
        elif current.text[0] == "=" and (arrow := _ARROW.match(text, position)):
            found = arrow
            yield RuleToken("=>", token(current.blanks + "=>"), offset)
        elif current.text == "\\" and (escaped := TOKEN.match(text, found.end())):
            found = escaped
            yield RuleToken("literal", token(escaped[0]).after(current.blanks), offset)
        else:
            yield RuleToken(_ROLES.get(current.text, "literal"), current, offset)
        position = found.end()


def shape(marker: re.Match[str]) -> tuple[str, str]:
    """Return the signs before and after a marker's name, which decide its style."""
    after = ":" if marker["after"] is None else marker["after"]
    return marker["before"], "".join(after.split())
