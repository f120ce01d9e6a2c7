"""The watcher: generate, then again whenever something that the last run saw has changed.

    state      what it does                                   next
    idle       compares the last run's recording with the     planning, when they differ; after a disk
               disk after each event                          error, also when a timer runs out
    paused     waits while git changes the work tree          planning; this comes before each planning
    planning   plans a run, and writes nothing                grace, if the project looks half changed or
                                                              git has started
    grace      waits                                          planning: with another grace if more has changed
    applying   writes the plan and shows the report           idle

Invariant: the recording starts before the configuration is read and is compared after the watches are set,
so no edit is missed, whenever it comes.
"""

import contextlib
import gc
import os
import posixpath
import signal
import threading
import time
from collections.abc import Iterator

from tplgen.config import find_project, find_root, load_project
from tplgen.diagnostics import Diagnostic, Location, TplgenError, error, warning
from tplgen.engine.build import build
from tplgen.engine.fs import file_lock
from tplgen.engine.fs.disk import KIT_FOLDER, PACKAGE
from tplgen.engine.fs.recording import RecordingDisk
from tplgen.engine.pipeline.apply import apply
from tplgen.engine.pipeline.options import Options
from tplgen.engine.pipeline.plan import BuildPlan
from tplgen.engine.pipeline.report import report_of
from tplgen.engine.state.local_folder import WATCHER_LOCK
from tplgen.engine.workspace import Session
from tplgen.integrations.watch import git_activity
from tplgen.integrations.watch.events import POLL_SECONDS, Events

GRACE_SECONDS = 1.5
"""How long files must stay as they are before the watcher removes or restores an output."""

_ERROR_GRACE_SECONDS = 0.3  # a half-written file is not worth a message
_SILENT_INDEX_LOCK_SECONDS = 1.0  # an editor's `git status` holds it for a moment
_RETRY_SECONDS = (0.5, 1.0, 2.0, 4.0, 8.0)  # no event says that another program has let a file go


def watch_project(jobs: tuple[str, ...] = (), *, poll: bool = False) -> None:
    """Watch until Ctrl-C or SIGTERM."""
    if jobs:
        find_project().select(list(jobs))
    watcher = Watcher(find_root() or find_project().root, jobs, poll=poll)
    with contextlib.suppress(KeyboardInterrupt), _termination_as_interrupt():
        watcher.run()


class Watcher:
    def __init__(self, root: str, jobs: tuple[str, ...] = (), *, poll: bool = False) -> None:
        self._disk = RecordingDisk(root)
        self._session = Session(self._disk)
        self._console = self._session.console
        self._options = Options(jobs)
        self._events = Events(root, poll=poll, on_fallback=self._say_polling)
        self._watcher_lock = contextlib.ExitStack()  # tells the hook that a watcher is running
        self._last_applied = self._disk.recording
        self._last_shown: list[Diagnostic] | None = None
        self._is_outdated = False  # a file changed while the last run was rendering
        self._retries = 0
        self._folders: set[str] = set()
        self._files: set[str] = set()

    def run(self) -> None:
        with self._watcher_lock, contextlib.closing(self._events):
            self._build(may_wait=False)
            self._update_watches()
            self._console.inform("watching for changes; Ctrl-C stops")
            while True:
                self._wait_for_change(self._seconds_until_retry())
                may_wait = True
                while grace := self._build(may_wait=may_wait):
                    may_wait = self._wait_for_change(grace)

    def _seconds_until_retry(self) -> float:
        """Return how long to stay idle if nothing changes. Each disk error in a row makes it longer."""
        has_failed = any(found.severity == "error" for found in self._last_shown or ())
        self._retries = self._retries + 1 if has_failed and self._disk.recording.met_disk_error else 0
        return _RETRY_SECONDS[: self._retries][-1] if self._retries else float("inf")

    def _wait_for_change(self, seconds: float) -> bool:
        """Wait until something that the last run saw has changed. Return False if the time ran out."""
        deadline = time.monotonic() + seconds
        while True:
            self._update_watches()
            if self._is_outdated or self._disk.recording.has_changed():
                return True
            if time.monotonic() >= deadline:
                return False
            self._events.wait(deadline - time.monotonic())

    def _build(self, *, may_wait: bool) -> float | None:
        """Run once; or change nothing, and return the seconds to wait before trying again."""
        self._wait_for_git()
        index = git_activity.index_stamp(self._disk.root)
        recording = self._disk.start_recording(time.time_ns())
        self._is_outdated, self._folders = False, set()
        try:
            project = load_project(self._disk.root)
            if project is None:
                raise error("the configuration is gone", Location("tplgen.toml"), "put it back")
            with self._session.open(project) as workspace:
                plan = build(workspace, self._options, write=False)
                self._is_outdated = any(result.overlay.is_outdated for result in plan.results.values())
                grace = self._grace_for(plan) if may_wait else None
                if grace or self._git_has_interfered(index):
                    return grace or _ERROR_GRACE_SECONDS
                apply(plan)
        except TplgenError as failure:
            if may_wait:
                return _ERROR_GRACE_SECONDS
            if not (self._retries and self._last_shown == list(failure.diagnostics)):
                self._console.show(failure.diagnostics)
            self._last_shown = list(failure.diagnostics)
            return None
        self._show(plan)
        self._last_applied = recording
        self._session.preload()
        gc.collect()  # the run before this one, now that nobody waits
        return None

    def _show(self, plan: BuildPlan) -> None:
        """Show the report, unless all that happened is that an unrelated file came or went."""
        report = report_of(plan)
        if (
            report.has_changes
            or report.diagnostics != self._last_shown
            or self._last_applied.has_changed_file()
        ):
            report.show(self._console)
        self._last_shown = report.diagnostics

    def _grace_for(self, plan: BuildPlan) -> float | None:
        """Return how long to wait if the project may be half changed.

        Editors move a file away, or empty it, before they write it, and git changes files one by one.
        """
        removes = any(change.after is None for change in plan.changes)
        if removes or self._last_applied.has_lost_file(self._disk.recording):
            return GRACE_SECONDS
        return _ERROR_GRACE_SECONDS if plan.has_errors() or plan.refused else None

    def _wait_for_git(self) -> None:
        start, has_said = time.monotonic(), False
        while operation := git_activity.running_operation(self._disk.root):
            is_long = time.monotonic() - start > _SILENT_INDEX_LOCK_SECONDS
            if not has_said and (is_long or operation != git_activity.INDEX_LOCK):
                self._console.inform(f"waiting for {operation} to finish")
                has_said = True
            time.sleep(POLL_SECONDS / 3)

    def _git_has_interfered(self, index_stamp: str) -> bool:
        """Return whether git is at work, or has changed files since the planning started."""
        if git_activity.running_operation(self._disk.root):
            return True
        return git_activity.index_stamp(self._disk.root) != index_stamp and self._disk.recording.has_changed()

    def _update_watches(self) -> None:
        if not self._folders:
            recording = self._disk.recording
            paths = [path for path in recording.files if not path.startswith((KIT_FOLDER, PACKAGE))]
            self._files = {os.path.normpath(self._disk.absolute(path)) for path in paths}
            self._folders = {folder for folder in recording.folders if not folder.startswith(KIT_FOLDER)}
            self._folders.update(posixpath.dirname(path) or "." for path in paths)
        self._events.watch(self._folders, self._files)
        # Taken anew each time, as `.tplgen/` may have been deleted with the lock in it.
        self._watcher_lock.close()
        if os.path.isdir(self._disk.root):
            self._session.local_folder.create()
            self._session.local_folder.hide_from_git()
        self._watcher_lock.enter_context(file_lock.try_acquire(self._disk.absolute(WATCHER_LOCK)))

    def _say_polling(self, failure: OSError) -> None:
        message = f"the system refuses to report changes ({failure.strerror or failure}), so tplgen polls"
        hint = "on Linux, raise fs.inotify.max_user_watches and fs.inotify.max_user_instances"
        self._console.show([warning(message, hint=hint)])


@contextlib.contextmanager
def _termination_as_interrupt() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    # A shell starts a background job with SIGINT ignored, and Python then leaves it so.
    earlier = {
        number: signal.signal(number, signal.default_int_handler)
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
