"""`tplgen lint`: reports the errors in templates and models without rendering them.

A file that a job reads is checked as part of that job. Any other is *standalone*, and gets a job of its own.
"""

import argparse
import os

from tplgen.cli import github
from tplgen.cli.arguments import add_format_option, parser_for
from tplgen.cli.project import open_workspace, project_path
from tplgen.config import find_root
from tplgen.diagnostics import Diagnostic, TplgenError
from tplgen.engine.console import Console, counted
from tplgen.engine.deps.overlay import files_read
from tplgen.engine.lint import lint_job, listed_files, standalone_jobs
from tplgen.engine.one_off import one_off_overlay
from tplgen.engine.state.parse_cache import ParseCache
from tplgen.engine.status import Status
from tplgen.engine.workspace import Workspace
from tplgen.language import LANGUAGES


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
    add_format_option(parser)
    options = parser.parse_intermixed_args(arguments)
    try:
        found = _lint(options)
    except TplgenError as failure:
        if options.format == "github":
            return github.annotate_failure(failure)
        raise
    severities = [diagnostic.severity for diagnostic in set(found)]
    Console().inform(", ".join(counted(severities.count(each), each) for each in ("error", "warning")))
    return Status.ERROR if "error" in severities else Status.FINE


def _lint(options: argparse.Namespace) -> list[Diagnostic]:
    """Show the diagnostics of the chosen files, and return them."""
    files: list[str] = options.files
    found: list[Diagnostic] = []
    if not files or (find_root() and not (options.language or options.syntax_only or options.include_dirs)):
        with open_workspace() as workspace:
            found, files = _lint_jobs(workspace, files, options.language, options.syntax_only)
        _show(found, workspace.disk.root, options.format)
    for job in standalone_jobs(files, options.language, tuple(options.include_dirs or ())):
        in_job = lint_job(one_off_overlay(job), ParseCache(), syntax_only=options.syntax_only)
        _show(in_job, os.getcwd(), options.format)
        found += in_job
    return found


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
    standalone = wanted.keys() - {path for overlay in overlays for path in listed_files(overlay)}
    found: list[Diagnostic] = []
    read: set[str] = set()
    for overlay in overlays:
        is_wanted = not wanted or not listed_files(overlay).isdisjoint(wanted)
        if is_wanted or standalone:  # a job's includes are known only after linting it
            in_job = lint_job(overlay, workspace.parses, syntax_only=syntax_only)
            included = standalone & set(files_read(overlay.values))
            read |= included
            found += in_job if is_wanted or included else ()
    return found, [file for path, file in wanted.items() if path in standalone - read]


def _show(diagnostics: list[Diagnostic], root: str, output_format: str) -> None:
    if output_format == "github":
        github.annotate(diagnostics, root)
    else:
        Console(root).show(diagnostics, most=None)
