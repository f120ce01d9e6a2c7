"""What stands between the quotes of a string: characters, escapes, variables and substitution sequences."""

import re
from itertools import groupby
from typing import Any, cast

from tplgen import limits
from tplgen.diagnostics import Diagnostic, Location
from tplgen.languages.entirex.template.nodes import DeferredError, Option, Part, Substitution, Text, Variable
from tplgen.languages.entirex.template.vocabulary import SEQUENCES

_ESCAPE = re.compile(
    r"""  \\\\?(?P<special>[&?\#%$])
        | \\(?P<named>[nrt"\\])
        | \\(?P<octal>[0-7]{1,3})
        | \\x(?P<hexadecimal>[0-9A-Fa-f]*)""",
    re.VERBOSE,
)
_MARK = re.compile(
    rf"""{_ESCAPE.pattern}
        | %(?P<sequence>{"|".join(sorted(SEQUENCES, key=len, reverse=True))})
        | (?P<indexed>(?:\?\?|\#\#)[A-Za-z])\[
        | (?P<variable>[&?\#][A-Za-z])(?=(?P<rest_of_word>[A-Za-z]*))
        | \$\((?P<option>[^()\s]+)\)""",
    re.VERBOSE,
)
_BRACKET = re.compile(r"[\[\]]")
_NAMED_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", '"': '"', "\\": "\\"}


class StringReader:
    """Reads the strings of one file, and gathers their errors."""

    def __init__(self) -> None:
        self.errors: list[Diagnostic] = []

    def read(self, content: str, quote: Location, depth: int = 0) -> Text:
        """`content` follows the quote or bracket that stands at `quote`."""
        parts: list[Part] = []
        position, here = 0, _after(quote, '"')
        while mark := _MARK.search(content, position):
            parts.append(content[position : mark.start()])
            here = _after(here, content[position : mark.start()])
            if mark["indexed"]:
                part, position = self._indexed(mark, here, depth)
            else:
                part, position = self._part(mark, here), mark.end()
            parts.append(part)
            here = _after(here, content[mark.start() : position])
        parts.append(content[position:])
        return Text(quote, _merged(parts), _ESCAPE.sub(lambda escape: _character(escape) or "", content))

    def read_subscript(self, content: str, bracket: Location, depth: int = 0) -> Text:
        """Quotes around an index are allowed, and mean nothing."""
        return self.read(re.sub(r'\\?"', lambda quote: " " * len(quote[0]), content), bracket, depth)

    def _part(self, mark: re.Match[str], here: Location) -> Part:
        if mark["sequence"]:
            return Substitution(here, mark["sequence"])
        if mark["option"]:
            return Option(mark["option"])
        if name := mark["variable"]:
            word = name + mark["rest_of_word"] if mark["rest_of_word"] else ""
            return Variable(here, cast(Any, name[0]), name[1].upper(), word=word)
        character = _character(mark)
        if character is None:
            hint = r"\x takes two hexadecimal digits; before a third, use the octal form, as in \042"
            self.errors.append(Diagnostic(f"{mark[0][:20]} is not a character", here, hint))
        return character or ""

    def _indexed(self, mark: re.Match[str], here: Location, depth: int) -> tuple[Part, int]:
        """The variable, and the position after its closing bracket."""
        content, name = mark.string, mark["indexed"]
        closing = _closing_bracket(content, mark.end())
        if closing is None:
            return DeferredError(Diagnostic(f"the [ of {name} is never closed", here, "add a ]")), len(
                content
            )
        if depth == limits.NESTING:
            message = f"indexes are nested more than {limits.NESTING} deep"
            return DeferredError(Diagnostic(message, here, "put the inner index into a variable")), len(
                content
            )
        subscript = self.read_subscript(content[mark.end() : closing], _after(here, name), depth + 1)
        return Variable(here, cast(Any, name[0]), name[2].upper(), subscript), closing + 1


def _character(escape: re.Match[str]) -> str | None:
    if escape["special"]:
        return escape["special"]
    if escape["named"]:
        return _NAMED_ESCAPES[escape["named"]]
    if escape["octal"]:
        return chr(int(escape["octal"], 8))
    digits = escape["hexadecimal"]
    return chr(int(digits, 16)) if digits and len(digits.lstrip("0")) <= 2 else None


def _closing_bracket(content: str, start: int) -> int | None:
    depth = 1
    for bracket in _BRACKET.finditer(content, start):
        depth += 1 if bracket[0] == "[" else -1
        if depth == 0:
            return bracket.start()
    return None


def _after(start: Location, passed: str) -> Location:
    if "\n" not in passed:
        return Location(start.path, start.line, start.column + len(passed))
    return Location(start.path, start.line + passed.count("\n"), len(passed) - passed.rindex("\n"))


def _merged(parts: list[Part]) -> tuple[Part, ...]:
    """Neighbouring characters as one part."""
    merged: list[Part] = []
    for are_characters, run in groupby(filter(None, parts), key=lambda part: isinstance(part, str)):
        neighbours = list(run)
        merged += ["".join(map(str, neighbours))] if are_characters else neighbours
    return tuple(merged)
