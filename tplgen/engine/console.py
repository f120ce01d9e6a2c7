"""Output for people: result lines, diagnostics with their source line, and progress.

The progress bar is not tqdm's because importing that takes longer than an idle run.
"""

import io
import os
import sys
import time
from collections.abc import Iterable
from enum import Enum
from typing import ClassVar, TextIO

from tplgen.diagnostics import Call, Diagnostic, Location, TplgenError
from tplgen.engine.fs.disk import Disk
from tplgen.text import decode

_COLOURS = {"error": "1;31", "warning": "1;33", "note": "1;36", "added": "32", "removed": "31", "quiet": "2"}
_MOST_DIAGNOSTICS = 100
_MOST_CALLS = 12
_MOST_LISTED_FILES = 20  # on a terminal
_EXCERPT_WIDTH = 120
_BAR_WIDTH = 24
_PROGRESS_DELAY_SECONDS = 0.4


class Verbosity(Enum):
    QUIET = "quiet"
    NORMAL = "normal"
    VERBOSE = "verbose"


class Console:
    """Paths are given relative to `root`, and diagnostics show them relative to the working folder."""

    verbosity: ClassVar[Verbosity] = Verbosity.NORMAL  # of the whole process; `-q` and `-v` set it

    def __init__(self, root: str = ".") -> None:
        self._disk = Disk(os.path.abspath(root))
        self._here = Disk(os.getcwd())
        self._lines: dict[str, list[str]] = {}
        self._next_progress: float | None = None
        self._bar_is_shown = False

    def say(self, text: str) -> None:
        if text:
            print(text, flush=True)

    def inform(self, text: str) -> None:
        """Say what `-q` leaves out."""
        if self.verbosity is not Verbosity.QUIET:
            self.say(text)

    def should_summarise(self, files: int) -> bool:
        """Return whether that many names would flood a terminal. A pipe always gets them all."""
        return files > _MOST_LISTED_FILES and self.verbosity is Verbosity.NORMAL and _is_terminal(sys.stdout)

    def paint(self, text: str, style: str, stream: TextIO | None = None) -> str:
        if os.environ.get("NO_COLOR") or not _is_terminal(stream or sys.stdout):
            return text
        return f"\x1b[{_COLOURS[style]}m{text}\x1b[0m"

    def show(self, diagnostics: Iterable[Diagnostic], most: int | None = _MOST_DIAGNOSTICS) -> None:
        if text := self.describe(diagnostics, most):
            print(text, file=sys.stderr, flush=True)

    def describe(self, diagnostics: Iterable[Diagnostic], most: int | None = _MOST_DIAGNOSTICS) -> str:
        """Return the diagnostics as text, each once: modules share templates, and so their errors."""
        self._lines.clear()
        distinct = list(dict.fromkeys(diagnostics))
        if most is not None and len(distinct) > most:
            distinct.sort(key=lambda diagnostic: diagnostic.severity != "error")
            distinct[most:] = [Diagnostic(f"{len(distinct) - most} more are not shown", severity="note")]
        return "\n".join(line for diagnostic in distinct for line in self._describe(diagnostic))

    def progress(self, label: str, done: int, total: int) -> None:
        """Show a bar once the work has taken a moment, and remove it when `done` reaches `total`."""
        now = time.monotonic()
        if done >= total:
            if self._bar_is_shown:
                print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            self._next_progress, self._bar_is_shown = None, False
        elif self._next_progress is None:
            self._next_progress = now + _PROGRESS_DELAY_SECONDS
        elif (
            now >= self._next_progress and self.verbosity is not Verbosity.QUIET and _is_terminal(sys.stderr)
        ):
            bar = ("#" * (_BAR_WIDTH * done // total)).ljust(_BAR_WIDTH, "-")
            print(f"\r[{bar}] {done}/{total} {label[:36]}\x1b[K", end="", file=sys.stderr, flush=True)
            self._next_progress, self._bar_is_shown = now + 0.1, True

    def where(self, location: Location) -> str:
        if not location.path.startswith(("kit:", "<")) and self._disk.root != self._here.root:
            location = location._replace(path=self._here.relative(self._disk.absolute(location.path)))
        return str(location)

    def source_line(self, location: Location) -> str:
        if location.path not in self._lines:
            try:
                text = decode(self._disk.read(location.path) or b"", location.path)
            except TplgenError:
                text = ""
            self._lines[location.path] = text.split("\n")
        lines = self._lines[location.path]
        return lines[location.line - 1] if 0 < location.line <= len(lines) else ""

    def calls(self, calls: tuple[Call, ...]) -> list[str]:
        lines = [f"  in {call.what} at {self.where(call.location)}" for call in calls]
        if len(lines) > _MOST_CALLS:
            half = _MOST_CALLS // 2
            lines[half:-half] = [f"  ... {len(lines) - 2 * half} more calls"]
        return lines

    def _describe(self, diagnostic: Diagnostic) -> list[str]:
        location = diagnostic.location
        severity = self.paint(f"{diagnostic.severity}:", diagnostic.severity, sys.stderr)
        lines = [f"{self.where(location) if location else 'tplgen'}: {severity} {diagnostic.message}"]
        if location and location.line:
            lines += _excerpt(self.source_line(location), location.column)
        lines += self.calls(diagnostic.calls)
        if diagnostic.hint:
            lines.append(f"  hint: {diagnostic.hint}")
        return lines


def escape_unencodable_output() -> None:
    """Make printing escape what a stream's encoding lacks, such as the code page of a pipe on Windows."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and stream.errors != "backslashreplace":
            stream.reconfigure(errors="backslashreplace")


class SilentConsole(Console):
    """Prints nothing, for the Python interface."""

    def say(self, text: str) -> None: ...

    def show(self, diagnostics: Iterable[Diagnostic], most: int | None = None) -> None: ...

    def progress(self, label: str, done: int, total: int) -> None: ...


def _excerpt(line: str, column: int) -> list[str]:
    if not line.strip():
        return []
    start = max(0, column - _EXCERPT_WIDTH // 2) if len(line) > _EXCERPT_WIDTH else 0
    shown = "".join(c if c.isprintable() else " " for c in line[start : start + _EXCERPT_WIDTH])
    return [f"    {shown}".rstrip(), "    " + "^".rjust(column - start)]


def _is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"
