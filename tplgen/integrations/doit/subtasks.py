"""doit's view of a project: one sub-task for each module and each job, and a last one for the lock."""

import contextlib
import inspect
from collections.abc import Iterator
from functools import partial
from typing import Any

from tplgen.diagnostics import TplgenError
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.paths import LOCK_FILE, file_of
from tplgen.engine.garbage import NEVER, collecting_after
from tplgen.engine.pipeline.job_states import JobState, job_states
from tplgen.engine.state.fingerprint import ONCE
from tplgen.engine.state.lockfile import Entry, parse_lock
from tplgen.engine.workspace import Workspace
from tplgen.integrations.doit import actions
from tplgen.integrations.doit.actions import BUILDS_ALL_JOBS, DoitRun
from tplgen.integrations.doit.inputs import ShownInputs

Task = dict[str, Any]

# doit forbids `=` in a name and takes `*` as a wildcard.
_NAME_ESCAPES = str.maketrans({"%": "%25", "=": "%3D", "*": "%2A"})
_MARKER = "_tplgen"  # doit does not show a task whose name starts with `_`


class UpToDateCheck:
    """An `uptodate` check. `doit info` shows it as the reason why the task would run."""

    __signature__ = inspect.Signature()  # doit asks for each task's, and working it out is slow

    def __init__(self, run: DoitRun, reasons: list[str], job: str = "", module: str | None = None) -> None:
        self._run = run
        self._reasons = reasons
        self._job = job
        self._module = module
        self._task: Any = None

    def configure_task(self, task: Any) -> None:
        """doit calls this when it makes the task."""
        self._task = task
        if self._job and self._run.may_print_inputs:
            inputs = ShownInputs(partial(self._run.inputs, self._job, self._module))
            inputs.update(task.file_dep)
            task.file_dep = inputs

    def __call__(self) -> bool:
        if not self._reasons and not self._run.has_changed_input():
            return True
        setattr(self._task, BUILDS_ALL_JOBS, self._run.is_group_selected)
        return False

    def __repr__(self) -> str:
        return "; ".join(self._reasons) or "an input changed while doit was running"


class JobCheck(UpToDateCheck):
    """The check of a job's sub-task, which waits for those of its dirty modules."""

    def __init__(self, run: DoitRun, state: JobState, owned: list[str]) -> None:
        super().__init__(run, _job_reasons(state, owned), state.job.name)
        self._dirty = [module.name for module in state.modules if module.reasons]

    def configure_task(self, task: Any) -> None:
        super().configure_task(task)
        task.task_dep += (f"{task.name}:{name.translate(_NAME_ESCAPES)}" for name in self._dirty)

    def __call__(self) -> bool:
        # In the whole group it has nothing to add to its modules' reports.
        return super().__call__() or (self._run.is_group_selected and bool(self._dirty))


def create(doc: str | None) -> Iterator[Task]:
    """Yield the tasks. They and doit's objects for them all stay, so nothing is collected meanwhile."""
    with collecting_after(NEVER):
        yield from _tasks(doc)


def _tasks(doc: str | None) -> list[Task]:
    """Return the tasks. An error becomes a failing task, as an exception would stop all of doit."""
    run = actions.start_run()
    try:
        with run.open() as workspace:
            subtasks = list(_subtasks(run, workspace))
    except TplgenError as failure:
        subtasks = [_lock_subtask(run, [str(failure)], _locked_paths(run.folder))]
    # doit does not tell a task what was selected. But only the group depends on the marker, and first of all.
    group = {"name": None, "doc": doc, "task_dep": [f"{_MARKER}:all"]}
    marker = {"basename": _MARKER, "name": "all", "actions": None, "uptodate": [(_note_group, [run])]}
    return [group, marker, *subtasks]


def _note_group(run: DoitRun) -> bool:
    run.is_group_selected = True
    return True


def _subtasks(run: DoitRun, workspace: Workspace) -> Iterator[Task]:
    states = job_states(workspace)
    here = Disk(run.folder)
    taken: set[str] = set()  # doit rejects a shared target at once; the run reports it better
    for state in states:
        job = state.job.name
        for module in state.modules:
            paths = [path for path in module.targets if path not in taken]
            targets = [file for file in map(file_of, paths) if file not in taken]
            taken.update(targets)
            if here.root != workspace.disk.root:
                targets = [here.relative(workspace.disk.absolute(path)) for path in targets]
            check = UpToDateCheck(run, list(map(str, module.reasons)), job, module.name)
            yield _subtask(run, job, f"{job}:{module.name}", check, targets, paths)
        owned = [path for path, owner in workspace.ownership.owners.items() if owner.job == job]
        if job != LOCK_FILE:
            yield _subtask(run, job, f"{job}:", JobCheck(run, state, owned), [], owned)
    yield _lock_subtask(run, _lock_reasons(workspace, states), [])


def _lock_subtask(run: DoitRun, reasons: list[str], targets: list[str]) -> Task:
    return _subtask(run, "", LOCK_FILE, UpToDateCheck(run, reasons), targets, None)


def _subtask(
    run: DoitRun, job: str, name: str, check: UpToDateCheck, targets: list[str], cleans: list[str] | None
) -> Task:
    return {
        "name": (job if name == f"{job}:" else name).translate(_NAME_ESCAPES),
        "actions": [(actions.generate, [run, job, name])],
        "clean": [(actions.clean_outputs, [run, cleans])],
        "uptodate": [check],
        "targets": targets,
        "verbosity": 2,
        "io": {"capture": False},
    }


def _job_reasons(state: JobState, owned: list[str]) -> list[str]:
    if state.is_dirty():
        return [state.errors[0].message if state.errors else "a module is stale"]
    targets = {path for module in state.modules for path in module.targets}
    return [f"{path} is no longer generated" for path in owned if path not in targets]


def _locked_paths(folder: str) -> list[str]:
    """Return the lock's paths. As targets, they fail their dependants if the configuration is broken."""
    with contextlib.suppress(TplgenError):
        return sorted(set(map(file_of, parse_lock(Disk(folder).read(LOCK_FILE)).entries)))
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
