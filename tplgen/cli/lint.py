"""`tplgen lint`: reports the errors in templates and models without rendering them.

A file that a job reads is checked as part of that job. Any other is *standalone*, and gets a job of its own.
"""

import os
from collections.abc import Iterator

from tplgen.cli.arguments import parser_for
from tplgen.cli.project import open_workspace, project_path
from tplgen.config import find_root
from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.engine.console import Console, counted
from tplgen.engine.deps.host import RecordingInputs
from tplgen.engine.deps.loaded_job import language_errors
from tplgen.engine.deps.overlay import Overlay, files_read
from tplgen.engine.one_off import one_off_inputs
from tplgen.engine.status import Status
from tplgen.engine.workspace import Workspace
from tplgen.job import Job
from tplgen.language import LANGUAGES, load_language
from tplgen.readers.files import READERS

_MODEL_ENDINGS = {"clarion": tuple(READERS), "entirex": (".idl",), "xbase": (".prg",)}
_TEMPLATE_LANGUAGES = {".ch": "xbase"}  # Clarion and EntireX templates both end in .tpl


def run(arguments: list[str]) -> int:
    parser = parser_for("lint")
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="templates and models (default: every job's)"
    )
    parser.add_argument("--language", choices=LANGUAGES, help="default: the file's job's, else by its ending")
    parser.add_argument("--syntax-only", action="store_true", help="take each file alone; follow no include")
    parser.add_argument(
        "-I", dest="include_dirs", action="append", metavar="DIR", help="look for includes here"
    )
    options = parser.parse_intermixed_args(arguments)
    files: list[str] = options.files
    found: list[Diagnostic] = []
    if not files or (find_root() and not (options.language or options.syntax_only or options.include_dirs)):
        with open_workspace() as workspace:
            found, files = _lint_jobs(workspace, files, options.language, options.syntax_only)
            workspace.console.show(found, most=None)
    for job in _standalone_jobs(files, options.language, tuple(options.include_dirs or ())):
        in_job = _lint_standalone(job, options.syntax_only)
        Console().show(in_job, most=None)
        found += in_job
    severities = [diagnostic.severity for diagnostic in set(found)]
    print(", ".join(counted(severities.count(severity), severity) for severity in ("error", "warning")))
    return Status.ERROR if "error" in severities else Status.FINE


def _lint_jobs(
    workspace: Workspace, files: list[str], language: str | None, syntax_only: bool
) -> tuple[list[Diagnostic], list[str]]:
    """Lint the jobs that read `files` (all, if none). Return the diagnostics and the standalone files."""
    wanted = {project_path(workspace, file): file for file in files}
    overlays = [
        workspace.overlay(job, {})
        for job in workspace.project.jobs.values()
        if language in (None, job.language)
    ]
    standalone = wanted.keys() - {path for overlay in overlays for path in _listed_files(overlay)}
    found: list[Diagnostic] = []
    read: set[str] = set()
    for overlay in overlays:
        is_wanted = not wanted or not _listed_files(overlay).isdisjoint(wanted)
        if is_wanted or standalone:  # a job's includes are known only after linting it
            in_job = _lint_configured(overlay, workspace, syntax_only)
            included = standalone & set(files_read(overlay.values))
            read |= included
            found += in_job if is_wanted or included else ()
    return found, [file for path, file in wanted.items() if path in standalone - read]


def _listed_files(overlay: Overlay) -> set[str]:
    """Return the files that the job's `templates` and `models` match."""
    return {
        path for pattern in overlay.job.templates + overlay.job.models for path in overlay.matches(pattern)
    }


def _lint_configured(overlay: Overlay, workspace: Workspace, syntax_only: bool) -> list[Diagnostic]:
    try:
        job = overlay.expanded_job()
        return _lint(job, RecordingInputs(overlay, workspace.parses), syntax_only)
    except TplgenError as failure:
        return list(failure.diagnostics)


def _standalone_jobs(files: list[str], language: str | None, include_dirs: tuple[str, ...]) -> Iterator[Job]:
    """Yield one job for each language. A `.tpl` file takes the language of the models given with it."""
    languages = {file: language or _language_by_ending(file) for file in files}
    present = set(languages.values())
    default = "entirex" if "entirex" in present and "clarion" not in present else "clarion"
    for name in LANGUAGES:
        own = [file for file in files if (languages[file] or default) == name]
        models = tuple(file for file in own if file.lower().endswith(_MODEL_ENDINGS[name]))
        if own:
            templates = tuple(file for file in own if file not in models)
            yield Job("lint", name, templates, models, include_dirs=include_dirs)


def _language_by_ending(file: str) -> str | None:
    ending = os.path.splitext(file)[1].lower()
    of_models = (language for language, endings in _MODEL_ENDINGS.items() if ending in endings)
    return next(of_models, _TEMPLATE_LANGUAGES.get(ending))


def _lint_standalone(job: Job, syntax_only: bool) -> list[Diagnostic]:
    try:
        return _lint(*one_off_inputs(job), syntax_only)
    except TplgenError as failure:
        return list(failure.diagnostics)


def _lint(job: Job, inputs: RecordingInputs, syntax_only: bool) -> list[Diagnostic]:
    with language_errors(job.locate() or Location((job.templates + job.models)[0])):
        found = load_language(job.language).lint(job, inputs, syntax_only)
    return [*found, *inputs.warnings]
