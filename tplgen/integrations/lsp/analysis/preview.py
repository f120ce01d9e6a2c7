"""What a file's job would generate from the editor's text. docs/guides/editors.md describes the result."""

import os
from typing import Any

from tplgen.diagnostics import Diagnostic, TplgenError, headline
from tplgen.engine.deps.loaded_job import LoadedJob, language_errors, load_job
from tplgen.engine.pipeline.formatter import formatted
from tplgen.engine.pipeline.render import with_checked_paths
from tplgen.integrations.lsp.analysis.projects import Projects
from tplgen.job import stem
from tplgen.language import Output


def preview(projects: Projects, path: str, wanted: str) -> dict[str, Any]:
    """Render the module `wanted`, given as JOB:MODULE. By default, one that is named after the file."""
    modules: dict[str, tuple[LoadedJob, str]] = {}
    errors: list[Diagnostic] = []
    for job in projects.jobs_of(path):
        try:
            loaded = load_job(job.overlay(), job.parses)
            modules |= {f"{job.job.name}:{module}": (loaded, module) for module in loaded.modules}
        except TplgenError as failure:
            errors += failure.diagnostics
    if not modules:
        return failed(*_error_lines(errors) or [f"no module is generated from {os.path.basename(path)}"])
    if wanted not in modules:
        name = stem(os.path.basename(path)).lower()
        wanted = max(modules, key=lambda each: name in modules[each][1].lower())
    try:
        outputs, errors = _outputs(*modules[wanted], projects.permissions.formatters), []
    except TplgenError as failure:
        outputs, errors = [], list(failure.diagnostics)
    files = [{"path": output.path, "text": output.text} for output in outputs]
    return {"module": wanted, "modules": list(modules), "files": files, "errors": _error_lines(errors)}


def failed(*errors: str) -> dict[str, Any]:
    return {"module": "", "modules": [], "files": [], "errors": list(errors)}


def _outputs(loaded: LoadedJob, module: str, may_format: bool) -> list[Output]:
    host = loaded.run(module)
    if host.errors:
        raise TplgenError(*host.errors)
    if loaded.job.configuration is None:
        return host.outputs
    with language_errors(loaded.location):
        outputs = with_checked_paths(host.outputs, loaded.job, loaded.root)
        if not may_format:
            return outputs
        return [it._replace(text=formatted(loaded.overlay, it.path, it.text)) for it in outputs]


def _error_lines(diagnostics: list[Diagnostic]) -> list[str]:
    return [headline(found) for found in dict.fromkeys(diagnostics) if found.severity == "error"]
