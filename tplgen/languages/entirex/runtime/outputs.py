"""The files that a run writes, and the output that no `%file` claims."""

import io
import posixpath
from collections.abc import Iterator

from tplgen.diagnostics import Location
from tplgen.language import Origin, Output


class OutputBuffer:
    """One output, being written."""

    def __init__(self, path: str, location: Location | None = None) -> None:
        self.path = path
        self.location = location
        self.clear()

    def clear(self) -> None:
        self.line = 1
        self.first_written_at: Location | None = None
        self._text = io.StringIO(newline="")
        self._origins: list[Origin] = []
        self._line_is_blank = True

    def write(self, text: str, location: Location) -> None:
        if text:
            self._text.write(text)
            self.line += text.count("\n")
            self.first_written_at = self.first_written_at or location

    def attribute(self, text: str, origin: Origin) -> None:
        """Record origins for `text`, before it is written. A line's first non-blank character decides."""
        *ended, unended = text.split("\n")
        for number, piece in enumerate([*ended, unended] if unended else ended):
            self._line_is_blank |= number > 0
            if self._line_is_blank:
                self._origins[self.line - 1 + number :] = [origin]
                self._line_is_blank = not piece.strip()
        self._line_is_blank |= bool(ended) and not unended

    def finish(self) -> Output:
        return Output(self.path, self._text.getvalue(), self._origins, self.location)


class Outputs:
    def __init__(self, unclaimed_path: str) -> None:
        """The empty path is standard output."""
        self.unclaimed = self.current = OutputBuffer(unclaimed_path)
        self._files: dict[str, OutputBuffer] = {}

    def open(self, name: str, location: Location) -> bool:
        """Continue in an empty file of this name. Return True if that discards earlier text."""
        key = posixpath.normpath(name.replace("\\", "/"))
        self.current = self._files.setdefault(key, OutputBuffer(name, location))
        discards = self.current.first_written_at is not None
        self.current.clear()
        return discards

    def close(self) -> None:
        self.current = self.unclaimed

    def finish(self) -> Iterator[Output]:
        if self.unclaimed.first_written_at or (self.unclaimed.path and not self._files):
            yield self.unclaimed.finish()._replace(location=self._unclaimed_location())
        yield from (buffer.finish() for buffer in self._files.values())

    def _unclaimed_location(self) -> Location | None:
        """Return where to report that text outside any %file has no output: at its first write."""
        return None if self.unclaimed.path else self.unclaimed.first_written_at
