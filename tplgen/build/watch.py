"""The watcher: generate, then again whenever something that the last run saw has changed."""

import contextlib
import os
import signal
import threading
import time
from collections.abc import Iterator

from tplgen.build import stash, turns
from tplgen.build.baseline import Baseline
from tplgen.build.disk import Disk
from tplgen.build.events import POLL_SECONDS, Hints
from tplgen.build.jobrun import Options
from tplgen.build.proposal import Proposal
from tplgen.build.run import conclude
from tplgen.build.session import WATCHER_LOCK, Session
from tplgen.config import find_project, find_root, load_project
from tplgen.diagnostics import Location, TplgenError, error, warning

GRACE_SECONDS = 1.5
"""How long inputs must stay as they are before their loss, or a removal, is believed."""

_ERROR_GRACE_SECONDS = 0.3  # a half-written file is not worth a message


def watch_project(jobs: tuple[str, ...] = (), *, poll: bool = False) -> None:
    """Runs until Ctrl-C or SIGTERM."""
    watcher = Watcher(find_root() or find_project().root, jobs, poll=poll)
    with contextlib.suppress(KeyboardInterrupt), _termination_as_interrupt():
        watcher.run()


class Watcher:
    def __init__(self, root: str, jobs: tuple[str, ...] = (), *, poll: bool = False) -> None:
        self._session = Session(Disk(root))
        self._console = self._session.console
        self._options = Options(jobs)
        self._hints = Hints(root, poll=poll, on_fallback=self._say_polling)
        self._baseline = Baseline(self._session)
        self._settled = self._baseline  # of the last run that was carried out

    def run(self) -> None:
        self._session.cache.make_folder()
        watcher_lock = turns.attempt(self._session.disk.absolute(WATCHER_LOCK))
        with watcher_lock, contextlib.closing(self._hints):
            self._build(is_patient=False)
            self._aim()
            self._console.say("watching for changes; Ctrl-C stops")
            while True:
                if not self._baseline.has_changed():
                    self._wait_for_change()
                self._catch_up()

    def _wait_for_change(self, seconds: float = float("inf")) -> bool:
        """Whether a change came in time."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            self._hints.wait(deadline - time.monotonic())
            if self._baseline.has_changed():
                return True
            self._aim()
        return False

    def _catch_up(self) -> None:
        grace = self._build(is_patient=True)
        self._aim()
        while grace:
            grace = self._build(is_patient=self._wait_for_change(grace))
            self._aim()

    def _build(self, *, is_patient: bool) -> float:
        """Run once. If it is patient and the result looks like a passing state, only say how long to wait."""
        while stash.active_patch(self._session.disk.root):
            time.sleep(POLL_SECONDS / 3)  # the work tree is not the user's until pre-commit puts it back
        baseline = self._baseline = Baseline(self._session)
        try:
            project = load_project(self._session.disk.root)
            if project is None:
                raise error("the configuration is gone", Location("tplgen.toml"), "put it back")
            with self._session.turn(project) as workspace:
                proposal = Proposal(workspace, self._options)
                grace = self._grace_for(proposal) if is_patient else 0.0
                if grace or stash.active_patch(project.root):
                    baseline.take_in(proposal, carried_out=False)
                    return grace or _ERROR_GRACE_SECONDS
                report = conclude(proposal, write=True)
                baseline.take_in(proposal, carried_out=True)
        except TplgenError as failure:
            if is_patient:
                return _ERROR_GRACE_SECONDS
            self._console.show(failure.diagnostics)
            return 0.0
        self._settled = baseline
        report.show(self._console)
        return 0.0

    def _grace_for(self, proposal: Proposal) -> float:
        """Editors move a file away, or empty it, before they write it; git changes files one by one."""
        if self._settled.lost_an_input() or any(change.after is None for change in proposal.changes):
            return GRACE_SECONDS
        is_doubtful = proposal.has_errors or proposal.refused or self._git_is_writing()
        return _ERROR_GRACE_SECONDS if is_doubtful else 0.0

    def _git_is_writing(self) -> bool:
        folder = self._session.disk.root
        while not os.path.isdir(os.path.join(folder, ".git")) and folder != os.path.dirname(folder):
            folder = os.path.dirname(folder)
        return os.path.exists(os.path.join(folder, ".git", "index.lock"))

    def _aim(self) -> None:
        self._hints.aim(self._baseline.folders, self._baseline.files)

    def _say_polling(self, fault: OSError) -> None:
        message = f"the system refuses to report changes ({fault.strerror or fault}), so tplgen polls"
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
