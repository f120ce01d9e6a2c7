"""The objects through which a language reads and writes. Reads are recorded, and writes stay in memory."""

import posixpath
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import TypeVar

from tplgen.diagnostics import Diagnostic, Location, error
from tplgen.engine.deps.overlay import CHANGING, GENERATED, Overlay, Reads
from tplgen.engine.state.parse_cache import ParseCache
from tplgen.language import Json, Output, Parse, Update
from tplgen.text import Source

T = TypeVar("T")
R = TypeVar("R")


class RecordingInputs:
    """Implements `tplgen.language.Inputs`."""

    def __init__(self, overlay: Overlay, parses: ParseCache) -> None:
        self.reads: Reads = {}
        self.warnings: list[Diagnostic] = []
        self._overlay = overlay
        self._parses = parses

    def record(self, dependency: str) -> str:
        """Record a dependency, and return its current value."""
        self.reads[dependency] = self._overlay.resolve(dependency)
        return self._overlay.resolve_or_raise(dependency)

    def read(self, path: str) -> Source:
        path = posixpath.normpath(path.replace("\\", "/"))
        try:
            source = self._overlay.read(path)
        finally:  # a language may carry on after a missing file
            value = self._overlay.resolve(f"file:{path}")
            if self.reads.setdefault(f"file:{path}", value) != value:  # it was edited after `digest_of`
                self.reads[f"file:{path}"] = CHANGING
        if problem := self._overlay.encoding_warnings.get(path):
            self.warn(problem)
        return source

    def digest_of(self, path: str) -> str:
        known = self.record(f"file:{path}")
        return f"{known} {self._overlay.job.encoding}" if known else self.read(path).digest

    def find(self, name: str, folders: Sequence[str] = (".",)) -> str | None:
        if not name or "\n" in name:
            return None
        return self.record("find:" + "\n".join([name, *folders])) or None

    def list_files(self, folder: str) -> Sequence[str]:
        paths = self.record("list:" + posixpath.normpath(folder.replace("\\", "/")))
        return paths.split("\n") if paths else []

    def has_code(self, path: str) -> bool:
        value = self.record(f"code:{path}")
        if value == GENERATED:
            hint = "templates are not trusted to write what tplgen runs; move that code to a file of your own"
            raise error(f"cannot run {path}: it is generated", Location(path), hint)
        return bool(value)

    def project_folder(self) -> str:
        return self._overlay.disk.root

    def parsed(self, source: Source, kind: str, parse: Callable[[Source], Json]) -> Json:
        return self._parses.parsed(source, kind, parse)

    def parsed_file(self, path: str, kind: str, parse: Callable[[Source], Json]) -> Json:
        data = self._parses.cached(path, self.digest_of(path), kind)
        return self.parsed(self.read(path), kind, parse) if data is None else data

    def updated(self, name: str, update: Update) -> Json:
        return self._parses.updated(name, update)

    def progress(self, label: str, done: int, total: int) -> None:
        self._parses.progress(label, done, total)

    def update_ahead(self, name: str, update: Update, sizes: Iterable[int]) -> None:
        self._parses.update_ahead(name, update, sizes)

    def is_updating(self) -> bool:
        return self._parses.is_updating()

    def map_on_cores(self, work: Callable[[T], R], items: Sequence[T]) -> list[R]:
        return self._parses.map_on_cores(work, items)

    def parsing_ahead(self, parses: Sequence[Parse]) -> AbstractContextManager[None]:
        return self._parses.parse_ahead(parses, self.read)

    def memo(self, key: Hashable, make: Callable[[], T]) -> T:
        return self._parses.memo(key, make)

    def warn(self, diagnostic: Diagnostic) -> None:
        self.warnings.append(diagnostic)


class ModuleHost(RecordingInputs):
    """Implements `tplgen.language.Host`."""

    def __init__(
        self,
        overlay: Overlay,
        parses: ParseCache,
        *,
        memory: Json = None,
        earlier_outputs: Callable[[], Mapping[str, bool]] = dict,
        tracing: bool = False,
    ) -> None:
        super().__init__(overlay, parses)
        self.memory = memory
        self.tracing = tracing
        self.outputs: list[Output] = []
        self.errors: tuple[Diagnostic, ...] = ()
        self.facts: set[str] = set()
        self.kept: list[str] = []
        self.parts: list[str] = []
        self.collected: dict[str, list[Json]] = {}
        self.programs: list[tuple[str, Location]] = []
        self._earlier_outputs = earlier_outputs

    def write(self, output: Output) -> None:
        self.outputs.append(output)

    def depend_on(self, fact: str) -> None:
        self.facts.add(fact)

    def epoch_seconds(self) -> int:
        self.record("clock:")
        return self._overlay.epoch_seconds()

    def earlier_outputs(self) -> Mapping[str, bool]:
        return self._earlier_outputs()

    def keep(self, path: str) -> None:
        self.kept.append(path)

    def report_part(self, name: str) -> None:
        self.parts.append(name)

    def collect(self, topic: str, value: Json) -> None:
        self.collected.setdefault(topic, []).append(value)

    def run_later(self, command: str, location: Location) -> None:
        self.programs.append((command, location))
