"""`tplgen clean`"""

from tplgen.cli.arguments import parser_for
from tplgen.cli.project import open_workspace
from tplgen.engine.clean import clean


def run(arguments: list[str]) -> int:
    parser = parser_for("clean")
    parser.add_argument("jobs", nargs="*", metavar="JOB", help="the jobs whose outputs go (default: all)")
    parser.add_argument("-n", "--dry-run", action="store_true", help="only say what would be removed")
    options = parser.parse_args(arguments)
    with open_workspace() as workspace:
        workspace.project.select(options.jobs)
        owners = workspace.ownership.owners
        paths = {path for path in owners if not options.jobs or owners[path].job in options.jobs}
        return clean(workspace, paths, dry_run=options.dry_run)
