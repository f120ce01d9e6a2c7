"""`tplgen generate`"""

from tplgen.cli.arguments import add_build_options, parser_for
from tplgen.cli.project import run_build


def run(arguments: list[str]) -> int:
    parser = parser_for("generate")
    add_build_options(parser)
    parser.add_argument("--force", action="store_true", help="overwrite hand edits, keeping a copy of each")
    options = parser.parse_args(arguments)
    return run_build(options, write=True, force=options.force)
