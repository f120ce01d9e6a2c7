"""`tplgen check`"""

from tplgen.cli.arguments import add_build_options, parser_for
from tplgen.cli.project import run_build


def run(arguments: list[str]) -> int:
    parser = parser_for("check")
    add_build_options(parser)
    parser.add_argument("--diff", action="store_true", help="show how each file would change")
    options = parser.parse_args(arguments)
    return run_build(options, write=False, with_diff=options.diff)
