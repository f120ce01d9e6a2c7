"""`tplgen lint`"""

import os
from collections.abc import Iterator

from tplgen.cli.arguments import parser_for
from tplgen.cli.project import open_workspace, project_path
from tplgen.config import find_root
from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.engine.console import Console, counted
from tplgen.engine.deps.host import RecordingInputs
from tplgen.engine.deps.loaded_job import located
from tplgen.engine.deps.overlay import View, files_read
from tplgen.engine.one_off import OneOff
from tplgen.engine.status import Status
from tplgen.engine.workspace import Workspace
from tplgen.job import Job
from tplgen.language import LANGUAGES, load_language

_MODEL_ENDINGS = {
    "clarion": (".yaml", ".yml", ".json", ".dctx", ".dcv", ".txd", ".txa", ".apv", ".sql"),
    "entirex": (".idl",),
    "xbase": (".prg",),
}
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
    for job in _loose_jobs(files, options.language, tuple(options.include_dirs or ())):
        found_loose = _lint_loose(job, options.syntax_only)
        Console().show(found_loose, most=None)
        found += found_loose
    severities = [diagnostic.severity for diagnostic in set(found)]
    print(", ".join(counted(severities.count(severity), severity) for severity in ("error", "warning")))
    return Status.ERROR if "error" in severities else Status.FINE


def _lint_jobs(
    workspace: Workspace, files: list[str], language: str | None, syntax_only: bool
) -> tuple[list[Diagnostic], list[str]]:
    """A file that a job reads is checked as part of that job. Also gives the files that no job reads."""
    wanted = {project_path(workspace, file): file for file in files}
    views = [
        workspace.view(job, {}) for job in workspace.project.jobs.values() if language in (None, job.language)
    ]
    loose = wanted.keys() - {path for view in views for path in _named(view)}
    found: list[Diagnostic] = []
    read: set[str] = set()
    for view in views:
        is_wanted = not wanted or not _named(view).isdisjoint(wanted)
        if is_wanted or loose:  # only linting tells what a job includes
            in_job = _lint_configured(view, workspace, syntax_only)
            included = loose & set(files_read(view.answers))
            read |= included
            found += in_job if is_wanted or included else ()
    return found, [file for path, file in wanted.items() if path in loose - read]


def _named(view: View) -> set[str]:
    return {path for pattern in view.job.templates + view.job.models for path in view.matches(pattern)}


def _lint_configured(view: View, workspace: Workspace, syntax_only: bool) -> list[Diagnostic]:
    try:
        job = view.job._replace(templates=view.files("templates"), models=view.files("models"))
        return _lint(job, RecordingInputs(view, workspace.parses), syntax_only)
    except TplgenError as failure:
        return list(failure.diagnostics)


def _loose_jobs(files: list[str], language: str | None, include_dirs: tuple[str, ...]) -> Iterator[Job]:
    """One job for each language. A template whose ending does not tell goes with the models beside it."""
    told = {file: language or _language_by_ending(file) for file in files}
    default = "entirex" if "entirex" in told.values() and "clarion" not in told.values() else "clarion"
    for name in LANGUAGES:
        own = [file for file in files if (told[file] or default) == name]
        models = tuple(file for file in own if file.lower().endswith(_MODEL_ENDINGS[name]))
        if own:
            templates = tuple(file for file in own if file not in models)
            yield Job("lint", name, templates, models, include_dirs=include_dirs)


def _language_by_ending(file: str) -> str | None:
    ending = os.path.splitext(file)[1].lower()
    of_models = (language for language, endings in _MODEL_ENDINGS.items() if ending in endings)
    return next(of_models, _TEMPLATE_LANGUAGES.get(ending))


def _lint_loose(job: Job, syntax_only: bool) -> list[Diagnostic]:
    try:
        one_off = OneOff(job)
        return _lint(one_off.job, one_off.host(), syntax_only)
    except TplgenError as failure:
        return list(failure.diagnostics)


def _lint(job: Job, inputs: RecordingInputs, syntax_only: bool) -> list[Diagnostic]:
    with located(job.locate() or Location((job.templates + job.models)[0])):
        found = load_language(job.language).lint(job, inputs, syntax_only)
    return [*found, *inputs.warnings]
