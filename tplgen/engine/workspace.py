"""Opening a project: what a process keeps between runs, and what each run loads under the run lock."""

import contextlib
import os
from collections.abc import Iterator
from typing import NamedTuple

from tplgen.config import Project
from tplgen.diagnostics import Diagnostic, TplgenError, error
from tplgen.engine.console import Console
from tplgen.engine.deps.deps_log import JobRecord, load_records
from tplgen.engine.deps.overlay import Overlay, Pending
from tplgen.engine.fs import file_lock
from tplgen.engine.fs.disk import LOCAL_FOLDER, Disk
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.state.cache import Cache
from tplgen.engine.state.journal import load_journal
from tplgen.engine.state.local_folder import RUN_LOCK, LocalFolder
from tplgen.engine.state.lockfile import parse_lock
from tplgen.engine.state.ownership import Ownership, load_ownership
from tplgen.engine.state.parse_cache import ParseCache
from tplgen.engine.state.stat_cache import StatCache
from tplgen.job import Job

RUNNING_IN = "TPLGEN_RUNNING_IN"
"""Names the project whose run lock we hold, so that a tplgen started by #RUN does not wait for it forever."""


class Workspace(NamedTuple):
    """The project's state at the start of one run. It is valid while the run lock is held."""

    project: Project
    ownership: Ownership
    records: dict[str, JobRecord]  # the dependency log
    disk: Disk
    console: Console
    local_folder: LocalFolder
    cache: Cache
    digests: StatCache
    parses: ParseCache
    version: str
    workers: int | None  # the most processes to use; None means one for each core

    def overlay(self, job: Job, pending: Pending) -> Overlay:
        """Return the file system as `job` sees it.

        Its own outputs and those of deleted jobs are hidden, as in a clean build.
        """
        others = self.project.jobs.keys() - {job.name}
        hidden = {path: None for path, owner in self.ownership.owners.items() if owner.job not in others}
        return Overlay(
            job, self.disk, self.digests, {**hidden, **pending}, self.version, self.ownership.owners
        )


class Session:
    """The caches that one process keeps for a project. A command opens it once, and a watcher many times."""

    def __init__(self, disk: Disk, *, use_cached_parses: bool = True, workers: int | None = None) -> None:
        self.disk = disk
        self.console = Console(disk.root)
        self.local_folder = LocalFolder(disk)
        self._cache = Cache(self.local_folder)
        self._digests = StatCache(disk, self._cache)
        self._parses = ParseCache()
        self._version = ""
        self._use_cached_parses = use_cached_parses
        self._workers = workers
        self._has_reported_damage = False

    @contextlib.contextmanager
    def open(self, project: Project) -> Iterator[Workspace]:
        """Wait for the run lock, and yield the project's current state."""
        if os.environ.get(RUNNING_IN) == self.disk.root:
            message = "tplgen cannot run in a program that its own #RUN started"
            raise error(message, hint="make that a doit task")
        self.local_folder.create()
        with file_lock.acquire(self.disk.absolute(RUN_LOCK), self._report_wait):
            self.local_folder.hide_from_git()
            self.local_folder.remove_temporary_files()
            workspace = self.load(project)
            if self.local_folder.is_damaged and not self._has_reported_damage:
                self._has_reported_damage = True
                self._note(f"the cache in {LOCAL_FOLDER} was damaged, and is being rebuilt")
            yield workspace
            self._digests.save()
            self._parses.save()
            self.local_folder.is_damaged = False

    def load(self, project: Project) -> Workspace:
        """Return the project's current state without taking the run lock, which is enough to read."""
        if not self._version:  # taken once, as a watcher goes on running the code that it started with
            self._digests.load()
            self._version = self._digests.tplgen_version()
            cache = self._cache if self._use_cached_parses else None
            self._parses = ParseCache(cache, self._version, self._workers, self.console.progress)
        self._parses.evict_unused()
        encodings = {name: job.encoding for name, job in project.jobs.items()}
        return Workspace(
            project=project,
            ownership=load_ownership(self.disk, load_journal(self.local_folder), self._digests, encodings),
            records=load_records(self._cache),
            disk=self.disk,
            console=self.console,
            local_folder=self.local_folder,
            cache=self._cache,
            digests=self._digests,
            parses=self._parses,
            version=self._version,
            workers=self._workers,
        )

    def preload(self) -> None:
        """Parse the state files now, so that the next run finds them in memory."""
        with contextlib.suppress(TplgenError):
            parse_lock(Disk(self.disk.root).read(LOCK_FILE))
        load_journal(self.local_folder)
        load_records(self._cache)

    def _report_wait(self) -> None:
        self._note("waiting for another run in this project to finish")

    def _note(self, message: str) -> None:
        self.console.show([Diagnostic(message, severity="note")])
