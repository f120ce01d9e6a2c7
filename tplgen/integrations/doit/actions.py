"""What doit's tasks do.

No file is written before every dirty module is rendered, so the first dirty sub-task does the whole run,
and each then reports on its own module. That run covers all jobs if the group of sub-tasks was selected, and
otherwise the sub-task's own job. Actions are plain functions, which doit can send to workers.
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
from tplgen.engine.console import Console, escape_unencodable_output
from tplgen.engine.fs.disk import KIT_FOLDER, Disk
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.fs.recording import Recording, RecordingDisk
from tplgen.engine.pipeline.job_states import JobState, job_states
from tplgen.engine.workspace import Session, Workspace
from tplgen.integrations.doit.inputs import input_files, may_print_inputs

if TYPE_CHECKING:
    from doit.exceptions import TaskFailed

BUILDS_ALL_JOBS = "tplgen_builds_all_jobs"
"""An attribute of a doit task. doit sends a task's attributes to the worker that runs it."""

_EVERYTHING = ""


class DoitRun:
    """What the sub-tasks of one run of doit share, in one process."""

    def __init__(self, folder: str, started_ns: int) -> None:
        self.folder = folder
        self.thread_lock = threading.Lock()
        self.is_group_selected = False  # known only in doit's main process
        self.may_print_inputs = may_print_inputs()
        self.has_cleaned_all = False
        self.unshown_errors = ""
        self._started_ns = started_ns
        self._session: Session | None = None
        self._recording = Recording(Disk(folder), started_ns)
        self._has_changed_input: bool | None = None
        self._unfinished: dict[str, set[str]] = {}  # by the job that was built
        self._loaded_states: dict[str, JobState] = {}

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

    def inputs(self, job: str, module: str | None) -> list[str]:
        """Return the files that a module reads, or the whole job, as doit would name them."""
        with contextlib.suppress(TplgenError):
            if not self._loaded_states:
                with self.open() as workspace:
                    states = job_states(workspace, always_load=True)
                    self._loaded_states = {state.job.name: state for state in states}
        state = self._loaded_states.get(job)
        if not (state and state.loaded):
            return []
        disk, here = state.loaded.overlay.disk, Disk(self.folder)
        paths = input_files(state, module)
        return sorted(it if it.startswith(KIT_FOLDER) else here.relative(disk.absolute(it)) for it in paths)

    def generate_once(self, job: str) -> set[str]:
        """Generate a job or all, unless that is done. Return the jobs and sub-tasks that did not finish."""
        job = _EVERYTHING if _EVERYTHING in self._unfinished else job
        if job not in self._unfinished:
            self._unfinished[job] = self._generate(job)
        return self._unfinished[job]

    def _generate(self, job: str) -> set[str]:
        from tplgen.engine.build import build
        from tplgen.engine.pipeline.options import Options
        from tplgen.engine.pipeline.report import report_of
        from tplgen.engine.status import Status
        from tplgen.integrations.doit.one_job import build_job

        console = Console(self.folder)
        try:
            with self.open() as workspace:
                console = workspace.console
                report = report_of(
                    build_job(workspace, job) if job else build(workspace, Options(), write=True)
                )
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
        return set() if succeeded else {LOCK_FILE, f"{job}:", *report.unfinished()}


def start_run() -> DoitRun:
    return _shared_run(os.getcwd(), time.time_ns())


@lru_cache(maxsize=1)
def _shared_run(folder: str, started_ns: int) -> DoitRun:
    escape_unencodable_output()  # once in each process; doit prints the names of our modules too
    return DoitRun(folder, started_ns)


def generate(run: DoitRun, job: str, name: str, task: Any) -> "TaskFailed | None":
    """Run a sub-task. `job` is empty for the lock's, and `name` is `JOB:` for that of a whole job."""
    from doit.exceptions import TaskFailed

    with run.thread_lock:
        unfinished = run.generate_once(_EVERYTHING if getattr(task, BUILDS_ALL_JOBS, False) else job)
        if unfinished.isdisjoint({_EVERYTHING, name, job}):
            return None
        errors, run.unshown_errors = run.unshown_errors, ""
        return TaskFailed(errors or "see the errors above")


def clean_outputs(run: DoitRun, paths: list[str] | None, dryrun: bool) -> None:
    """Remove these outputs, or with `None` all. doit's own cleaning would delete edited files too."""
    from tplgen.engine.clean import clean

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
