"""`tplgen help`"""

from tplgen.cli.arguments import parser_for, parser_of
from tplgen.cli.dispatch import check_command, overview
from tplgen.engine.status import Status


def run(arguments: list[str]) -> int:
    parser = parser_for("help")
    parser.add_argument("command", nargs="?", metavar="COMMAND", help="default: list the commands")
    command = parser.parse_args(arguments).command
    if command is None:
        print(overview())
    else:
        check_command(command)
        print(parser_of(command).format_help(), end="")
    return Status.FINE
