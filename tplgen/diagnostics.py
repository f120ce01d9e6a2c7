"""What went wrong, where, and how to get out. Plain data, so that it crosses process boundaries."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

Severity = Literal["error", "warning", "note"]


class Location(NamedTuple):
    """A place in a file. Lines and columns count from 1; line 0 means the file as a whole."""

    path: str
    line: int = 0
    column: int = 1

    def __str__(self) -> str:
        return f"{self.path}:{self.line}:{self.column}" if self.line else self.path


class Call(NamedTuple):
    """One step of a chain of calls: what was entered (`#INSERT(%Body)`), and from where."""

    what: str
    location: Location


class Diagnostic(NamedTuple):
    message: str
    location: Location | None = None
    hint: str = ""
    calls: tuple[Call, ...] = ()  # innermost first
    severity: Severity = "error"


class TplgenError(Exception):
    """Bad input or a bad call. The user sees the diagnostics, with their source lines, and no traceback."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(headline(diagnostic) for diagnostic in self.diagnostics)


def error(message: str, location: Location | None = None, hint: str = "") -> TplgenError:
    """The exception for one mistake: `raise error(...)`."""
    return TplgenError(Diagnostic(message, location, hint))


def warning(message: str, location: Location | None = None, hint: str = "") -> Diagnostic:
    return Diagnostic(message, location, hint, severity="warning")


def headline(diagnostic: Diagnostic) -> str:
    return f"{diagnostic.location or 'tplgen'}: {diagnostic.severity}: {diagnostic.message}"


def did_you_mean(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A hint that names the nearest of `known`, whatever its letter case."""
    from difflib import get_close_matches

    spellings = {candidate.lower(): candidate for candidate in sorted(known)}
    nearest = get_close_matches(name.lower(), spellings, n=1)
    return f"did you mean {spellings[nearest[0]]}?" if nearest else otherwise
