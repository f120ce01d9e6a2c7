"""What a language reads and writes through. Reads are recorded, and writes stay in memory."""

import posixpath
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import TypeVar

from tplgen.diagnostics import Diagnostic, Location
from tplgen.engine.deps.overlay import Reads, View
from tplgen.engine.state.parse_cache import Parses
from tplgen.language import Json, Output, Parse
from tplgen.text import Source

T = TypeVar("T")


class RecordingInputs:
    """Implements `tplgen.language.Inputs`."""

    def __init__(self, view: View, parses: Parses) -> None:
        self.reads: Reads = {}
        self.warnings: list[Diagnostic] = []
        self._view = view
        self._parses = parses

    def ask(self, key: str) -> str:
        self.reads[key] = self._view.answer(key)
        return self._view.answer_or_fail(key)

    def read(self, path: str) -> Source:
        path = posixpath.normpath(path.replace("\\", "/"))
        try:
            source = self._view.read(path)
        finally:  # a language may get over a missing file
            self.reads[f"file:{path}"] = self._view.answer(f"file:{path}")
        if doubt := self._view.doubts.get(path):
            self.warn(doubt)
        return source

    def find(self, name: str, folders: Sequence[str] = (".",)) -> str | None:
        if not name or "\n" in name:
            return None
        return self.ask("find:" + "\n".join([name, *folders])) or None

    def list_files(self, folder: str) -> Sequence[str]:
        paths = self.ask("list:" + posixpath.normpath(folder.replace("\\", "/")))
        return paths.split("\n") if paths else []

    def parsed(self, source: Source, kind: str, parse: Callable[[Source], Json]) -> Json:
        return self._parses.parsed(source, kind, parse)

    def parsing_ahead(self, parses: Sequence[Parse]) -> AbstractContextManager[None]:
        return self._parses.ahead(parses)

    def memo(self, key: Hashable, make: Callable[[], T]) -> T:
        return self._parses.memo(key, make)

    def warn(self, diagnostic: Diagnostic) -> None:
        self.warnings.append(diagnostic)


class ModuleHost(RecordingInputs):
    """Implements `tplgen.language.Host`."""

    def __init__(
        self,
        view: View,
        parses: Parses,
        *,
        memory: Json = None,
        earlier_outputs: Callable[[], Mapping[str, bool]] = dict,
        tracing: bool = False,
    ) -> None:
        super().__init__(view, parses)
        self.memory = memory
        self.tracing = tracing
        self.outputs: list[Output] = []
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
        self.ask("clock:")
        return self._view.epoch_seconds()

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
