"""A process's hold on a project: what stays warm between runs, and what each run loads in its turn."""

import contextlib
import copy
import os
from collections.abc import Iterator

from tplgen.config import Project
from tplgen.diagnostics import Diagnostic, error
from tplgen.engine.console import Console
from tplgen.engine.deps.deps_log import load_records
from tplgen.engine.deps.overlay import Pending, View
from tplgen.engine.fs import file_lock as turns
from tplgen.engine.fs.disk import CACHE_FOLDER, Disk
from tplgen.engine.state.cache import Cache
from tplgen.engine.state.ownership import Ownership
from tplgen.engine.state.parse_cache import Parses
from tplgen.engine.state.stat_cache import FileDigests
from tplgen.job import Job

WATCHER_LOCK = f"{CACHE_FOLDER}/watcher"
RUNNING_IN = "TPLGEN_RUNNING_IN"
"""Tells a program that we start which project's turn we hold, so that it does not wait for it for ever."""


class Workspace:
    """The project's state at the start of one run."""

    def __init__(self, project: Project, session: "Session") -> None:
        self.project = project
        self.disk, self.cache, self.digests = session.disk, session.cache, session.digests
        self.console, self.parses, self.version = session.console, session.parses, session.version
        self.workers = session.workers
        encodings = {name: job.encoding for name, job in project.jobs.items()}
        self.ownership = Ownership(self.disk, self.cache, self.digests, encodings)
        self.records = load_records(self.cache)

    def configured(self, project: Project) -> "Workspace":
        """The same state under another configuration."""
        other = copy.copy(self)
        other.project = project
        return other

    def view(self, job: Job, pending: Pending) -> View:
        """A build from nothing would find neither the job's own outputs nor those of a job that is gone."""
        others = self.project.jobs.keys() - {job.name}
        unseen = {path: None for path, owner in self.ownership.owners.items() if owner.job not in others}
        return View(job, self.disk, self.digests, {**unseen, **pending}, self.version)


class Session:
    def __init__(self, disk: Disk, *, use_cached_parses: bool = True, workers: int | None = None) -> None:
        """`workers` is the most processes to use; none means one for each core."""
        self.workers = workers
        self._has_told_of_damage = False
        self.disk = disk
        self.console = Console(disk.root)
        self.cache = Cache(disk)
        self.digests = FileDigests(disk, self.cache)
        # Taken once: a watcher goes on running the code that it started with.
        self.version = self.digests.of_tplgen()
        self.parses = Parses(self.cache if use_cached_parses else None, self.version, workers)

    @contextlib.contextmanager
    def turn(self, project: Project) -> Iterator[Workspace]:
        if os.environ.get(RUNNING_IN) == self.disk.root:
            raise error(
                "tplgen cannot run in a program that its own #RUN started", hint="make that a doit task"
            )
        self.cache.make_folder()
        with turns.turn(self.disk.absolute(f"{CACHE_FOLDER}/turn"), self._say_waiting):
            self.cache.hide_from_git()
            self.cache.drop_leftovers()
            self.parses.age()
            workspace = Workspace(project, self)
            if self.cache.was_garbled and not self._has_told_of_damage:
                self._has_told_of_damage = True
                self._note(f"the cache in {CACHE_FOLDER} was damaged, and is being rebuilt")
            yield workspace
            self.digests.save()
            self.cache.was_garbled = False

    def _say_waiting(self) -> None:
        self._note("waiting for another run in this project to finish")

    def _note(self, message: str) -> None:
        self.console.show([Diagnostic(message, severity="note")])
