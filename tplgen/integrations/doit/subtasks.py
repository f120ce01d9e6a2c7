"""doit's view of a project: one sub-task for each module, and a last one for the lock."""

import contextlib
import inspect
from collections.abc import Iterator
from typing import Any

from tplgen.diagnostics import TplgenError
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.pipeline.survey import JobState, forecast
from tplgen.engine.state.fingerprint import ONCE
from tplgen.engine.state.lockfile import Entry, Lock
from tplgen.engine.workspace import Workspace
from tplgen.integrations.doit import actions
from tplgen.integrations.doit.actions import Round

Task = dict[str, Any]

# doit forbids `=` in a name and takes `*` as a wildcard.
_NAME_ESCAPES = str.maketrans({"%": "%25", "=": "%3D", "*": "%2A"})


class Verdict:
    """An `uptodate` check. `doit info` shows it as the reason why the task would run."""

    __signature__ = inspect.Signature()  # doit asks for each task's, and working it out is slow

    def __init__(self, this_round: Round, reasons: list[str]) -> None:
        self._round = this_round
        self._reasons = reasons

    def __call__(self) -> bool:
        return not self._reasons and not self._round.was_overtaken

    def __repr__(self) -> str:
        return "; ".join(self._reasons) or "an input changed while doit was running"


def create() -> list[Task]:
    """An exception here would break every doit command, so an error becomes a failing task."""
    this_round = Round.begin()
    try:
        with this_round.turn() as workspace:
            return list(_subtasks(this_round, workspace))
    except TplgenError as failure:
        return [_subtask(this_round, LOCK_FILE, [str(failure)], _locked_paths(this_round.folder), None)]


def _subtasks(this_round: Round, workspace: Workspace) -> Iterator[Task]:
    states = forecast(workspace)
    here = Disk(this_round.folder)
    taken: set[str] = set()  # doit rejects a shared target at once; the run says it better
    for state in states:
        if state.errors and not state.modules:
            yield _subtask(this_round, state.job.name, [state.errors[0].message], [], [])
        for module in state.modules:
            targets = paths = [path for path in module.targets if path not in taken]
            taken.update(paths)
            if here.root != workspace.disk.root:
                targets = [here.relative(workspace.disk.absolute(path)) for path in paths]
            reasons = list(map(str, module.reasons))
            yield _subtask(this_round, f"{state.job.name}:{module.name}", reasons, targets, paths)
    yield _subtask(this_round, LOCK_FILE, _lock_reasons(workspace, states), [], None)


def _subtask(
    this_round: Round, name: str, reasons: list[str], targets: list[str], cleans: list[str] | None
) -> Task:
    return {
        "name": name.translate(_NAME_ESCAPES),
        "actions": [(actions.generate, [this_round, name])],
        "clean": [(actions.clean_outputs, [this_round, cleans])],
        "uptodate": [Verdict(this_round, reasons)],
        "targets": targets,
        "verbosity": 2,
        "io": {"capture": False},
    }


def _locked_paths(folder: str) -> list[str]:
    """With no configuration to go by, these targets still make the outputs' dependants fail."""
    with contextlib.suppress(TplgenError):
        return list(Lock(Disk(folder).read(LOCK_FILE)).entries)
    return []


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
