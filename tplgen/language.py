"""The interface between the build and a template language.

A language lists a job's modules and renders one of them. It never touches the disk: every read and
write goes through the objects below, which record them. Paths use `/`. Those of inputs are relative
to the project (a shipped kit's start with `kit:/`), and those of outputs to the job's `out_dir`.
Mistakes are raised as `TplgenError`; the build gives a location to one that comes without.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import AbstractContextManager
from importlib import import_module
from typing import Any, NamedTuple, Protocol, TypeVar, cast

from tplgen.diagnostics import Call, Diagnostic, Location
from tplgen.job import Job
from tplgen.text import Source

LANGUAGES = ("clarion", "entirex", "xbase")

Json = Any
T = TypeVar("T")


class Parse(NamedTuple):
    """The arguments of `Inputs.parsed`."""

    source: Source
    kind: str
    parse: Callable[[Source], Json]


class Inputs(Protocol):
    """Recorded access to the project's files. The job's own earlier outputs are not among them."""

    def read(self, path: str) -> Source:
        """Raises an error without location if the file is missing, too large or outside the project."""

    def find(self, name: str, folders: Sequence[str] = (".",)) -> str | None:
        """The path of the first file called `name` in `folders`, in any letter case and with either slash.

        Finding nothing is a read too. A path that leaves the project is not found.
        """

    def list_files(self, folder: str) -> Sequence[str]:
        """The paths of the files directly in `folder`, sorted; none if there is no such folder."""

    def parsed(self, source: Source, kind: str, parse: Callable[[Source], Json]) -> Json:
        """`parse(source)`, cached on disk and in memory by `kind` and the source's path and content.

        The result is JSON data (a tuple may come back as a list), shared, and never to be changed.
        """

    def parsing_ahead(self, parses: Sequence[Parse]) -> AbstractContextManager[None]:
        """Announce the calls of `parsed` that the block will make, in order, so that other cores can help."""

    def memo(self, key: Hashable, make: Callable[[], T]) -> T:
        """`make()`, kept in memory across modules and a watcher's runs. The key names all it depends on.

        Reads inside `make` are recorded only when it runs, so read first and put the digests in the key.
        """

    def warn(self, diagnostic: Diagnostic) -> None:
        """Show a warning or a note, once a run."""


class Origin(NamedTuple):
    """Where a generated line came from, for `tplgen blame`."""

    location: Location
    calls: tuple[Call, ...] = ()  # innermost first
    element: str = ""  # in the user's words: "field Age of table Cat (models/zoo.yaml:5)"


class Output(NamedTuple):
    path: str
    text: str  # with LF line ends
    origins: Sequence[Origin | None] = ()  # one for each line; needed only when the host is `tracing`
    location: Location | None = None  # of what named the file, for errors about its path
    editable: bool = False  # the text has regions made with `tplgen.regions.markers`
    once: bool = False  # written only where there is no such file, and then the user's


class Host(Inputs, Protocol):
    """What one module is rendered through. Nothing takes effect unless `render` returns."""

    tracing: bool

    memory: Json
    """What the module stored here at its last successful render; None if that is forgotten, or if
    anything that all the job's modules share (templates, options, tplgen itself) has changed since."""

    def write(self, output: Output) -> None:
        """Yield an output. The empty path is standard output, which only one-off commands have."""

    def depend_on(self, fact: str) -> None:
        """Record a read of something finer than a file; see `Plan.fact`."""

    def epoch_seconds(self) -> int:
        """The fixed clock, in UTC."""

    def earlier_outputs(self) -> Mapping[str, bool]:
        """The outputs of the render that left `memory`, and whether each is still as it was written."""

    def keep(self, path: str) -> None:
        """Go on owning an intact earlier output without yielding it again."""

    def report_part(self, name: str) -> None:
        """For a module that renders only some of its parts: list this part as rendered, in its place."""

    def collect(self, topic: str, value: Json) -> None:
        """Add a value to the list that `--json` shows under `collected`, job, topic."""

    def run_later(self, command: str, location: Location) -> None:
        """Start a program after the outputs are written. The language has checked `allow_run`."""


class Module(NamedTuple):
    name: str  # unique in its job, and the same from run to run
    targets: tuple[str, ...] = ()  # the outputs that are known before rendering


class Plan(Protocol):
    """A job, opened. Rendering one module must not affect the next: any subset may run, in any order."""

    def modules(self) -> Sequence[Module]: ...

    def render(self, module: str, host: Host) -> None: ...

    def fact(self, fact: str) -> str:
        """A digest of a fact as it is now (`table:DOG`), also when the thing is gone. It must be cheap."""

    def describe(self, fact: str) -> str:
        """A fact in the user's words: "table Dog in models/zoo.yaml"."""


class Language(Protocol):
    """The functions of `tplgen/languages/<name>/language.py`."""

    def plan(self, job: Job, shared: Inputs, models: Inputs) -> Plan:
        """Open a job. What is read through `shared` is a read of every module. What is read through
        `models` only makes the job be opened again; its modules say what they used with `depend_on`."""

    def lint(self, job: Job, inputs: Inputs, syntax_only: bool) -> Sequence[Diagnostic]:
        """Every mistake in the job's templates and models, either of which may be missing.

        With `syntax_only`, each file is taken on its own and no include is followed.
        """


def load_language(name: str) -> Language:
    return cast(Language, import_module(f"tplgen.languages.{name}.language"))
