"""Finds the names in one line of a template, and the calls that are open at each.

The parser gives up on a line that is half typed, and that is where the cursor is. This scanner accepts any
text; a test holds it to the parser's view of valid lines.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple, cast

Kind = Literal["directive", "symbol", "word", "string", "comment", "open", "close", "comma", "other"]
Role = Literal["symbol", "group", "macro", "point"]

_DIRECTIVE_LINE = re.compile(r"[ \t]*#(?:[A-Za-z!$]|$)")
_IN_EXPRESSION = re.compile(
    r"""(?P<comment>\#[!<$].*) | \#(?P<directive>\w*) | %(?P<symbol>(?:[A-Za-z_]\w*)?)
    | (?P<string>'[^']*(?:''[^']*)*'?) | (?P<word>[A-Za-z_][\w:]*) | (?P<open>[(\[]) | (?P<close>[)\]])
    | (?P<comma>,) | (?P<other>@[A-Za-z][^\s,()'&]*|\d\w*|\S)""",
    re.VERBOSE,
)
# What follows the `%` of an output line, or the `]` of a width.
_EXPANSION = r"(?:\d+|@[A-Za-z][^@]*@|')*+(?:(?P<open>[(\[])|(?P<symbol>[A-Za-z][A-Za-z0-9]*|(?<=%)|$))"
_IN_OUTPUT = re.compile(rf"(?P<other>%[%#])|(?P<comment>#!.*)|%{_EXPANSION}")
_AFTER_WIDTH = re.compile(_EXPANSION)

_FIRST_ARGUMENTS: dict[str, Role] = {
    **dict.fromkeys(("GROUP", "INSERT", "CALL"), "group"),
    **dict.fromkeys(("DEFINE", "EXPAND"), "macro"),
    **dict.fromkeys(("EMBED", "AT", "WHERE"), "point"),
}


class OpenCall(NamedTuple):
    """A bracket that is not closed yet."""

    callee: "Token | None"  # the name before it
    argument: int  # the index of the one in hand
    first: str = ""  # the name of the symbol that is its first argument


class Token(NamedTuple):
    kind: Kind
    name: str  # its text, without `#` or `%`
    start: int  # of the name
    directive: str  # the one that it is part of, in capitals; empty in an output line
    calls: tuple[OpenCall, ...]  # those that are open after it, innermost last
    is_called: bool  # a `(` follows

    @property
    def end(self) -> int:
        return self.start + len(self.name)

    @property
    def role(self) -> Role:
        """What a `%name` here stands for."""
        callee, argument, _ = self.calls[-1] if self.calls else OpenCall(None, 0)
        if callee and argument == 0 and (callee.kind == "directive" or callee.name.upper() == "CALL"):
            return _FIRST_ARGUMENTS.get(callee.name.upper(), "group" if self.is_called else "symbol")
        return "group" if self.is_called else "symbol"


def tokens(line: str) -> Iterator[Token]:
    is_output = not _DIRECTIVE_LINE.match(line)
    directive, previous = "", None
    calls: tuple[OpenCall, ...] = ()
    position = 0
    while match := _next_match(line, position, previous, in_text=is_output and not calls):
        kind, position = cast(Kind, match.lastgroup), match.end()
        if kind == "directive" and not is_output:
            directive, calls = match[kind].upper(), ()
        elif kind == "open":
            is_call = (
                previous and previous.kind in ("directive", "symbol", "word") and (calls or not is_output)
            )
            calls += (OpenCall(previous if is_call else None, 0),)
        elif kind == "close":
            calls = calls[:-1]
        elif kind == "comma" and calls:
            calls = (*calls[:-1], calls[-1]._replace(argument=calls[-1].argument + 1))
        elif kind == "symbol" and calls and previous and previous.kind == "open":
            calls = (*calls[:-1], calls[-1]._replace(first=match[kind]))
        is_called = line.startswith("(", position) and bool(calls or not is_output)
        previous = Token(kind, match[kind], match.start(kind), directive, calls, is_called)
        yield previous


def _next_match(line: str, position: int, previous: Token | None, *, in_text: bool) -> re.Match[str] | None:
    if not in_text:
        return _IN_EXPRESSION.search(line, position)
    after_width = _AFTER_WIDTH.match(line, position) if previous and previous.name == "]" else None
    return after_width or _IN_OUTPUT.search(line, position)
