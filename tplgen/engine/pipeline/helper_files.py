"""Keeps outputs away from the Python files that jobs run. Those are trusted, and templates are not.

The overlay refuses to run a file that is an output already. This is the other half: no file that a job's
`functions` name, import or look for may become one.
"""

from collections.abc import Iterator, Mapping

from tplgen.diagnostics import Diagnostic
from tplgen.engine.fs.paths import Resolver, file_of, fold
from tplgen.engine.pipeline.job_build import JobResult
from tplgen.engine.workspace import Workspace
from tplgen.job import Job


def outputs_that_would_run(workspace: Workspace, results: Mapping[str, JobResult]) -> Iterator[Diagnostic]:
    """Yield an error for each output that is a Python file of some job, selected or not."""
    jobs = [job for job in workspace.project.jobs.values() if job.functions]
    if not jobs:
        return
    resolver = Resolver(workspace.disk)
    writers = {claim.path: result.job for result in results.values() for claim in result.claims}
    writers |= {change.path: result.job for result in results.values() for change in result.withheld}
    by_file = {fold(resolver.in_resolved_folder(file_of(path))): path for path in writers}
    for job in jobs:
        for code in sorted(_code_paths(workspace, job, results.get(job.name), dict.fromkeys(writers, b""))):
            names = (fold(resolve(code)) for resolve in (resolver.in_resolved_folder, resolver.resolve))
            if path := next(filter(None, map(by_file.get, names)), None):
                message = f"cannot write {path}: job {job.name} runs it as Python, through its `functions`"
                yield Diagnostic(message, writers[path].locate("output"), "give the output another name")


def _code_paths(
    workspace: Workspace, job: Job, result: JobResult | None, outputs: dict[str, bytes]
) -> set[str]:
    dependencies = set(result.overlay.values if result else ())
    if result is None and (record := workspace.records.get(job.name)):
        dependencies.update(record.shared, *(module.reads for module in record.modules.values()))
    overlay = workspace.overlay(job, outputs)
    named = (path for pattern in job.functions for path in overlay.resolve(f"glob:{pattern}").split("\n"))
    return {
        *filter(None, named),
        *(key.removeprefix("code:") for key in dependencies if key.startswith("code:")),
    }
