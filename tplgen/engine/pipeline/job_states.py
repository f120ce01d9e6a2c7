"""The state of every module, found without rendering: what `explain` shows and doit schedules by."""

from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, TplgenError
from tplgen.engine.deps.deps_log import JobRecord, ModuleRecord
from tplgen.engine.deps.loaded_job import LoadedJob
from tplgen.engine.deps.overlay import Pending
from tplgen.engine.deps.reasons import Reason
from tplgen.engine.pipeline.dirty import find_dirty_modules, load_if_changed
from tplgen.engine.workspace import Workspace
from tplgen.job import Job


class ModuleState(NamedTuple):
    name: str
    reasons: list[Reason]  # none if it is up to date
    targets: list[str]
    record: ModuleRecord | None


class JobState(NamedTuple):
    job: Job
    modules: list[ModuleState]
    errors: tuple[Diagnostic, ...] = ()  # that keep it from loading; its modules are then the lock's
    loaded: LoadedJob | None = None

    def is_dirty(self) -> bool:
        return bool(self.errors) or any(module.reasons for module in self.modules)


def job_states(workspace: Workspace, *, always_load: bool = False) -> list[JobState]:
    states = [_job_state(workspace, job, always_load) for job in workspace.project.jobs.values()]
    while any(_mark_if_upstream_is_dirty(workspace, state, states) for state in states):
        pass  # each pass reaches one job further down a chain
    return states


def _job_state(workspace: Workspace, job: Job, always_load: bool) -> JobState:
    owned: dict[str, list[str]] = {}
    for path, owner in workspace.ownership.owners.items():
        if owner.job == job.name:
            owned.setdefault(owner.module, []).append(path)
    try:
        overlay = workspace.overlay(job, {})
        loaded = load_if_changed(workspace, overlay, always=always_load)
        reasons = find_dirty_modules(workspace, overlay, loaded)
    except TplgenError as failure:
        errors = tuple(found for found in failure.diagnostics if found.severity == "error")
        reason = Reason("load error", errors[0].message)
        return JobState(job, [ModuleState(name, [reason], owned[name], None) for name in owned], errors)
    records = workspace.records[job.name].modules if job.name in workspace.records else {}
    modules = []
    for name, why in reasons.items():
        record = records.get(name)
        targets = [
            *(loaded.targets(name) if loaded and why else ()),
            *(record.outputs if record else owned.get(name, ())),
        ]
        modules.append(ModuleState(name, why, list(dict.fromkeys(targets)), record))
    return JobState(job, modules, (), loaded)


def _mark_if_upstream_is_dirty(workspace: Workspace, state: JobState, states: list[JobState]) -> bool:
    """Mark a job's modules dirty if it reads what another is about to change. Return whether any were."""
    record = workspace.records.get(state.job.name)
    clean = [module for module in state.modules if not module.reasons]
    if not (record and clean):
        return False
    for other in states:
        if other is not state and _would_notice(
            workspace, state.job, record, expected_changes(workspace, other)
        ):
            for module in clean:
                module.reasons.append(Reason("upstream", other.job.name))
            return True
    return False


def expected_changes(workspace: Workspace, state: JobState) -> Pending:
    """Return the files that the job is known to change next, with placeholders for their bytes."""
    names = {module.name for module in state.modules}
    owned = workspace.ownership.owners.items()
    orphans = {
        path: None for path, owner in owned if owner.job == state.job.name and owner.module not in names
    }
    return orphans | {
        path: b"not rendered yet" for module in state.modules if module.reasons for path in module.targets
    }


def _would_notice(workspace: Workspace, job: Job, record: JobRecord, changes: Pending) -> bool:
    if not changes:
        return False
    dependencies = {
        *record.shared,
        *record.models,
        *(dependency for module in record.modules.values() for dependency in module.reads),
    }
    now, then = workspace.overlay(job, {}), workspace.overlay(job, changes)
    return any(now.resolve(dependency) != then.resolve(dependency) for dependency in dependencies)
