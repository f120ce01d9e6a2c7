"""Where the preprocessor is, and what it has had to say so far."""

from tplgen.diagnostics import Call, Diagnostic, Location, Severity
from tplgen.languages.xbase.mistakes import MistakeError
from tplgen.languages.xbase.scanner import Line, SourceFile


class Cursor:
    def __init__(self, file: SourceFile) -> None:
        self.file = file
        self.line = Line(1)
        self.includes: tuple[Call, ...] = ()  # innermost first
        self.diagnostics: list[Diagnostic] = []

    @property
    def location(self) -> Location:
        return self.file.start_of(self.line.first)

    def report(self, mistake: MistakeError, severity: Severity = "error", via: tuple[Call, ...] = ()) -> None:
        """`via` are the rules that wrote the faulty text."""
        location = self.file.locate(self.line, mistake.near, mistake.skip)
        calls = tuple(dict.fromkeys((*mistake.calls, *via)))
        if severity == "error":  # without them, a header's warning is the same for all sources, and told once
            calls += self.includes
        self.diagnostics.append(Diagnostic(mistake.message, location, mistake.hint, calls, severity))

    def warn(self, message: str, hint: str, near: str = "") -> None:
        self.report(MistakeError(message, hint, near=near), "warning")
