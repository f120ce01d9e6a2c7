"""`tplgen check`"""

from tplgen.cli.arguments import add_build_options, add_format_option, parser_for
from tplgen.cli.project import BuildOptions, run_build


def run(arguments: list[str]) -> int:
    parser = parser_for("check")
    add_build_options(parser)
    parser.add_argument("--diff", action="store_true", help="show how each file would change")
    add_format_option(parser)
    options = parser.parse_args(arguments, BuildOptions())
    if options.json and options.format != "text":
        parser.error("give --json or --format, not both")
    return run_build(options, write=False, with_diff=options.diff, for_github=options.format == "github")
