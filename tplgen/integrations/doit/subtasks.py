"""doit's view of a project: one sub-task for each module, and a last one for the lock."""

import contextlib
import inspect
from collections.abc import Iterator
from typing import Any

from tplgen.diagnostics import TplgenError
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.pipeline.job_states import JobState, job_states
from tplgen.engine.state.fingerprint import ONCE
from tplgen.engine.state.lockfile import Entry, parse_lock
from tplgen.engine.workspace import Workspace
from tplgen.integrations.doit import actions
from tplgen.integrations.doit.actions import DoitRun

Task = dict[str, Any]

# doit forbids `=` in a name and takes `*` as a wildcard.
_NAME_ESCAPES = str.maketrans({"%": "%25", "=": "%3D", "*": "%2A"})


class UpToDateCheck:
    """An `uptodate` check. `doit info` shows it as the reason why the task would run."""

    __signature__ = inspect.Signature()  # doit asks for each task's, and working it out is slow

    def __init__(self, run: DoitRun, reasons: list[str]) -> None:
        self._run = run
        self._reasons = reasons

    def __call__(self) -> bool:
        return not self._reasons and not self._run.has_changed_input()

    def __repr__(self) -> str:
        return "; ".join(self._reasons) or "an input changed while doit was running"


def create() -> list[Task]:
    """Return the sub-tasks. An error becomes a failing task, as an exception would stop all of doit."""
    run = actions.start_run()
    try:
        with run.open() as workspace:
            return list(_subtasks(run, workspace))
    except TplgenError as failure:
        return [_subtask(run, LOCK_FILE, [str(failure)], _locked_paths(run.folder), None)]


def _subtasks(run: DoitRun, workspace: Workspace) -> Iterator[Task]:
    states = job_states(workspace)
    here = Disk(run.folder)
    taken: set[str] = set()  # doit rejects a shared target at once; the run reports it better
    for state in states:
        if state.errors and not state.modules:
            yield _subtask(run, state.job.name, [state.errors[0].message], [], [])
        for module in state.modules:
            targets = paths = [path for path in module.targets if path not in taken]
            taken.update(paths)
            if here.root != workspace.disk.root:
                targets = [here.relative(workspace.disk.absolute(path)) for path in paths]
            reasons = list(map(str, module.reasons))
            yield _subtask(run, f"{state.job.name}:{module.name}", reasons, targets, paths)
    yield _subtask(run, LOCK_FILE, _lock_reasons(workspace, states), [], None)


def _subtask(
    run: DoitRun, name: str, reasons: list[str], targets: list[str], cleans: list[str] | None
) -> Task:
    return {
        "name": name.translate(_NAME_ESCAPES),
        "actions": [(actions.generate, [run, name])],
        "clean": [(actions.clean_outputs, [run, cleans])],
        "uptodate": [UpToDateCheck(run, reasons)],
        "targets": targets,
        "verbosity": 2,
        "io": {"capture": False},
    }


def _locked_paths(folder: str) -> list[str]:
    """Return the lock's paths. As targets, they fail their dependants if the configuration is broken."""
    with contextlib.suppress(TplgenError):
        return list(parse_lock(Disk(folder).read(LOCK_FILE)).entries)
    return []


def _lock_reasons(workspace: Workspace, states: list[JobState]) -> list[str]:
    if any(state.is_dirty() for state in states):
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
    # A run would also save what was learnt here: that edited models left every module up to date.
    if any(state.loaded for state in states):
        return ["a model changed, though not for any module"]
    return [] if ownership.lock.matches(entries) else [f"{LOCK_FILE} does not match the outputs"]
