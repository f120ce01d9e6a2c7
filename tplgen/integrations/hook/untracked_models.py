"""Models that git neither tracks nor ignores. They must not shape a commit."""

from collections.abc import Set

from tplgen.engine.build import build
from tplgen.engine.pipeline.options import Options
from tplgen.engine.workspace import Workspace
from tplgen.job import Job


def find(workspace: Workspace, untracked: Set[str]) -> frozenset[str]:
    """Return the untracked models, except other jobs' new outputs, which belong in the commit."""
    jobs = workspace.project.jobs.values() if untracked else ()
    models = {path for job in jobs for paths in _matches(workspace, job).values() for path in paths}
    return frozenset((models & untracked) - workspace.ownership.owners.keys())


def outputs_with_them(workspace: Workspace, tracked: Set[str]) -> set[str]:
    """Return the outputs of a run with the untracked models; if that fails, every untracked output too."""
    plan = build(workspace, Options(), write=False)
    outputs = {claim.path for result in plan.results.values() for claim in result.claims}
    if plan.has_errors() or plan.refused:
        outputs |= workspace.ownership.owners.keys() - tracked
    return outputs


def jobs_without(workspace: Workspace, left_out: Set[str]) -> dict[str, Job]:
    """Return the jobs that still have models, each without the patterns that match only these files."""
    jobs = {}
    for name, job in workspace.project.jobs.items():
        matches = _matches(workspace, job)
        models = tuple(pattern for pattern, paths in matches.items() if not paths or set(paths) - left_out)
        if any(matches[it] or not it.startswith("!") for it in models) or models == job.models:
            jobs[name] = job._replace(models=models)
    return jobs


def _matches(workspace: Workspace, job: Job) -> dict[str, list[str]]:
    overlay = workspace.overlay(job, {})
    return {pattern: overlay.matches(pattern) for pattern in job.models}
