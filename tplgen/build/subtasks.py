"""doit's view of a project: one sub-task for each module, and a last one for the lock.

No file is written before every stale module is rendered, so the first stale sub-task to run does the whole
run, and each then reports on its own module. Actions are module-level functions of plain data, which doit
can send to its worker processes.
"""

import os
import threading
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from tplgen.build.cleaning import clean
from tplgen.build.console import Console
from tplgen.build.disk import Disk
from tplgen.build.fingerprints import ONCE
from tplgen.build.forecast import JobState, forecast
from tplgen.build.jobrun import Options
from tplgen.build.lock import Entry
from tplgen.build.paths import LOCK_FILE
from tplgen.build.run import run
from tplgen.build.session import Session, Workspace
from tplgen.build.status import Status
from tplgen.config import find_project
from tplgen.diagnostics import TplgenError

if TYPE_CHECKING:
    from doit.exceptions import TaskFailed

Task = dict[str, Any]

# doit forbids `=` in a name and takes `*` as a wildcard.
_NAME_ESCAPES = str.maketrans({"%": "%25", "=": "%3D", "*": "%2A"})


class Verdict:
    """An `uptodate` check. `doit info` shows it as the reason why the task would run."""

    def __init__(self, reasons: list[str]) -> None:
        self._reasons = reasons

    def __call__(self) -> bool:
        return not self._reasons

    def __repr__(self) -> str:
        return "; ".join(self._reasons)


class Ticket(NamedTuple):
    """Names one creation of the tasks, as a process may run doit more than once."""

    folder: str
    token: bytes


class _Outcome(NamedTuple):
    went_well: bool
    unfinished: frozenset[str]  # jobs and modules; "" stands for all
    errors: list[str]  # emptied when a task has shown them


_sessions: dict[Ticket, Session] = {}
_outcomes: dict[Ticket, _Outcome] = {}
_cleaned: set[Ticket] = set()
_one_thread = threading.Lock()


def create() -> Iterator[Task]:
    """An exception here would break every doit command, so an error becomes a failing task."""
    ticket = Ticket(os.getcwd(), os.urandom(8))
    _sessions.clear()
    try:
        project = find_project()
        session = _sessions[ticket] = Session(Disk(project.root))
        with session.turn(project) as workspace:
            tasks = list(_subtasks(ticket, workspace))
    except TplgenError as failure:
        tasks = [_subtask(ticket, LOCK_FILE, [str(failure)], [])]
    yield from tasks


def _subtasks(ticket: Ticket, workspace: Workspace) -> Iterator[Task]:
    states = forecast(workspace)
    here = Disk(ticket.folder)
    taken: set[str] = set()  # doit rejects a shared target at once; the run says it better

    def as_target(path: str) -> str:
        taken.add(path)
        return path if here.root == workspace.disk.root else here.relative(workspace.disk.absolute(path))

    for state in states:
        if state.errors and not state.modules:
            yield _subtask(ticket, state.job.name, [state.errors[0].message], [])
        for module in state.modules:
            paths = [path for path in module.targets if path not in taken]
            name = f"{state.job.name}:{module.name}"
            task = _subtask(ticket, name, list(map(str, module.reasons)), list(map(as_target, paths)))
            yield task | {"clean": [(clean_outputs, [ticket, paths])]}
    lock_task = _subtask(ticket, LOCK_FILE, _lock_reasons(workspace, states), [])
    yield lock_task | {"clean": [(clean_outputs, [ticket, None])]}


def _subtask(ticket: Ticket, name: str, reasons: list[str], targets: list[str]) -> Task:
    return {
        "name": name.translate(_NAME_ESCAPES),
        "actions": [(generate, [ticket, name])],
        "uptodate": [Verdict(reasons)],
        "targets": targets,
        "verbosity": 2,
        "io": {"capture": False},
    }


def _lock_reasons(workspace: Workspace, states: list[JobState]) -> list[str]:
    if any(state.is_stale for state in states):
        return ["a module is stale"]
    entries = {
        path: Entry(fingerprint, state.job.name, module.name)
        for state in states
        for module in state.modules
        if module.record
        for path, fingerprint in module.record.outputs.items()
        if fingerprint != ONCE
    }
    ownership = workspace.ownership
    if orphans := sorted(ownership.owners.keys() - entries.keys()):
        return [f"{path} is no longer generated" for path in orphans]
    # A run would also save what was learnt here: that edited models left every module fresh.
    if any(state.opened for state in states):
        return ["a model changed, though not for any module"]
    return [] if ownership.lock.says(entries) else [f"{LOCK_FILE} does not match the outputs"]


def generate(ticket: Ticket, name: str) -> "TaskFailed | None":
    from doit.exceptions import TaskFailed

    with _one_thread:
        if ticket not in _outcomes:
            _outcomes[ticket] = _run_everything(ticket)
        went_well, unfinished, errors = _outcomes[ticket]
        if went_well or (name != LOCK_FILE and unfinished.isdisjoint({"", name, name.partition(":")[0]})):
            return None
        return TaskFailed(errors.pop() if errors else "see the errors above")


def _run_everything(ticket: Ticket) -> _Outcome:
    try:
        project = find_project(ticket.folder)
        session = _sessions.get(ticket) or Session(Disk(project.root))
        report = run(session, project, Options(), write=True)
    except TplgenError as failure:
        return _Outcome(False, frozenset({""}), [Console(ticket.folder).describe(failure.diagnostics)])
    console = session.console
    went_well = report.status is Status.FINE
    if went_well:
        console.show(report.diagnostics)
    if report.has_changes or report.rendered or not went_well:
        console.say("\n".join([*report.change_lines(console), report.summary()]))
    return _Outcome(went_well, report.unfinished(), [console.describe(report.diagnostics)])


def clean_outputs(ticket: Ticket, paths: list[str] | None, dryrun: bool) -> None:
    """doit's own cleaning would delete edited files too. `None` means all that tplgen owns."""
    with _one_thread:
        try:
            _clean(ticket, paths, dryrun)
        except TplgenError as failure:
            Console(ticket.folder).show(failure.diagnostics)


def _clean(ticket: Ticket, paths: list[str] | None, dry_run: bool) -> None:
    if ticket in _cleaned:
        return
    project = find_project(ticket.folder)
    with _sessions[ticket].turn(project) as workspace:
        owned = workspace.ownership.owners.keys()
        clean(workspace, owned if paths is None else owned & paths, dry_run=dry_run)
    if paths is None:
        _cleaned.add(ticket)


def watch(poll: bool) -> "TaskFailed | None":
    from doit.exceptions import TaskFailed

    from tplgen.build.watch import watch_project

    try:
        watch_project(poll=poll)
    except TplgenError as failure:
        return TaskFailed(Console().describe(failure.diagnostics))
    return None
