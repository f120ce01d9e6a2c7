"""Drafts are models that git neither tracks nor ignores. They must not shape a commit."""

from collections.abc import Set

from tplgen.engine.pipeline.job_build import Options
from tplgen.engine.pipeline.plan import Proposal
from tplgen.engine.workspace import Workspace
from tplgen.job import Job


def find_drafts(workspace: Workspace, untracked: Set[str]) -> frozenset[str]:
    """Another job's new output is untracked too, but it belongs in the commit."""
    jobs = workspace.project.jobs.values() if untracked else ()
    models = {path for job in jobs for paths in _matches(workspace, job).values() for path in paths}
    return frozenset((models & untracked) - workspace.ownership.owners.keys())


def outputs_with_drafts(workspace: Workspace, tracked: Set[str]) -> set[str]:
    """All that is generated when the drafts count. If that fails, any untracked output may be theirs."""
    proposal = Proposal(workspace, Options())
    outputs = {claim.path for run in proposal.runs.values() for claim in run.claims}
    if proposal.has_errors or proposal.refused:
        outputs |= workspace.ownership.owners.keys() - tracked
    return outputs


def jobs_without_drafts(workspace: Workspace, drafts: Set[str]) -> dict[str, Job]:
    """The jobs that still have models, each without the patterns that match only drafts."""
    jobs = {}
    for name, job in workspace.project.jobs.items():
        matches = _matches(workspace, job)
        models = tuple(pattern for pattern, paths in matches.items() if not paths or set(paths) - drafts)
        if models or not job.models:
            jobs[name] = job._replace(models=models)
    return jobs


def _matches(workspace: Workspace, job: Job) -> dict[str, list[str]]:
    view = workspace.view(job, {})
    return {pattern: view.matches(pattern) for pattern in job.models}
