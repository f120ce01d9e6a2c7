"""The files that a module writes and reads. Writes stay in memory until the module has succeeded."""

import posixpath
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tplgen.diagnostics import Location, error, warning
from tplgen.job import Job
from tplgen.language import Host, Output
from tplgen.languages.clarion.runtime import trace
from tplgen.languages.clarion.runtime.budget import SLOW_STEPS, Budget
from tplgen.languages.clarion.runtime.writer import Writer
from tplgen.notation.values import Value, to_text
from tplgen.text import Source

END_OF_FILE = "\x1a<end of file>"


def normalised(name: str) -> str:
    path = name.strip().replace("\\", "/")
    if not path:
        raise error("the file name is empty")
    return posixpath.normpath(path)


class Files:
    """As on Windows, names match in any letter case."""

    def __init__(self, job: Job, host: Host, budget: Budget, new_writer: Callable[[], Writer]) -> None:
        self.main = self.current = new_writer()  # `main` gets what is written while no file is open
        self.earlier: Callable[[str], bool] = lambda path: False  # whether a past run's output counts
        self.on_write: Callable[[Writer], None] = lambda writer: None
        self._job = job
        self._host = host
        self._budget = budget
        self._new_writer = new_writer
        self._written: dict[str, Writer] = {}
        self._removed: set[str] = set()
        self._open = {self.main}
        self._destinations: list[Writer] = []  # the current one last
        self._otherwise = self.main  # the current one while there are none
        self._reading: list[tuple[str, Iterator[str]]] = []

    def name_main(self, name: str, location: Location | None) -> None:
        self.main.path, self.main.location = normalised(name), location
        self._written[self.main.path.lower()] = self.main

    def create(self, name: str, once: bool = False) -> None:
        self._refuse_if_open(name)
        writer = self._start(name)
        writer.once = once
        self._activate(writer)

    def open(self, name: str) -> None:
        self._refuse_if_open(name)
        self._activate(self._find(name) or self._start(name))

    def close(self, name: str | None) -> None:
        writer = self._opened(name) if name is not None else self.current
        if writer is self.main or writer is self._otherwise:
            raise error("there is no open file to close", hint="#CREATE or #OPEN opens one")
        writer.finish()
        self._open.remove(writer)
        self._budget.step(len(self._destinations))
        self._destinations = [other for other in self._destinations if other is not writer]
        self._follow()

    def redirect(self, name: str | None) -> None:
        if name is not None:
            self._destinations.append(self._opened(name))
        elif self._destinations:
            self._destinations.pop()
        self._follow()

    @contextmanager
    def discarding(self) -> Iterator[Writer]:
        """Text is dropped, except in the files that the block itself turns to."""
        destinations, otherwise = self._destinations, self._otherwise
        self._destinations, self._otherwise = [], self._new_writer()
        self._follow()
        try:
            yield self._otherwise
        finally:
            self._destinations = [writer for writer in destinations if writer in self._open]
            self._otherwise = otherwise
            self._follow()

    @contextmanager
    def section(self, name: Value) -> Iterator[None]:
        """Note which part of the current file a named #SECTION writes."""
        writer, start = self.current, self.current.mark()
        yield
        if writer is self.current:
            writer.sections[to_text(name).upper()] = slice(start.chunks, writer.mark().chunks)

    def append(self, name: str, section: str = "") -> None:
        if writer := self._find(name):
            # A file with one section is appended whole, with whatever stands around that.
            parts = writer.sections if len(writer.sections) > 1 else {}
            self.current.append(writer, parts.get(section.upper(), slice(None)))
        elif source := self.read_input(name):
            self.current.verbatim(source.text)

    def replace(self, name: str, source_name: str) -> None:
        original = self._find(source_name)
        if original is not None and original is self._find(name):
            return
        self._refuse_if_open(name)
        if original is not None:
            copy = self._start(name)
            copy.append(original)
            copy.once, copy.was_left_suspended = original.once, original.was_left_suspended
            original.scratch = True
        elif source := self.read_input(source_name):
            self._start(name).verbatim(source.text)

    def remove(self, name: str) -> None:
        if self._is_open(name) and self._find(name) is not self.main:
            self.close(name)
        if name.strip():
            self._refuse_if_open(name)
            self._written.pop(normalised(name).lower(), None)
            self._removed.add(normalised(name).lower())

    def has_written(self, name: str) -> bool:
        return self._find(name) is not None

    def mark_all_scratch(self) -> None:
        """What has been written so far can still be read, but is no output of this module."""
        for writer in self._written.values():
            writer.scratch = True

    def was_removed(self, path: str) -> bool:
        return path.lower() in self._removed

    def exists(self, name: str) -> bool:
        if not name.strip():
            return False
        if self._find(name) is not None:
            return True
        path = normalised(name)
        return not self.was_removed(path) and (self.earlier(path) or self.find_input(name) is not None)

    def find_input(self, name: str) -> str | None:
        self._budget.step(SLOW_STEPS)
        folders = dict.fromkeys((self._job.out_dir, ".", *self._job.include_dirs))
        return self._host.find(normalised(name), tuple(folders))

    def read_input(self, name: str) -> Source | None:
        if not name.strip() or self.was_removed(normalised(name)) or (path := self.find_input(name)) is None:
            return None
        return self._host.read(path)

    def source(self, name: str) -> Source | None:
        """What this run wrote under the name, else the input."""
        writer = self._find(name)
        if writer is self.main and self._job.block:  # it writes only a part of that file
            writer = None
        return Source(writer.path, writer.text()) if writer else self.read_input(name)

    def open_for_reading(self, name: str) -> None:
        source = self.source(name)
        if source is None:
            raise error(f"cannot find {name}", hint="test for it with FILEEXISTS, or add to include_dirs")
        self._budget.scanned(source.text)
        lines = source.text.removesuffix("\n").split("\n") if source.text else []
        self._reading = [entry for entry in self._reading if entry[0] != normalised(name).lower()]
        self._reading.append((normalised(name).lower(), iter(lines)))

    def read_line(self) -> str:
        if not self._reading:
            raise error("no file is open for #READ", hint="write #OPEN(file),READ first")
        return next(self._reading[-1][1], END_OF_FILE)

    def close_reading(self, name: str | None) -> None:
        if not self._reading:
            raise error("no file is open for #READ")
        names = [path for path, _ in self._reading]
        wanted = normalised(name).lower() if name else ""
        del self._reading[names.index(wanted) if wanted in names else -1]

    def is_reading(self, name: str) -> bool:
        return any(path == normalised(name).lower() for path, _ in self._reading) and not self._is_open(name)

    def outputs(self) -> list[Output]:
        return [
            self.output_of(writer)
            for writer in self._written.values()
            if not writer.scratch and "$" not in posixpath.splitext(writer.path)[1]
        ]

    def output_of(self, writer: Writer) -> Output:
        writer.finish()
        if writer.was_left_suspended:
            message = f"a #SUSPEND has no #RESUME, so its lines are left out of {writer.path or 'the output'}"
            self._host.warn(warning(message, writer.location or Location(self._job.templates[0])))
        text = writer.text()
        return Output(writer.path, text, writer.origins(), writer.location, writer.editable, writer.once)

    def _find(self, name: str) -> Writer | None:
        return self._written.get(normalised(name).lower()) if name.strip() else None

    def _start(self, name: str) -> Writer:
        self._budget.step(SLOW_STEPS)
        writer = self._new_writer()
        writer.path, writer.location = normalised(name), trace.location()
        self._written[writer.path.lower()] = writer
        self.on_write(writer)
        return writer

    def _is_open(self, name: str) -> bool:
        return self._find(name) in self._open

    def _refuse_if_open(self, name: str) -> None:
        if self._is_open(name):
            raise error(f"{name} is open", hint="#CLOSE it first, or use #REDIRECT")

    def _opened(self, name: str) -> Writer:
        writer = self._find(name)
        if writer is None or not self._is_open(name):
            raise error(f"{name} is not open", hint="#CREATE or #OPEN opens it")
        return writer

    def _activate(self, writer: Writer) -> None:
        self._open.add(writer)
        self._destinations.append(writer)
        self.current = writer

    def _follow(self) -> None:
        self.current = self._destinations[-1] if self._destinations else self._otherwise
