"""A cursor over the lines of a TXA or TXD file, which `[HEADER]` lines divide into sections."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from tplgen.diagnostics import Diagnostic, Location, TplgenError, did_you_mean, error, warning
from tplgen.model.source_lines import SourceLine, read_statement
from tplgen.notation.attributes import STRING
from tplgen.notation.values import decode_string
from tplgen.readers.document import Node
from tplgen.text import Source

_HEADER = re.compile(r"\s*+\[(\w++)\]\s*+")
_STRING = re.compile(STRING)
_INTEGER = re.compile(r"-?\d{1,18}")

END_OF_FILE = "the end of the file"

EXTRAS = "TplgenExtras"
"""The tool option or prompt whose JSON holds what an element says and the format cannot."""


class Lines:
    def __init__(self, source: Source, warnings: list[Diagnostic], first_line: int = 1) -> None:
        self.path = source.path
        self.lines = source.text.removesuffix("\n").split("\n")
        self.index = 0
        self.first_line = first_line
        self.warnings = warnings

    @property
    def location(self) -> Location:
        return Location(self.path, min(self.index, len(self.lines) - 1) + self.first_line)

    def header(self) -> str | None:
        """Skip blank lines, and return the next header in upper case, or None if another line comes first."""
        while self.index < len(self.lines):
            line = self.lines[self.index]
            if line and not line.isspace():
                found = _HEADER.fullmatch(line) if "[" in line else None
                return found[1].upper() if found else None
            self.index += 1
        return END_OF_FILE

    def accept(self, header: str) -> bool:
        found = self.header() == header
        self.index += found
        return found

    def expect(self, header: str) -> None:
        if not self.accept(header):
            raise self.unexpected([f"[{header}]"])

    def peek(self) -> str:
        """Return the next line that is not blank, trimmed, or "" if it is a header."""
        return self.lines[self.index].strip() if self.header() is None else ""

    def take(self) -> str:
        line = self.peek()
        if not line:
            raise self.unexpected(["a line of text"])
        self.index += 1
        return line

    def statement(self) -> SourceLine:
        """Read the next line together with its continuation lines."""
        if self.header() is not None:
            raise self.unexpected(["a declaration"])
        statement, self.index = read_statement(self.lines, self.index)
        return statement

    def keywords(self) -> Iterator[tuple[str, str]]:
        """Yield each line up to the next header, as its first word in upper case and the rest."""
        while line := self.peek():
            word, *rest = line.split(None, 1)
            yield word.upper(), "".join(rest)
            self.index += 1

    def verbatim(self, until: Iterable[str] | None = None) -> list[str]:
        """Read lines unchanged up to the next header, or the next of the given ones."""
        start = self.index
        while self.index < len(self.lines):
            line = self.lines[self.index]
            found = _HEADER.fullmatch(line) if "[" in line else None
            if found and (until is None or (line[0] == "[" and found[1].upper() in until)):
                break
            self.index += 1
        return self.lines[start : self.index]

    def text(self, literals: str) -> str:
        """Return the value of a line's string, or of its strings joined by a space."""
        found = _STRING.findall(literals)
        if not found or "'" in _STRING.sub("", literals):
            raise self.error("expected a string in single quotes", "a quote within one is doubled")
        return " ".join(decode_string(literal[1:-1]) for literal in found)

    def integer(self, digits: str, at: Location | None = None) -> int:
        if not _INTEGER.fullmatch(digits.strip()):
            raise error(
                f"expected a number, not {digits.strip() or 'nothing'}", at or self.location, REEXPORT
            )
        return int(digits)

    def error(self, message: str, hint: str = "") -> TplgenError:
        return error(message, self.location, hint or REEXPORT)

    def unexpected(self, expected: Iterable[str]) -> TplgenError:
        header = self.header()
        found = END_OF_FILE if header == END_OF_FILE else self.lines[self.index].strip()[:60]
        expected = list(expected)
        return self.error(f"expected {' or '.join(expected)}, not {found}", did_you_mean(found, expected))

    def pass_over(self, what: str, known: Iterable[str], at: Location | None = None) -> None:
        hint = did_you_mean(what, known, "no symbol gives its value")
        self.warnings.append(warning(f"{what} is not known, and is passed over", at or self.location, hint))

    def merge_extras(self, node: Node, text: Any) -> None:
        try:
            node.update(json.loads(text))
        except (ValueError, TypeError, RecursionError):
            raise error(f"{EXTRAS} is damaged", node.at, REEXPORT) from None


REEXPORT = "undo the change to this file, or export it again"
