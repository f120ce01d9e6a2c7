"""What doit's tasks do.

No file is written before every stale module is rendered, so the first stale sub-task to run does the whole
run, and each then reports on its own module. Actions are plain functions, which doit can send to workers.
"""

import contextlib
import os
import threading
import time
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from tplgen.config import find_project
from tplgen.diagnostics import TplgenError
from tplgen.engine.build import conclude
from tplgen.engine.clean import clean
from tplgen.engine.console import Console
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.fs.recording import WitnessedDisk
from tplgen.engine.pipeline.job_build import Options
from tplgen.engine.pipeline.plan import Proposal
from tplgen.engine.status import Status
from tplgen.engine.workspace import Session, Workspace

if TYPE_CHECKING:
    from doit.exceptions import TaskFailed

_EVERYTHING = ""


class Round:
    """What the sub-tasks of one run of doit share, in one process."""

    def __init__(self, folder: str, started_ns: int) -> None:
        self.folder = folder
        self.one_thread = threading.Lock()
        self.is_clean = False
        self.unshown_errors = ""
        self._started_ns = started_ns

    @staticmethod
    def begin() -> "Round":
        return _round(os.getcwd(), time.time_ns())

    def __reduce__(self) -> tuple[Any, ...]:
        """The tasks that doit sends to one worker process all get one round there."""
        return _round, (self.folder, self._started_ns)

    @contextlib.contextmanager
    def turn(self) -> Iterator[Workspace]:
        project = find_project(self.folder)
        with self._session.turn(project) as workspace:
            yield workspace

    @cached_property
    def was_overtaken(self) -> bool:
        """Whether a task changed an input between the creation of ours and the first question to one."""
        return self._disk.has_changed()

    @cached_property
    def unfinished(self) -> set[str]:
        """Generates. Gives the names of the jobs and sub-tasks that did not get through."""
        console = Console(self.folder)
        try:
            with self.turn() as workspace:
                console = workspace.console
                report = conclude(Proposal(workspace, Options()), write=True)
        except TplgenError as failure:
            self.unshown_errors = console.describe(failure.diagnostics)
            return {_EVERYTHING}
        went_well = report.status is Status.FINE
        if went_well:
            console.show(report.diagnostics)
        if report.has_changes or report.rendered or not went_well:
            console.say("\n".join([*report.change_lines(console), report.summary()]))
        self.unshown_errors = console.describe(report.diagnostics)
        return set() if went_well else {LOCK_FILE, *report.unfinished(everything=_EVERYTHING)}

    @cached_property
    def _disk(self) -> WitnessedDisk:
        return WitnessedDisk(find_project(self.folder).root, self._started_ns)

    @cached_property
    def _session(self) -> Session:
        return Session(self._disk)


@lru_cache(maxsize=1)
def _round(folder: str, started_ns: int) -> Round:
    return Round(folder, started_ns)


def generate(this_round: Round, name: str) -> "TaskFailed | None":
    from doit.exceptions import TaskFailed

    with this_round.one_thread:
        if this_round.unfinished.isdisjoint({_EVERYTHING, name, name.partition(":")[0]}):
            return None
        errors, this_round.unshown_errors = this_round.unshown_errors, ""
        return TaskFailed(errors or "see the errors above")


def clean_outputs(this_round: Round, paths: list[str] | None, dryrun: bool) -> None:
    """doit's own cleaning would delete edited files too. `None` means all that tplgen owns."""
    if this_round.is_clean:
        return
    this_round.is_clean = paths is None
    try:
        with this_round.turn() as workspace:
            owned = workspace.ownership.owners.keys()
            clean(workspace, owned if paths is None else owned & paths, dry_run=dryrun)
    except TplgenError as failure:
        Console(this_round.folder).show(failure.diagnostics)


def watch(poll: bool) -> "TaskFailed | None":
    from doit.exceptions import TaskFailed

    from tplgen.integrations.watch.watcher import watch_project

    try:
        watch_project(poll=poll)
    except TplgenError as failure:
        return TaskFailed(Console().describe(failure.diagnostics))
    return None
