"""The state of every module, found without rendering: what `explain` tells and doit schedules by."""

from typing import NamedTuple

from tplgen.build.freshness import survey
from tplgen.build.opening import OpenJob
from tplgen.build.reasons import Reason
from tplgen.build.records import JobRecord, ModuleRecord
from tplgen.build.session import Workspace
from tplgen.build.view import files_read
from tplgen.diagnostics import Diagnostic, TplgenError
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
    while any(_follow_upstream(state, states, workspace.records.get(state.job.name)) for state in states):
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


def _follow_upstream(state: JobState, states: list[JobState], record: JobRecord | None) -> bool:
    """Mark the fresh modules of a job that reads the outputs of a stale module. Whether there were any."""
    fresh = [module for module in state.modules if not module.reasons]
    upstream = [other for other in states if other is not state and other.is_stale]
    if not (record and fresh and upstream):
        return False
    read = set(files_read(record.shared | record.opening))
    for module_record in record.modules.values():
        read.update(files_read(module_record.reads))
    for other in upstream:
        if any(module.reasons and not read.isdisjoint(module.targets) for module in other.modules):
            for module in fresh:
                module.reasons.append(Reason("upstream", other.job.name))
            return True
    return False
