"""The projects and jobs that the open files belong to, seen with the editor's unsaved text."""

import os
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, NoReturn, TypeVar, cast

from tplgen.config import Project, load_project
from tplgen.diagnostics import Call, Diagnostic, Location, TplgenError, error
from tplgen.engine.deps.host import RecordingInputs
from tplgen.engine.deps.overlay import Overlay, files_read
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.paths import file_of
from tplgen.engine.lint import lint_job, listed_files, standalone_jobs
from tplgen.engine.state.parse_cache import ParseCache
from tplgen.engine.state.stat_cache import StatCache
from tplgen.engine.workspace import Session, Workspace
from tplgen.job import Job
from tplgen.languages.clarion.registry import Registry
from tplgen.text import decode

T = TypeVar("T")

ENTIREX_TEMPLATE = "entirex-template"
"""The language ID that tells an EntireX template from a Clarion one, where no job does."""

# A YAML, JSON or SQL file is a model only if a job says so.
_STANDALONE_ENDINGS = (".tpl", ".tpw", ".txa", ".txd", ".dctx", ".idl", ".prg", ".ch")


class Buffer(NamedTuple):
    """A file that is open in the editor."""

    path: str
    language_id: str
    text: str  # with LF line ends


class Permissions(NamedTuple):
    """Which of a project's own code the user lets the server run."""

    functions: bool = False
    formatters: bool = False


class EditorState(NamedTuple):
    buffers: list[Buffer]
    folder: str | None  # the one that the editor has opened
    permissions: Permissions


def file_key(path: str) -> str:
    """Return one spelling for all the paths of a file."""
    return os.path.normcase(os.path.realpath(path))


class EditorDisk(Disk):
    """A read-only disk on which each file with unsaved changes holds the editor's text."""

    def __init__(self, root: str, buffers: dict[str, Buffer]) -> None:
        super().__init__(root)
        self._buffers = buffers  # by `file_key`; `Projects` keeps it current

    def status(self, path: str) -> os.stat_result | None:
        if self._buffer(path) is None:
            return super().status(path)
        now = time.time_ns()  # a stamp this recent is racy, so the stat cache never keeps it
        return os.stat_result((0,) * 10, {"st_mtime_ns": now, "st_ctime_ns": now})

    def read(self, path: str) -> bytes | None:
        buffer = self._buffer(path)
        return buffer.text.encode(errors="replace") if buffer else super().read(path)

    def entries(self, folder: str) -> dict[str, bool]:
        key = file_key(self.absolute(folder))
        inside = (buffer.path for path, buffer in self._buffers.items() if os.path.dirname(path) == key)
        new = {os.path.basename(path): False for path in inside if not os.path.exists(path)}
        return new | super().entries(folder)

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise error("the language server writes no file")

    write = make_folder = rename = remove = _refuse

    def _buffer(self, path: str) -> Buffer | None:
        name = path.rpartition("/")[2].lower()  # compared first, as resolving every path is slow
        if any(key.lower().endswith(name) for key in self._buffers):
            return self._buffers.get(file_key(self.absolute(path)))
        return None


class OpenJob(NamedTuple):
    """A job of a project, or one made for a file that no job reads."""

    job: Job
    disk: Disk
    parses: ParseCache
    workspace: Workspace | None

    def overlay(self) -> Overlay:
        if self.workspace:
            return self.workspace.overlay(self.job, {})
        return Overlay(self.job, self.disk, StatCache(self.disk), {})

    def located(self, diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
        """Return the diagnostics with absolute paths. One that names no file is put at the job."""
        return [
            found._replace(
                location=self._locate(found.location),
                calls=tuple(Call(what, self._locate(at)) for what, at in found.calls),
            )
            for found in diagnostics
        ]

    def _locate(self, location: Location | None) -> Location:
        if location is None or self.disk.status(location.path) is None:
            location = self.job.locate() or Location((self.job.templates + self.job.models)[0])
        return absolute(self.disk, location)


def absolute(disk: Disk, location: Location) -> Location:
    return location._replace(path=os.path.normpath(disk.absolute(location.path)))


class Projects:
    """What a worker keeps between calls: a session for each project, and the results that still hold."""

    def __init__(self) -> None:
        self.buffers: dict[str, Buffer] = {}  # by `file_key`
        self.permissions = Permissions()
        self.workspaces: list[Workspace] = []
        self.configuration_errors: list[Diagnostic] = []
        self.intact_outputs: dict[str, dict[str, str]] = {}  # by file and output: as last seen unedited
        self._unsaved: dict[str, Buffer] = {}  # the buffers that differ from their files
        self._sessions: dict[str, Session] = {}
        self._last_valid: dict[str, Project] = {}
        self._standalone_parses = ParseCache()
        self._results: dict[object, tuple[Overlay, Any]] = {}

    def update(self, state: EditorState) -> None:
        """Take the editor's text, and load the project of each open file and of the editor's folder."""
        self.buffers = {file_key(buffer.path): buffer for buffer in state.buffers}
        self._unsaved.clear()  # in place, as the sessions' disks hold it
        self._unsaved.update({key: buffer for key, buffer in self.buffers.items() if not _is_saved(buffer)})
        self._results = {key: it for key, it in self._results.items() if self._is_in_use(it[0])}
        self.intact_outputs = {path: text for path, text in self.intact_outputs.items() if self.buffer(path)}
        self.permissions = state.permissions
        self.workspaces, self.configuration_errors = [], []
        self._standalone_parses.evict_unused()
        folders = [*(os.path.dirname(buffer.path) for buffer in state.buffers), *filter(None, [state.folder])]
        visited: set[str] = set()
        for folder in folders:
            while file_key(folder) not in visited:
                visited.add(file_key(folder))
                folder = folder if self._load(folder) else os.path.dirname(folder)
        if self.permissions.functions:  # Python is run only as it was saved, never half typed
            for key in [key for key, buffer in self._unsaved.items() if self._is_own_python(buffer.path)]:
                del self._unsaved[key]

    def jobs(self) -> Iterator[OpenJob]:
        for workspace in self.workspaces:
            for job in workspace.project.jobs.values():
                yield OpenJob(job, workspace.disk, workspace.parses, workspace)

    def jobs_of(self, path: str) -> list[OpenJob]:
        """Return the jobs that list a file, else those that include it, else one for the file alone."""
        key = file_key(path)
        jobs = list(self.jobs())
        return (
            [job for job in jobs if key in self.cached(job, _listed)]
            or [job for job in jobs if key in self.cached(job, _included)]
            or self._standalone(path)
        )

    def cached(self, job: OpenJob, compute: Callable[[OpenJob, Overlay], T]) -> T:
        """Return `compute(job, overlay)`, computing it again only if something that it read has changed."""
        key = job.disk.root, job.job.name, compute
        earlier, result = self._results.get(key, (None, None))
        if earlier is None or earlier.job != job.job or earlier.differs_from(job.overlay()):
            overlay = job.overlay()
            result = compute(job, overlay)
            self._results[key] = overlay, result
        return cast(T, result)

    def _is_own_python(self, path: str) -> bool:
        return path.endswith(".py") and not self.owner_of(path)

    def _is_in_use(self, overlay: Overlay) -> bool:
        """Return False for the job of a single file that has been closed."""
        return bool(overlay.job.configuration or self.buffer(overlay.disk.absolute(overlay.job.name)))

    def _load(self, root: str) -> bool:
        """Load the project that is configured in this folder. Return False if there is none."""
        disk = EditorDisk(root, self._unsaved)
        try:
            project = load_project(root, disk.read)
            if project is None:
                return False
            may_run = self.permissions.functions
            jobs = {name: job._replace(run_functions=may_run) for name, job in project.jobs.items()}
            self._last_valid[root] = project._replace(jobs=jobs)
        except TplgenError as failure:  # its templates keep the jobs that they had
            self._report(failure, disk)
        if root in self._last_valid:
            # The caches on disk are not read either: they may have come with the folder.
            session = self._sessions.setdefault(root, Session(disk, use_cached_parses=False, workers=1))
            try:
                self.workspaces.append(session.load(self._last_valid[root]))
            except TplgenError as failure:
                self._report(failure, disk)
        return True

    def _report(self, failure: TplgenError, disk: Disk) -> None:
        self.configuration_errors += (
            found._replace(location=absolute(disk, found.location or Location("tplgen.toml")))
            for found in failure.diagnostics
        )

    def _standalone(self, path: str) -> list[OpenJob]:
        buffer = self.buffer(path)
        if buffer is None or not path.lower().endswith(_STANDALONE_ENDINGS) or self.owner_of(path):
            return []
        folder, name = os.path.split(path)
        (job,) = standalone_jobs([name], "entirex" if buffer.language_id == ENTIREX_TEMPLATE else None)
        disk = EditorDisk(folder, self._unsaved)
        return [OpenJob(job._replace(name=name), disk, self._standalone_parses, None)]

    def buffer(self, path: str) -> Buffer | None:
        return self.buffers.get(file_key(path))

    def owner_of(self, path: str) -> tuple[Workspace, str] | None:
        """Return the project that owns a file, or a block in it, and the file's path there."""
        for workspace in self.workspaces:
            if (relative := workspace.disk.relative(path)) in map(file_of, workspace.ownership.owners):
                return workspace, relative
        return None


def _is_saved(buffer: Buffer) -> bool:
    """Return whether the file has the buffer's text. Opening such a file must not make its job stale."""
    try:
        content = Disk("").read(buffer.path)
        return content is not None and decode(content, buffer.path) == buffer.text
    except TplgenError:
        return False


def registry_of(job: OpenJob, overlay: Overlay) -> Registry:
    """Return a Clarion job's templates, even if they have errors or its models are missing."""
    return Registry(job.job._replace(templates=_templates(overlay)), RecordingInputs(overlay, job.parses))


def _templates(overlay: Overlay) -> tuple[str, ...]:
    try:
        return tuple(path for pattern in overlay.job.templates for path in overlay.matches(pattern))
    except TplgenError:
        return ()


def _listed(job: OpenJob, overlay: Overlay) -> set[str]:
    return {file_key(job.disk.absolute(path)) for path in listed_files(overlay)}


def _included(job: OpenJob, overlay: Overlay) -> set[str]:
    if job.job.language == "clarion":
        registry_of(job, overlay)  # far quicker than linting, and it follows the same includes
    else:
        lint_job(overlay, job.parses)
    return {file_key(job.disk.absolute(path)) for path in files_read(overlay.values)}
