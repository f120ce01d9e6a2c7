"""What doit's tasks do.

No file is written before every dirty module is rendered, so the first dirty sub-task does the whole run,
and each then reports on its own module. Actions are plain functions, which doit can send to workers.
"""

import contextlib
import os
import threading
import time
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from tplgen.config import find_project
from tplgen.diagnostics import TplgenError
from tplgen.engine.build import build
from tplgen.engine.clean import clean
from tplgen.engine.console import Console, escape_unencodable_output
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.fs.recording import Recording, RecordingDisk
from tplgen.engine.pipeline.options import Options
from tplgen.engine.pipeline.report import report_of
from tplgen.engine.status import Status
from tplgen.engine.workspace import Session, Workspace

if TYPE_CHECKING:
    from doit.exceptions import TaskFailed

_EVERYTHING = ""


class DoitRun:
    """What the sub-tasks of one run of doit share, in one process."""

    def __init__(self, folder: str, started_ns: int) -> None:
        self.folder = folder
        self.thread_lock = threading.Lock()
        self.has_cleaned_all = False
        self.unshown_errors = ""
        self._started_ns = started_ns
        self._session: Session | None = None
        self._recording = Recording(Disk(folder), started_ns)
        self._has_changed_input: bool | None = None
        self._unfinished: set[str] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """The tasks that doit sends to one worker process share one instance there."""
        return _shared_run, (self.folder, self._started_ns)

    @contextlib.contextmanager
    def open(self) -> Iterator[Workspace]:
        project = find_project(self.folder)
        if self._session is None:
            disk = RecordingDisk(project.root)
            self._recording = disk.start_recording(self._started_ns)
            self._session = Session(disk)
        with self._session.open(project) as workspace:
            yield workspace

    def has_changed_input(self) -> bool:
        """Return whether another task changed an input after ours were made; checked only once."""
        if self._has_changed_input is None:
            self._has_changed_input = self._recording.has_changed()
        return self._has_changed_input

    def generate_once(self) -> set[str]:
        """Generate, unless that is done. Return the names of the jobs and sub-tasks that did not finish."""
        if self._unfinished is None:
            self._unfinished = self._generate()
        return self._unfinished

    def _generate(self) -> set[str]:
        console = Console(self.folder)
        try:
            with self.open() as workspace:
                console = workspace.console
                report = report_of(build(workspace, Options(), write=True))
        except TplgenError as failure:
            self.unshown_errors = console.describe(failure.diagnostics)
            return {_EVERYTHING}
        succeeded = report.status is Status.FINE
        if succeeded:
            console.show(report.diagnostics)
        if report.has_changes or report.rendered or not succeeded:
            console.say("\n".join([*report.change_lines(console), report.summary()]))
        self.unshown_errors = console.describe(report.diagnostics)
        if report.plan.has_fatal_error:
            return {_EVERYTHING}
        return set() if succeeded else {LOCK_FILE, *report.unfinished()}


def start_run() -> DoitRun:
    return _shared_run(os.getcwd(), time.time_ns())


@lru_cache(maxsize=1)
def _shared_run(folder: str, started_ns: int) -> DoitRun:
    escape_unencodable_output()  # once in each process; doit prints the names of our modules too
    return DoitRun(folder, started_ns)


def generate(run: DoitRun, name: str) -> "TaskFailed | None":
    from doit.exceptions import TaskFailed

    with run.thread_lock:
        if run.generate_once().isdisjoint({_EVERYTHING, name, name.partition(":")[0]}):
            return None
        errors, run.unshown_errors = run.unshown_errors, ""
        return TaskFailed(errors or "see the errors above")


def clean_outputs(run: DoitRun, paths: list[str] | None, dryrun: bool) -> None:
    """Remove these outputs, or with `None` all. doit's own cleaning would delete edited files too."""
    if run.has_cleaned_all:
        return
    run.has_cleaned_all = paths is None
    try:
        with run.open() as workspace:
            owned = workspace.ownership.owners.keys()
            clean(workspace, owned if paths is None else owned & paths, dry_run=dryrun)
    except TplgenError as failure:
        Console(run.folder).show(failure.diagnostics)


def watch(poll: bool) -> "TaskFailed | None":
    from doit.exceptions import TaskFailed

    from tplgen.integrations.watch.watcher import watch_project

    escape_unencodable_output()
    try:
        watch_project(poll=poll)
    except TplgenError as failure:
        return TaskFailed(Console().describe(failure.diagnostics))
    return None
