"""Opening the project for a command, and running a build from its options."""

import argparse
import contextlib
import os
import time
from collections.abc import Iterator

from tplgen.config import find_project
from tplgen.diagnostics import TplgenError
from tplgen.engine.build import run
from tplgen.engine.console import Console
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.recording import WitnessedDisk
from tplgen.engine.pipeline.job_build import Options
from tplgen.engine.pipeline.report import failure_as_json
from tplgen.engine.workspace import Session, Workspace


@contextlib.contextmanager
def open_workspace() -> Iterator[Workspace]:
    project = find_project()
    with Session(Disk(project.root)).turn(project) as workspace:
        yield workspace


def project_path(workspace: Workspace, argument: str) -> str:
    """The project's name for a path that was typed in the working folder."""
    return workspace.disk.relative(os.path.abspath(argument))


def build(options: argparse.Namespace, *, write: bool, force: bool = False, with_diff: bool = False) -> int:
    started_ns = time.time_ns()
    try:
        project = find_project()
        disk = WitnessedDisk(project.root, started_ns)
        session = Session(disk, use_cached_parses=not options.fresh, workers=options.workers)
        chosen = Options(tuple(options.jobs), options.fresh, force)
        report = run(session, project, chosen, write=write)
    except TplgenError as failure:
        if options.json:
            Console().say(failure_as_json(failure.diagnostics))
        raise
    if report.left_nothing_to_do and not options.jobs:
        disk.leave_receipt(report.module_count)
    report.show(session.console, as_json=options.json, with_diff=with_diff)
    return report.status
