"""Two wrappers around the engine's `Host`."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import TypeVar

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.language import Host, Inputs, Json, Output, Parse, Update
from tplgen.text import Source

T = TypeVar("T")
R = TypeVar("R")


class DryRunHost:
    """A host that passes reads on to the job's inputs, and ignores every write."""

    tracing = False
    memory: Json = None

    def __init__(self, inputs: Inputs) -> None:
        self.has_read_clock = False
        self._inputs = inputs

    def read(self, path: str) -> Source:
        return self._inputs.read(path)

    def find(self, name: str, folders: Sequence[str] = (".",)) -> str | None:
        return self._inputs.find(name, folders)

    def list_files(self, folder: str) -> Sequence[str]:
        return self._inputs.list_files(folder)

    def has_code(self, path: str) -> bool:
        return self._inputs.has_code(path)

    def project_folder(self) -> str:
        return self._inputs.project_folder()

    def parsed(self, source: Source, kind: str, parse: Callable[[Source], Json]) -> Json:
        return self._inputs.parsed(source, kind, parse)

    def parsed_file(self, path: str, kind: str, parse: Callable[[Source], Json]) -> Json:
        return self._inputs.parsed_file(path, kind, parse)

    def digest_of(self, path: str) -> str:
        return self._inputs.digest_of(path)

    def updated(self, name: str, update: Update) -> Json:
        return self._inputs.updated(name, update)

    def progress(self, label: str, done: int, total: int) -> None: ...

    def update_ahead(self, name: str, update: Update, sizes: Iterable[int]) -> None: ...

    def is_updating(self) -> bool:
        return False

    def map_on_cores(self, work: Callable[[T], R], items: Sequence[T]) -> list[R]:
        return self._inputs.map_on_cores(work, items)

    def parsing_ahead(self, parses: Sequence[Parse]) -> AbstractContextManager[None]:
        return self._inputs.parsing_ahead(parses)

    def memo(self, key: Hashable, make: Callable[[], T]) -> T:
        return self._inputs.memo(key, make)

    def warn(self, diagnostic: Diagnostic) -> None:
        self._inputs.warn(diagnostic)

    def epoch_seconds(self) -> int:
        self.has_read_clock = True
        return 0

    def earlier_outputs(self) -> Mapping[str, bool]:
        return {}

    def write(self, output: Output) -> None: ...

    def depend_on(self, fact: str) -> None: ...

    def keep(self, path: str) -> None: ...

    def report_part(self, name: str) -> None: ...

    def collect(self, topic: str, value: Json) -> None: ...

    def run_later(self, command: str, location: Location) -> None: ...


class RecordingHost:
    """A host that records each read, so that the next run can tell whether any of them changed.

    The engine records reads too, but only to decide whether to render the module, and it keeps those of
    the last render alone. An application that drives itself also needs the reads of the parts that it
    skipped, and must know that a file changed, as opposed to the model, to set %RegistryChanged.
    """

    def __init__(self, host: Host) -> None:
        self.reads: dict[str, Json] = {}  # the result of each read, by its kind and arguments
        self._host = host

    def __getattr__(self, name: str) -> object:
        return getattr(self._host, name)

    def read(self, path: str) -> Source:
        source = self._host.read(path)
        self._record(source.digest, "read", path)
        return source

    def find(self, name: str, folders: Sequence[str] = (".",)) -> str | None:
        return self._record(self._host.find(name, folders), "find", name, *folders)

    def list_files(self, folder: str) -> Sequence[str]:
        return self._record(list(self._host.list_files(folder)), "list", folder)

    def epoch_seconds(self) -> int:
        return self._record(self._host.epoch_seconds(), "clock", "")

    def _record(self, result: T, *key: str) -> T:
        self.reads["\n".join(key)] = result
        return result

    def differs_from(self, past: Mapping[str, Json]) -> bool:
        """Repeat the reads of an earlier run, and return True if any result differs."""
        for key in past:
            kind, name, *folders = key.split("\n")
            try:
                if kind == "find":
                    self.find(name, folders)
                elif kind == "clock":
                    self.epoch_seconds()
                elif kind == "read":
                    self.read(name)
                else:
                    self.list_files(name)
            except TplgenError:
                return True
        return self.reads != past
