"""Building one job, with the jobs whose outputs it reads and no others."""

from tplgen.engine.build import build
from tplgen.engine.deps.overlay import Pending
from tplgen.engine.pipeline.apply import apply
from tplgen.engine.pipeline.job_states import expected_changes, job_states
from tplgen.engine.pipeline.options import Options
from tplgen.engine.pipeline.plan import BuildPlan
from tplgen.engine.workspace import Workspace


def build_job(workspace: Workspace, name: str) -> BuildPlan:
    """Plan the job, add each stale job whose changes it would notice, and repeat. Then write."""
    selected, changes = {name}, _changes_of_other_jobs(workspace, name)
    while True:
        plan = build(workspace, Options(tuple(selected)), write=False)
        overlays = [result.overlay for result in plan.results.values()]
        upstream = {
            other
            for other in changes.keys() - selected
            for seen in overlays
            if seen.differs_from(workspace.overlay(seen.job, {**seen.pending, **changes[other]}))
        }
        if not upstream:
            apply(plan)
            return plan
        selected |= upstream


def _changes_of_other_jobs(workspace: Workspace, name: str) -> dict[str, Pending]:
    """Return the files that each other job would change. It is rendered only if their names are unknown."""
    if len(workspace.project.jobs) == 1:
        return {}
    others = [state for state in job_states(workspace) if state.job.name != name]
    changes = {state.job.name: expected_changes(workspace, state) for state in others}
    if any(module.reasons and not module.targets for state in others for module in state.modules) or any(
        state.errors for state in others
    ):
        for other, result in build(workspace, Options(tuple(changes)), write=False).results.items():
            changes[other] = {**changes[other], **result.pending()}
    return {other: files for other, files in changes.items() if files}
