"""The state of every module, found without rendering: what `explain` tells and doit schedules by."""

from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, TplgenError
from tplgen.engine.deps.deps_log import JobRecord, ModuleRecord
from tplgen.engine.deps.loaded_job import OpenJob
from tplgen.engine.deps.overlay import Pending
from tplgen.engine.deps.reasons import Reason
from tplgen.engine.pipeline.dirty import survey
from tplgen.engine.workspace import Workspace
from tplgen.job import Job


class ModuleState(NamedTuple):
    name: str
    reasons: list[Reason]  # none if it is fresh
    targets: list[str]
    record: ModuleRecord | None


class JobState(NamedTuple):
    job: Job
    modules: list[ModuleState]
    errors: tuple[Diagnostic, ...] = ()  # that keep it from opening; its modules are then the lock's
    opened: OpenJob | None = None

    @property
    def is_stale(self) -> bool:
        return bool(self.errors) or any(module.reasons for module in self.modules)


def forecast(workspace: Workspace, *, always_open: bool = False) -> list[JobState]:
    states = [_job_state(workspace, job, always_open) for job in workspace.project.jobs.values()]
    while any(_follow_upstream(workspace, state, states) for state in states):
        pass  # staleness travels down a chain of jobs one link at a time
    return states


def _job_state(workspace: Workspace, job: Job, always_open: bool) -> JobState:
    owned: dict[str, list[str]] = {}
    for path, owner in workspace.ownership.owners.items():
        if owner.job == job.name:
            owned.setdefault(owner.module, []).append(path)
    try:
        reasons, opened = survey(workspace, workspace.view(job, {}), always_open=always_open)
    except TplgenError as failure:
        reason = Reason("broken", failure.diagnostics[0].message)
        return JobState(
            job, [ModuleState(name, [reason], owned[name], None) for name in owned], failure.diagnostics
        )
    records = workspace.records[job.name].modules if job.name in workspace.records else {}
    modules = []
    for name, why in reasons.items():
        record = records.get(name)
        targets = [
            *(opened.targets(name) if opened and why else ()),
            *(record.outputs if record else owned.get(name, ())),
        ]
        modules.append(ModuleState(name, why, list(dict.fromkeys(targets)), record))
    return JobState(job, modules, (), opened)


def _follow_upstream(workspace: Workspace, state: JobState, states: list[JobState]) -> bool:
    """Mark a job's fresh modules if it reads what another is about to change. Whether there were any."""
    record = workspace.records.get(state.job.name)
    fresh = [module for module in state.modules if not module.reasons]
    if not (record and fresh):
        return False
    for other in states:
        if other is not state and _would_notice(workspace, state.job, record, _coming(workspace, other)):
            for module in fresh:
                module.reasons.append(Reason("upstream", other.job.name))
            return True
    return False


def _coming(workspace: Workspace, state: JobState) -> Pending:
    """The job's next changes, as far as they are known, with stand-ins for their bytes."""
    names = {module.name for module in state.modules}
    owned = workspace.ownership.owners.items()
    orphans = {
        path: None for path, owner in owned if owner.job == state.job.name and owner.module not in names
    }
    return orphans | {
        path: b"not rendered yet" for module in state.modules if module.reasons for path in module.targets
    }


def _would_notice(workspace: Workspace, job: Job, record: JobRecord, coming: Pending) -> bool:
    if not coming:
        return False
    keys = {
        *record.shared,
        *record.opening,
        *(key for module in record.modules.values() for key in module.reads),
    }
    now, then = workspace.view(job, {}), workspace.view(job, coming)
    return any(now.answer(key) != then.answer(key) for key in keys)
