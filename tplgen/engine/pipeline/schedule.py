"""Running jobs so that each sees the new outputs of those it reads, with nothing written yet.

What a job reads is known only once it has run. So jobs run in the configuration's order, and one runs again
if a later job changes an answer that it got. A fresh job costs little, so the order hardly matters.
"""

from tplgen.diagnostics import TplgenError, error
from tplgen.engine.deps.overlay import View, files_read
from tplgen.engine.pipeline.job_build import JobRun, Options
from tplgen.engine.workspace import Workspace
from tplgen.job import Job


def run_jobs(workspace: Workspace, options: Options) -> dict[str, JobRun]:
    queue = workspace.project.select(list(options.jobs))
    if len(queue) == 1:
        return {queue[0].name: JobRun(workspace, _view(workspace, queue[0], {}, options), options)}
    runs: dict[str, JobRun] = {}
    pending: dict[str, dict[str, bytes | None]] = {}
    for _ in range(len(queue) ** 2 + 1):  # enough for any order without a circle
        if not queue:
            break
        job = queue.pop(0)
        runs[job.name] = JobRun(workspace, _view(workspace, job, pending, options), options)
        before, pending[job.name] = pending.get(job.name, {}), runs[job.name].pending()
        if pending[job.name] != before:
            others = [run for run in runs.values() if run.job is not job and run.job not in queue]
            queue += [
                run.job
                for run in others
                if run.view.differs_from(_view(workspace, run.job, pending, options))
            ]
    if circle := _circle(runs) or [job.name for job in queue]:
        raise _circle_error(workspace, circle)
    return runs


def _view(
    workspace: Workspace, job: Job, pending: dict[str, dict[str, bytes | None]], options: Options
) -> View:
    files: dict[str, bytes | None] = dict.fromkeys(options.left_out)
    for name in pending.keys() - {job.name}:
        # An output that moves between jobs is gone from one and written by the other.
        files |= {path: content for path, content in pending[name].items() if files.get(path) is None}
    return workspace.view(job, files)


def _circle(runs: dict[str, JobRun]) -> list[str]:
    from graphlib import CycleError, TopologicalSorter

    makers = {claim.path: name for name, run in runs.items() for claim in run.claims}
    upstream = {
        name: sorted({makers[path] for path in files_read(run.view.answers) if path in makers} - {name})
        for name, run in runs.items()
    }
    try:
        TopologicalSorter(upstream).prepare()
    except CycleError as cycle:
        return sorted(set(cycle.args[1]))
    return []


def _circle_error(workspace: Workspace, names: list[str]) -> TplgenError:
    message = f"these jobs read each other's outputs in a circle: {', '.join(names)}"
    hint = "narrow a pattern in `models` or `templates`, or give a job another out_dir"
    return error(message, workspace.project.jobs[names[0]].locate(), hint)
