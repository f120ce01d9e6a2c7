"""The Python interface: `tplgen.generate`, `check` and `render`. docs/reference/python.md describes it.

`tplgen/__init__.py` imports this module when one of its names is first used.
"""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from tplgen.config import find_project, why_not_data_names
from tplgen.diagnostics import Diagnostic as Found
from tplgen.diagnostics import Location, Severity, TplgenError, error, headline
from tplgen.engine.build import build
from tplgen.engine.console import SilentConsole
from tplgen.engine.fs.disk import Disk
from tplgen.engine.one_off import load_one_off, render_one_off
from tplgen.engine.pipeline.options import Options
from tplgen.engine.pipeline.report import report_of
from tplgen.engine.status import Status
from tplgen.engine.workspace import Session
from tplgen.job import Job

StrPath = str | os.PathLike[str]


@dataclass(frozen=True)
class Diagnostic:
    """An error, a warning or a note. `path` is None if it has no file, and `line` 0 for a whole file."""

    severity: Severity
    message: str
    hint: str
    path: str | None
    line: int
    column: int

    def __str__(self) -> str:
        location = None if self.path is None else Location(self.path, self.line, self.column)
        return headline(Found(self.message, location, severity=self.severity))


@dataclass(frozen=True)
class Report:
    """What `generate` did, or what `check` found that it would do. The fields are those of `--json`."""

    rendered: list[str]
    written: list[str]
    removed: list[str]
    edited: list[str]
    failed: list[str]
    lock_changed: bool
    diagnostics: list[Diagnostic]
    collected: dict[str, dict[str, list[Any]]]
    ok: bool
    """Whether the outputs are up to date now, as exit status 0 says."""


class Error(Exception):
    """Bad input. `report` says what else the run did, if it got as far as that."""

    def __init__(self, diagnostics: list[Diagnostic], report: Report | None = None) -> None:
        super().__init__(diagnostics, report)
        self.diagnostics = diagnostics
        self.report = report

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


def generate(folder: StrPath = ".", jobs: Iterable[str] = ()) -> Report:
    """Bring the outputs of the project in or above `folder` up to date. No `jobs` means all."""
    return _build(folder, jobs, write=True)


def check(folder: StrPath = ".", jobs: Iterable[str] = ()) -> Report:
    """Return what `generate` would do, and change no output."""
    return _build(folder, jobs, write=False)


def render(
    template: StrPath,
    *models: StrPath,
    defines: Mapping[str, Any] | None = None,
    data: Mapping[str, StrPath] | None = None,
    functions: Iterable[StrPath] = (),
) -> str:
    """Return the text of a plain Clarion template. Paths are relative to the working folder."""
    job = Job(
        "render",
        templates=(os.fspath(template),),
        models=_paths(models),
        defines=dict(defines or {}),
        data={name: os.fspath(path) for name, path in (data or {}).items()},
        functions=_paths([functions] if isinstance(functions, str | os.PathLike) else functions),
    )
    try:
        if why := why_not_data_names(job.data):
            raise error(why)
        outputs = render_one_off(load_one_off(job), [])
        if file := next((output for output in outputs if output.path), None):
            raise error(
                f"render() cannot write {file.path}", file.location, "make it a job, and call generate()"
            )
    except TplgenError as failure:
        raise Error(_public(failure.diagnostics)) from None
    return "".join(output.text for output in outputs)


def _build(folder: StrPath, jobs: Iterable[str], *, write: bool) -> Report:
    options = Options((jobs,) if isinstance(jobs, str) else tuple(jobs))
    try:
        if not os.path.isdir(folder):
            raise error(f"there is no folder {os.fspath(folder)}", hint="name the project's folder")
        project = find_project(os.fspath(folder))
        # No workers: forking is unsafe beside the caller's threads, and spawning runs its script again.
        session = Session(Disk(project.root), workers=1)
        session.console = SilentConsole(project.root)
        with session.open(project) as workspace:
            outcome = report_of(build(workspace, options, write=write))
    except TplgenError as failure:
        raise Error(_public(failure.diagnostics)) from None
    report = Report(
        rendered=outcome.rendered,
        written=outcome.written,
        removed=outcome.removed,
        edited=outcome.edited,
        failed=outcome.failed,
        lock_changed=outcome.lock_changed,
        diagnostics=_public(outcome.diagnostics),
        collected=outcome.collected(),
        ok=outcome.status is Status.FINE,
    )
    if outcome.status is Status.ERROR:
        raise Error(report.diagnostics, report)
    return report


def _paths(paths: Iterable[StrPath]) -> tuple[str, ...]:
    return tuple(os.fspath(path) for path in paths)


def _public(diagnostics: Iterable[Found]) -> list[Diagnostic]:
    public = (
        Diagnostic(found.severity, found.message, found.hint, *(found.location or (None, 0, 0)))
        for found in diagnostics
    )
    return list(dict.fromkeys(public))
