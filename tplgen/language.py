"""The interface between the engine and a template language.

A language lists a job's modules and renders one of them. It never touches the disk: every read and
write goes through the objects below, which record them. Paths use `/`. Those of inputs are relative
to the project (a shipped kit's start with `kit:/`), and those of outputs to the job's `out_dir`.
Errors are raised as `TplgenError`; the engine adds a location to one that has none.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from importlib import import_module
from typing import Any, NamedTuple, Protocol, TypeVar, cast

from tplgen.diagnostics import Call, Diagnostic, Location
from tplgen.job import Job
from tplgen.text import Source

LANGUAGES = ("clarion", "entirex", "xbase")

Json = Any
T = TypeVar("T")
R = TypeVar("R")


Update = Callable[[Json], tuple[Json, bool]]
"""Returns new data, or None to keep the earlier; and whether it is worth saving for other processes."""


class Parse(NamedTuple):
    """The arguments of `Inputs.parsed_file`."""

    path: str
    kind: str
    parse: Callable[[Source], Json]


class Inputs(Protocol):
    """Recorded access to the project's files. The job's own earlier outputs are not among them."""

    def read(self, path: str) -> Source:
        """Return a file's text. Raise an error if the file is missing, too large or outside the project."""

    def digest_of(self, path: str) -> str:
        """Return `read(path).digest`, if possible without reading the file."""

    def find(self, name: str, folders: Sequence[str] = (".",)) -> str | None:
        """Return the path of the first file called `name` in `folders`, or None.

        Letter case and the kind of slash are ignored. A failed search is recorded too, since the file may
        appear later. A path that leaves the project is not found.
        """

    def list_files(self, folder: str) -> Sequence[str]:
        """Return the sorted paths of the files directly in `folder`; none if there is no such folder."""

    def has_code(self, path: str) -> bool:
        """Return whether there is such a Python file to run. Raise an error if it is generated."""

    def project_folder(self) -> str:
        """Return the project's absolute path, which only the job's own Python code may learn."""

    def parsed(self, source: Source, kind: str, parse: Callable[[Source], Json]) -> Json:
        """Return `parse(source)`, cached on disk and in memory by `kind` and the source's path and content.

        The result is JSON data (a tuple may come back as a list). Callers share it and must not change it.
        """

    def parsed_file(self, path: str, kind: str, parse: Callable[[Source], Json]) -> Json:
        """Return `parsed(read(path), kind, parse)`, if possible without reading the file.

        A warning about the file's encoding comes only if it is read.
        """

    def updated(self, name: str, update: Update) -> Json:
        """Return the data that `update` makes from what it made last time, or from None at first."""

    def update_ahead(self, name: str, update: Update, sizes: Iterable[int]) -> None:
        """Start the first `updated` of this name on another core, if its texts' `sizes` make that worthwhile.

        The caller must be inside `parsing_ahead`.
        """

    def is_updating(self) -> bool:
        """Return whether `updated` would have to wait for another core."""

    def map_on_cores(self, work: Callable[[T], R], items: Sequence[T]) -> list[R]:
        """Return `work` of each item. It may run in forked processes, and must not read files."""

    def parsing_ahead(self, parses: Sequence[Parse]) -> AbstractContextManager[None]:
        """Start these parses on other cores. The block then calls `parsed_file` for each, in this order."""

    def memo(self, key: Hashable, make: Callable[[], T]) -> T:
        """Return `make()`, cached in memory across modules and a watcher's runs.

        The key must cover all that the result depends on. Reads inside `make` are recorded only when it
        runs, so read first and put the digests in the key.
        """

    def progress(self, label: str, done: int, total: int) -> None:
        """Show the progress of long work on a terminal. The last call has `done` equal to `total`."""

    def warn(self, diagnostic: Diagnostic) -> None:
        """Show a warning or a note, once a run."""


class Origin(NamedTuple):
    """Where a generated line came from, for `tplgen blame`."""

    location: Location
    calls: tuple[Call, ...] = ()  # innermost first
    element: str = ""  # in the user's words: "field Age of table Cat (models/zoo.yaml:5)"


class Output(NamedTuple):
    """One generated file."""

    path: str
    text: str  # with LF line ends
    origins: Sequence[Origin | None] = ()  # one for each line; needed only when the host is `tracing`
    location: Location | None = None  # of what named the file, for errors about its path
    editable: bool = False  # the text has regions made with `tplgen.regions.markers`
    once: bool = False  # written only if the file does not exist; after that it belongs to the user
    has_raw_bytes: bool = False  # lone surrogates in the text stand for bytes, as with `surrogateescape`


class Host(Inputs, Protocol):
    """The engine's services to a module while it renders. Nothing takes effect unless `render` returns."""

    tracing: bool

    memory: Json
    """What the module stored here at its last successful render. None if the cache is gone, or if
    anything that all the job's modules share (templates, options, tplgen itself) has changed since."""

    def write(self, output: Output) -> None:
        """Add an output. The empty path is standard output, which only one-off commands have."""

    def depend_on(self, fact: str) -> None:
        """Record a dependency on a part of a file, such as one table; see `Plan.fact`."""

    def epoch_seconds(self) -> int:
        """Return the fixed time that templates see, in seconds since 1970 UTC."""

    def earlier_outputs(self) -> Mapping[str, bool]:
        """Return the outputs of the render that stored `memory`, each with whether it is unchanged."""

    def keep(self, path: str) -> None:
        """Keep an unchanged earlier output without writing it again."""

    def report_part(self, name: str) -> None:
        """Report this part as rendered instead of the whole module, if only some parts were rendered."""

    def collect(self, topic: str, value: Json) -> None:
        """Add a value to the list that `--json` shows under `collected`, job, topic."""

    def run_later(self, command: str, location: Location) -> None:
        """Start a program after the outputs are written. The language has checked `allow_run`."""


class Module(NamedTuple):
    """The unit of rendering: a module is rendered again as a whole when something it read changes."""

    name: str  # unique in its job, and the same from run to run
    targets: Iterable[str] = ()  # the outputs that are known before rendering; rarely read, so it may be lazy


class Plan(Protocol):
    """A loaded job. Rendering one module must not affect the next: any subset may run, in any order."""

    def modules(self) -> Sequence[Module]:
        """Return the job's modules."""

    def render(self, module: str, host: Host) -> None:
        """Render one module, and write its outputs to `host`."""

    def fact(self, fact: str) -> str:
        """Return the current digest of a fact, also if the thing no longer exists. It must be cheap.

        A fact is the name of a part of the models that a module can depend on, such as `table:DOG`.
        """

    def describe(self, fact: str) -> str:
        """Describe a fact in the user's words: "table Dog in models/zoo.yaml"."""


class Language(Protocol):
    """The functions of `tplgen/languages/<name>/language.py`."""

    def plan(self, job: Job, shared: Inputs, models: Inputs) -> Plan:
        """Load a job.

        Every module depends on what is read through `shared`. A change to what is read through `models`
        only loads the job again; each module records the parts it used with `depend_on`.
        """

    def lint(self, job: Job, inputs: Inputs, syntax_only: bool) -> Sequence[Diagnostic]:
        """Return every error and warning in the job's templates and models. The job may lack either.

        With `syntax_only`, each file is taken on its own and no include is followed.
        """


def load_language(name: str) -> Language:
    """Import a language by its name in the configuration."""
    return cast(Language, import_module(f"tplgen.languages.{name}.language"))
