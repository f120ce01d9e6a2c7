"""The file and line that the preprocessor is reading, and the diagnostics reported so far."""

from tplgen.diagnostics import Call, Diagnostic, Location, Severity, UnlocatedError
from tplgen.languages.xbase.errors import Near
from tplgen.languages.xbase.syntax.scanner import Line, SourceFile


class Cursor:
    def __init__(self, file: SourceFile) -> None:
        self.file = file
        self.line = Line(1)
        self.includes: tuple[Call, ...] = ()  # innermost first
        self.diagnostics: list[Diagnostic] = []

    @property
    def location(self) -> Location:
        return self.file.start_of(self.line.first)

    def report(
        self, failure: UnlocatedError, severity: Severity = "error", via: tuple[Call, ...] = ()
    ) -> None:
        """Add a diagnostic at the current line. `via` lists the rules that produced the faulty text."""
        location = self.file.locate(self.line, *(failure.at or Near("")))
        calls = tuple(dict.fromkeys((*failure.calls, *via)))
        if (
            severity == "error"
        ):  # without them, a header's warning is the same for all sources, and shown once
            calls += self.includes
        self.diagnostics.append(failure.diagnostic(location, severity)._replace(calls=calls))

    def warn(self, message: str, hint: str, near: str = "") -> None:
        self.report(UnlocatedError(message, hint, at=Near(near)), "warning")
