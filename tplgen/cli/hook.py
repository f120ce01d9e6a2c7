"""`tplgen hook`"""

import os

from tplgen.cli.arguments import parser_for
from tplgen.config import FILE_NAMES, find_project, find_root
from tplgen.diagnostics import TplgenError
from tplgen.engine.fs.disk import Disk
from tplgen.engine.status import Status
from tplgen.engine.workspace import Session
from tplgen.integrations.hook.commit import run_hook
from tplgen.integrations.hook.git import Git, top_folder, tracked_files_named


def run(arguments: list[str]) -> int:
    parser = parser_for("hook")
    parser.add_argument(
        "folders", nargs="*", metavar="FOLDER", help="the projects (default: found in the repository)"
    )
    parser.add_argument("--check", action="store_true", help="only report; write nothing")
    options = parser.parse_args(arguments)
    top = top_folder()
    statuses = []
    for root in dict.fromkeys(_roots(options.folders, top)):
        session = Session(Disk(root))
        try:
            with session.open(find_project(root)) as workspace:
                statuses.append(run_hook(workspace, Git(top, root), write=not options.check))
        except TplgenError as failure:
            session.console.show(failure.diagnostics)
            statuses.append(Status.ERROR)
    return max(statuses)


def _roots(folders: list[str], top: str) -> list[str]:
    """Return the projects to check. pre-commit runs hooks in the top folder, and they may be further down."""
    if not folders and not find_root():
        candidates = (
            os.path.join(top, os.path.dirname(path)) for path in tracked_files_named(top, FILE_NAMES)
        )
        folders = [folder for folder in candidates if find_root(folder)]
    return [find_root(folder) or find_project(folder).root for folder in folders or ["."]]
