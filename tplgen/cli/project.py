"""Opening the project for a command, and running a build from its options."""

import contextlib
import os
import time
from collections.abc import Iterator, Sequence
from types import SimpleNamespace

from tplgen.config import find_project
from tplgen.diagnostics import TplgenError
from tplgen.engine.build import build
from tplgen.engine.console import Console
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.recording import RecordingDisk
from tplgen.engine.pipeline.options import Options
from tplgen.engine.pipeline.report import failure_as_json, report_of
from tplgen.engine.status import Status
from tplgen.engine.workspace import Session, Workspace


class BuildOptions(SimpleNamespace):
    """The values of `add_build_options`, with their defaults. A parser adds the command's own."""

    jobs: Sequence[str] = ()
    fresh = False
    json = False
    workers: int | None = None


@contextlib.contextmanager
def open_workspace() -> Iterator[Workspace]:
    project = find_project()
    with Session(Disk(project.root)).open(project) as workspace:
        yield workspace


def project_path(workspace: Workspace, argument: str) -> str:
    """Return the project's name for a path that was typed in the working folder."""
    return workspace.disk.relative(os.path.abspath(argument))


def run_build(
    options: BuildOptions,
    *,
    write: bool,
    force: bool = False,
    with_diff: bool = False,
    for_github: bool = False,
    depfile: str | None = None,
) -> int:
    started_ns = time.time_ns()
    try:
        project = find_project()
        disk = RecordingDisk(project.root)
        disk.start_recording(started_ns)
        session = Session(disk, use_cached_parses=not options.fresh, workers=options.workers)
        chosen = Options(tuple(options.jobs), options.fresh, force)
        with session.open(project) as workspace:
            report = report_of(build(workspace, chosen, write=write))
    except TplgenError as failure:
        if options.json:
            Console().say(failure_as_json(failure.diagnostics))
        elif for_github:
            from tplgen.cli.github import annotate_failure

            return annotate_failure(failure)
        raise
    if report.left_nothing_to_do() and not options.jobs:
        disk.save_snapshot(report.module_count)
    if depfile and report.status is Status.FINE:
        from tplgen.integrations.depfile import write_depfile

        write_depfile(report.plan, depfile, options.depfile_target)
    if for_github:
        from tplgen.cli.github import annotate_check

        annotate_check(report, with_diff=with_diff)
    else:
        report.show(session.console, as_json=options.json, with_diff=with_diff)
    return report.status
