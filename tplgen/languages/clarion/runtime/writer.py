"""The one place where lines are written: indentation, lines held back, and the map to template lines."""

from collections.abc import Callable
from typing import NamedTuple

from tplgen import limits
from tplgen.diagnostics import Location, error
from tplgen.language import Origin
from tplgen.languages.clarion.runtime.budget import Budget, too_much_text

Tracer = Callable[[], Origin | None]

_MOST_SUSPENSIONS = limits.NESTING * limits.CALL_DEPTH


class Mark(NamedTuple):
    chunks: int
    column: int


class _Commented(str):
    """A line with a `#<` comment."""

    code_length: int


class _Suspension:
    __slots__ = ("name", "start", "survivors")

    def __init__(self, name: str, start: Mark) -> None:
        self.name = name
        self.start = start
        self.survivors: list[tuple[str, Origin | None]] = []  # #QUERY lines that belong to an outer one


class Writer:
    """The text of one file. A line held back is written at once, and taken away if it is not released."""

    def __init__(self, budget: Budget, tracer: Tracer | None, indents_blank_lines: bool) -> None:
        self.path = ""
        self.location: Location | None = None  # of what named the file
        self.once = False
        self.editable = False
        self.scratch = False
        self.was_left_suspended = False  # lines were dropped for want of a #RESUME
        self.sections: dict[str, slice] = {}  # the chunks of each named #SECTION
        self.indent = ""
        self.column = 1  # of the next character
        self._budget = budget
        self._tracer = tracer
        self._indents_blank_lines = indents_blank_lines
        self._chunks: list[str] = []
        self._measured = self._measured_size = 0  # how many chunks `size` has added up, and their sum
        self._origins: list[Origin | None] = []  # one for each chunk, when tracing
        self._outdent = 0  # how far #INDENT went past the left edge
        self._suspensions: list[_Suspension] = []
        self._unreleased = 0  # how many of them, counting from the innermost
        self._simple = tracer is None

    # Lines. `margin` is the template line's own indent.

    def line(self, margin: str, text: str) -> None:
        if self._simple and (text or not self.indent) and "\n" not in text:
            # The common case is spelt out: this is the hottest code of a run.
            chunk = f"{self.indent}{margin}{text}\n"
            self._chunks.append(chunk)
            self._unreleased = 0
            budget = self._budget
            budget.characters = left = budget.characters - len(chunk)
            if left < 0:
                raise too_much_text()
        else:
            self.write(margin, text, False, "\n")

    def write(self, margin: str, text: str, conditional: bool, end: str) -> None:
        self._append(self._laid_out(margin, text) + end)
        if not conditional:
            self._unreleased = 0

    def commented(
        self, margin: str, text: str, conditional: bool, end: str, comment: str, column: int
    ) -> None:
        code = self._laid_out(margin, text).rstrip(" \t")
        used = len(code.rpartition("\n")[2]) + (0 if "\n" in code else self.column - 1)
        gap = " " * max(column - 1 - used, min(used, 1))
        chunk = _Commented(f"{code}{gap}{comment}{end}")
        chunk.code_length = len(code)
        self._append(chunk)
        if not conditional:
            self._unreleased = 0

    def verbatim(self, text: str, origin: Origin | None = None) -> None:
        if text:
            self._append(text, origin)
            self._unreleased = 0

    def source_line(self, text: str, indented: bool, origin: Origin | None) -> None:
        """A line of the model's own code."""
        self.verbatim((self._laid_out("", text) if indented else text) + "\n", origin)

    def append(self, other: "Writer", part: slice = slice(None)) -> None:
        self._budget.step(len(other._chunks) // 4)
        if self._tracer is None:
            self.verbatim("".join(other._chunks[part]))
        for chunk, origin in zip(other._chunks[part], other._origins[part], strict=False):
            self.verbatim(chunk, origin)
        self.editable |= other.editable

    def insert_at(self, mark: Mark, text: str) -> None:
        """Add text to the last line before the mark, in front of its comment and line end."""
        if not mark.chunks:
            return
        chunk = self._chunks[mark.chunks - 1]
        at = chunk.code_length if isinstance(chunk, _Commented) else len(chunk.removesuffix("\n"))
        rest = chunk[at:]
        gap = len(rest) - len(rest.lstrip(" "))
        if "\n" in text:
            first, *later = text.split("\n")
            text = "\n".join([first, *(self._indented(self.indent, line) for line in later)])
        changed = chunk[:at] + text + rest[max(min(len(text), gap - 1), 0) :]  # a comment keeps its column
        self._budget.store(len(changed) - len(chunk))
        self._chunks[mark.chunks - 1] = changed
        if mark.chunks <= self._measured:
            self._measured_size += len(changed) - len(chunk)
        if self.column > 1 and not any("\n" in each for each in self._chunks[mark.chunks :]) and not rest:
            line_end = text.rfind("\n")
            self._set_column(
                self.column + (len(text) if line_end < 0 else len(text) - line_end - mark.column)
            )

    def _laid_out(self, margin: str, text: str) -> str:
        indent = self.indent + margin
        if "\n" in text:
            self._budget.store(text.count("\n") * len(indent))  # before it is built, for it may be huge
            first, *later = text.replace("\r\n", "\n").split("\n")
            text = "\n".join([first, *(self._indented(indent, line) for line in later)])
        if self.column > 1:
            return margin + text
        return self._indented(self.indent, margin + text)

    def _indented(self, indent: str, line: str) -> str:
        return indent + line if line or self._indents_blank_lines else ""

    def _append(self, chunk: str, origin: Origin | None = None) -> None:
        if not chunk:
            return
        self._budget.store(len(chunk))
        self._chunks.append(chunk)
        if self._tracer:
            self._origins.append(origin or self._tracer())
        line_end = chunk.rfind("\n")
        self._set_column(len(chunk) - line_end if line_end >= 0 else self.column + len(chunk))

    def _set_column(self, column: int) -> None:
        self.column = column
        self._simple = column == 1 and self._tracer is None

    @property
    def size(self) -> int:
        self._measured_size += sum(map(len, self._chunks[self._measured :]))
        self._measured = len(self._chunks)
        return self._measured_size

    # Indentation

    def push_indent(self, margin: str) -> None:
        if self._outdent:
            self.shift(len(margin))
        else:
            self.indent += margin

    def shift(self, columns: int) -> None:
        wanted = len(self.indent) - self._outdent + columns
        self._budget.step(wanted // 256 if wanted > 0 else 0)
        self._outdent = max(-wanted, 0)
        self.indent = self.indent[: max(wanted, 0)].ljust(wanted)

    # Lines held back

    def suspend(self, name: str) -> None:
        if len(self._suspensions) >= _MOST_SUSPENSIONS:
            raise error(f"{_MOST_SUSPENSIONS:,} #SUSPENDs are in force", hint="look for a missing #RESUME")
        self._suspensions.append(_Suspension(name.upper(), self.mark()))
        self._unreleased += 1

    def release(self) -> None:
        self._unreleased = 0

    def resume(self) -> None:
        if not self._suspensions:
            raise error("this #RESUME has no #SUSPEND", hint="each file that is written has its own")
        suspension = self._suspensions.pop()
        if not self._unreleased:
            return
        self._unreleased -= 1
        self.undo(suspension.start)
        for chunk, origin in suspension.survivors:
            self._append(chunk, origin)

    def mark(self) -> Mark:
        return Mark(len(self._chunks), self.column)

    def undo(self, mark: Mark) -> None:
        """Take away what was written since the mark."""
        size = sum(map(len, self._chunks[mark.chunks :]))
        self._budget.characters += size
        self._budget.step(size // 1024)
        self._measured_size -= sum(map(len, self._chunks[mark.chunks : self._measured]))
        self._measured = min(self._measured, mark.chunks)
        del self._chunks[mark.chunks :], self._origins[mark.chunks :]
        self._set_column(mark.column)

    def query(self, name: str, text: str) -> None:
        self._budget.step(len(self._suspensions))
        names = [suspension.name for suspension in reversed(self._suspensions)]
        if name.upper() not in names:
            raise error(f"there is no #SUSPEND({name}) in force")
        self.write("", text, True, "\n")
        line = self._chunks[-1], self._origins[-1] if self._origins else None
        for inner in self._suspensions[len(names) - names.index(name.upper()) :]:
            inner.survivors.append(line)

    # The result

    def finish(self) -> None:
        self.was_left_suspended |= (
            self._unreleased > 0 and self._suspensions[-self._unreleased].start < self.mark()
        )
        while self._suspensions:
            self.resume()

    def text(self) -> str:
        return "".join(self._chunks)

    def first_line(self) -> str:
        """The first line that is not blank, if there is one."""
        return next((chunk.strip() for chunk in self._chunks if not chunk.isspace()), "").partition("\n")[0]

    def origins(self) -> list[Origin | None]:
        """For each line, where its first character came from."""
        lines: list[Origin | None] = []
        at_line_start = True
        for chunk, origin in zip(self._chunks, self._origins, strict=False):
            lines += [origin] * (at_line_start + chunk.count("\n", 0, -1))
            at_line_start = chunk.endswith("\n")
        return lines
