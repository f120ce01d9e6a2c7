"""`tplgen watch`"""

from tplgen.cli.arguments import parser_for
from tplgen.engine.status import Status
from tplgen.integrations.watch.watcher import watch_project


def run(arguments: list[str]) -> int:
    parser = parser_for("watch")
    parser.add_argument("jobs", nargs="*", metavar="JOB", help="the jobs to run (default: all)")
    parser.add_argument("--poll", action="store_true", help="for folders that send no events, such as mounts")
    options = parser.parse_args(arguments)
    watch_project(tuple(options.jobs), poll=options.poll)
    return Status.FINE
