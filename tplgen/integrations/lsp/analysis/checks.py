"""The diagnostics of the open files, each judged as part of its jobs."""

from itertools import islice

from tplgen.diagnostics import Diagnostic, TplgenError
from tplgen.engine.deps.loaded_job import load_job
from tplgen.engine.deps.overlay import Overlay
from tplgen.engine.lint import lint_job
from tplgen.integrations.lsp.analysis.hand_edits import hand_edits
from tplgen.integrations.lsp.analysis.projects import OpenJob, Projects, file_key

_MOST_RENDERED_MODULES = 20


def lint(projects: Projects) -> list[Diagnostic]:
    """Return what can be found without rendering: what `tplgen lint` reports, and hand edits."""
    found = list(projects.configuration_errors)
    for job in _jobs_in_editor(projects):
        found += projects.cached(job, _lint)
    for buffer in projects.buffers.values():
        found += hand_edits(projects, buffer)
    return list(dict.fromkeys(found))


def render(projects: Projects) -> list[Diagnostic]:
    """Return what goes wrong in the first modules of each configured job that has no lint error."""
    found: list[Diagnostic] = []
    for job in _jobs_in_editor(projects):
        can_render = job.workspace and (job.job.run_functions or not job.job.functions)
        if can_render and not any(each.severity == "error" for each in projects.cached(job, _lint)):
            found += projects.cached(job, _render)
    return found


def _jobs_in_editor(projects: Projects) -> list[OpenJob]:
    """Return the jobs whose configuration or inputs are open."""
    jobs = [job for buffer in projects.buffers.values() for job in projects.jobs_of(buffer.path)]
    for job in projects.jobs():
        if (
            job.job.configuration
            and file_key(job.disk.absolute(job.job.configuration.path)) in projects.buffers
        ):
            jobs.append(job)
    return list({(job.disk.root, job.job.name): job for job in jobs}.values())


def _lint(job: OpenJob, overlay: Overlay) -> list[Diagnostic]:
    # An include file or a header that no job reads lacks whatever its includer would declare.
    is_fragment = job.workspace is None and job.job.name.lower().endswith((".tpw", ".ch"))
    return job.located(lint_job(overlay, job.parses, syntax_only=is_fragment))


def _render(job: OpenJob, overlay: Overlay) -> list[Diagnostic]:
    try:
        loaded = load_job(overlay, job.parses)
    except TplgenError as failure:
        return job.located(failure.diagnostics)
    found: list[Diagnostic] = []
    for module in islice(loaded.modules, _MOST_RENDERED_MODULES):
        host = loaded.run(module)
        found += [*host.warnings, *host.errors]
        if host.errors:  # the others are likely to fail alike, and a runaway takes seconds each time
            break
    return job.located(dict.fromkeys([*loaded.warnings(), *found]))
