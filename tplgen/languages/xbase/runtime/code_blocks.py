"""Code blocks of several lines: `{| x |` ends a line, statements follow, and `}` goes on with the first.

The statements are rewritten one by one. To the statement around them they are then a single token.
"""

from typing import NamedTuple

from tplgen.diagnostics import Location
from tplgen.language import Origin
from tplgen.languages.xbase.runtime.listing import Listing
from tplgen.languages.xbase.syntax.tokens import COMMA, OPERATOR, WORD, Token


class OpenBlock(NamedTuple):
    """A statement that waits for the end of its code block."""

    tokens: list[Token]
    location: Location
    listing: Listing  # where it will go
    origins: dict[int, Origin]  # of the lines of its earlier blocks, by source line

    def closed(self, body: Listing, closing: list[Token]) -> "OpenBlock":
        self.tokens.extend([Token(OPERATOR, "\n" + body.text()), *closing])
        self.origins.update((origin.location.line, origin) for origin in body.origins.values())
        return self


def opens_block(tokens: list[Token]) -> bool:
    if tokens[-1].key != "|":
        return False
    position = len(tokens) - 2
    while position > 0 and (tokens[position].kind in (WORD, COMMA) or tokens[position].key == "..."):
        position -= 1
    return position > 0 and tokens[position].key == "|" and tokens[position - 1].key == "{"


def closing_brace(tokens: list[Token]) -> int | None:
    """The position of the first `}` that was not opened in this line."""
    depth = 0
    for position, each in enumerate(tokens):
        depth += (each.key == "{") - (each.key == "}")
        if depth < 0:
            return position
    return None
