"""The watcher: generate, then again whenever something that the last run saw has changed."""

import contextlib
import os
import signal
import threading
import time
from collections.abc import Iterator

from tplgen.config import find_project, find_root, load_project
from tplgen.diagnostics import Location, TplgenError, error, warning
from tplgen.engine.build import conclude
from tplgen.engine.fs import file_lock as turns
from tplgen.engine.fs.disk import Disk
from tplgen.engine.pipeline.job_build import Options
from tplgen.engine.pipeline.plan import Proposal
from tplgen.engine.workspace import WATCHER_LOCK, Session
from tplgen.integrations.hook import stash
from tplgen.integrations.watch.baseline import Baseline
from tplgen.integrations.watch.events import POLL_SECONDS, Hints

GRACE_SECONDS = 1.5
"""How long inputs must stay as they are before their loss, or a removal, is believed."""

_ERROR_GRACE_SECONDS = 0.3  # a half-written file is not worth a message


def watch_project(jobs: tuple[str, ...] = (), *, poll: bool = False) -> None:
    """Runs until Ctrl-C or SIGTERM."""
    if jobs:
        find_project().select(list(jobs))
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
        self._sign = contextlib.ExitStack()  # holds the lock that tells the hook of us
        self._settled = self._baseline  # of the last run that was carried out

    def run(self) -> None:
        with self._sign, contextlib.closing(self._hints):
            self._build(may_wait=False)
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
        """A state that looks like a passing one is acted on once it has lasted through its grace."""
        may_wait = True
        while grace := self._build(may_wait=may_wait):
            self._aim()
            may_wait = self._wait_for_change(grace)  # a further change starts a new grace
        self._aim()

    def _build(self, *, may_wait: bool) -> float | None:
        """Run once; or change nothing, and give the seconds to wait before trying again."""
        while stash.active_patch(self._session.disk.root):
            time.sleep(POLL_SECONDS / 3)  # the work tree is not the user's until pre-commit puts it back
        baseline = self._baseline = Baseline(self._session)
        try:
            project = load_project(self._session.disk.root)
            if project is None:
                raise error("the configuration is gone", Location("tplgen.toml"), "put it back")
            with self._session.turn(project) as workspace:
                proposal = Proposal(workspace, self._options)
                grace = self._grace_for(proposal) if may_wait else None
                if grace or stash.active_patch(project.root):
                    baseline.take_in(proposal)
                    return grace or _ERROR_GRACE_SECONDS
                report = conclude(proposal, write=True)
                baseline.take_in(proposal)
        except TplgenError as failure:
            if may_wait:
                return _ERROR_GRACE_SECONDS
            self._console.show(failure.diagnostics)
            return None
        self._settled = baseline
        report.show(self._console)
        return None

    def _grace_for(self, proposal: Proposal) -> float | None:
        """Editors move a file away, or empty it, before they write it; git changes files one by one."""
        removes = any(change.after is None for change in proposal.changes)
        restores = any(
            change.before is None and self._settled.had(change.path) for change in proposal.changes
        )
        if removes or restores or self._settled.lost_an_input():
            return GRACE_SECONDS
        is_doubtful = proposal.has_errors or proposal.refused or self._git_is_writing()
        return _ERROR_GRACE_SECONDS if is_doubtful else None

    def _git_is_writing(self) -> bool:
        folder = self._session.disk.root
        while not os.path.isdir(os.path.join(folder, ".git")) and folder != os.path.dirname(folder):
            folder = os.path.dirname(folder)
        return os.path.exists(os.path.join(folder, ".git", "index.lock"))

    def _aim(self) -> None:
        self._hints.aim(self._baseline.folders, self._baseline.files)
        # Taken anew each time, as the cache may have been deleted with the lock in it.
        self._sign.close()
        if self._session.disk.exists("."):
            self._session.cache.make_folder()
            self._session.cache.hide_from_git()
        self._sign.enter_context(turns.attempt(self._session.disk.absolute(WATCHER_LOCK)))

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
