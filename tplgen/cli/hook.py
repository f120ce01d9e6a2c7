"""`tplgen hook`"""

from tplgen.cli.arguments import parser_for
from tplgen.integrations.hook.commit import run_hook
from tplgen.integrations.hook.git import find_git
from tplgen.integrations.hook.projects import project_roots


def run(arguments: list[str]) -> int:
    parser = parser_for("hook")
    parser.add_argument(
        "folders", nargs="*", metavar="FOLDER", help="the projects (default: found in the repository)"
    )
    parser.add_argument("--check", action="store_true", help="only report; write nothing")
    options = parser.parse_args(arguments)
    roots = dict.fromkeys(root for folder in options.folders or [None] for root in project_roots(folder))
    return max(run_hook(find_git(root), root, write=not options.check) for root in roots)
