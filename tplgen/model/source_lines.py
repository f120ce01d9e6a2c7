"""Clarion source as statements: continued lines joined, comments set apart."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tplgen.notation.attributes import STRING, unsplit

_PATTERN_PICTURE = "|".join(rf"@{mark}[^{mark}\n]{{0,255}}+{mark}" for mark in "PpKk")
_CODE = re.compile(rf"(?:{STRING}|{_PATTERN_PICTURE}|[^!|])*+")


class SourceLine(NamedTuple):
    number: int  # of its first line, from 1
    code: str  # with its indentation, since a label stands in column 1
    comment: str


def split_comment(line: str) -> tuple[str, str, bool]:
    """Return a line's code, its comment, and whether the statement continues on the next line."""
    code = _CODE.match(line)
    assert code is not None
    rest = line[code.end() :]
    return code[0].rstrip(), rest.partition("!")[2].rstrip(), rest.startswith("|")


def read_statement(lines: Sequence[str], start: int) -> tuple[SourceLine, int]:
    """Return the statement that starts at an index of `lines`, and the index after it."""
    pieces = []
    comment = ""
    end = start
    continued = True
    while continued and end < len(lines):
        code, comment, continued = split_comment(lines[end])
        pieces.append(code)
        end += 1
    return SourceLine(start + 1, unsplit(" |\n".join(pieces)), comment), end


def statements(text: str) -> Iterator[SourceLine]:
    lines = text.split("\n")
    position = 0
    while position < len(lines):
        statement, position = read_statement(lines, position)
        if statement.code.strip():
            yield statement
