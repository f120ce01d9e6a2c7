"""Errors and warnings about the user's input: a message, a location and a hint.

A `Diagnostic` is plain data, so that worker processes can send it. `TplgenError` carries diagnostics to
the user. Code that does not know which file and line it is reading has two ways to report an error:
it raises a `TplgenError` without a location, which a caller completes with `with_location`; or, if it
knows a position within the line or document, an `UnlocatedError`.
"""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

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
    """One error, warning or note. The hint says how to fix it."""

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


class UnlocatedError(Exception):
    """An error whose position is known only within the line or document being read.

    `at` is that position in the parser's own terms: an offset in the line, a piece of text to search
    for, a path of keys. The caller that knows the file turns it into a `Location` and calls `diagnostic`.
    """

    def __init__(self, message: str, hint: str = "", at: Any = None, calls: tuple[Call, ...] = ()) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.at = at
        self.calls = calls

    def diagnostic(self, location: Location | None, severity: Severity = "error") -> Diagnostic:
        """Return this error as a diagnostic at `location`."""
        return Diagnostic(self.message, location, self.hint, self.calls, severity)


def with_location(
    failure: TplgenError, location: Location | None, calls: tuple[Call, ...] = ()
) -> TplgenError:
    """Return `failure` with `location` and `calls` filled in for each diagnostic that has no location."""
    return TplgenError(
        *(
            found if found.location else found._replace(location=location, calls=calls or found.calls)
            for found in failure.diagnostics
        )
    )


def error(message: str, location: Location | None = None, hint: str = "") -> TplgenError:
    """Return the exception for a single error, to be used as `raise error(...)`."""
    return TplgenError(Diagnostic(message, location, hint))


def warning(message: str, location: Location | None = None, hint: str = "") -> Diagnostic:
    """Return a diagnostic that is shown but does not stop the build."""
    return Diagnostic(message, location, hint, severity="warning")


def headline(diagnostic: Diagnostic) -> str:
    """Return the diagnostic's first line: `path:line:column: severity: message`."""
    return f"{diagnostic.location or 'tplgen'}: {diagnostic.severity}: {diagnostic.message}"


def did_you_mean(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """Return a hint that names the closest of `known`, ignoring case, or `otherwise` if none is close."""
    from difflib import get_close_matches

    spellings = {candidate.lower(): candidate for candidate in sorted(known)}
    nearest = get_close_matches(name.lower(), spellings, n=1)
    return f"did you mean {spellings[nearest[0]]}?" if nearest else otherwise
