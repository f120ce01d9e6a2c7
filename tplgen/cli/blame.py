"""`tplgen blame`"""

import re
from collections.abc import Iterator

from tplgen.cli.arguments import parser_for
from tplgen.cli.project import open_workspace, project_path
from tplgen.diagnostics import Location, error
from tplgen.engine.blame import Blamed, blame
from tplgen.engine.console import Console, counted
from tplgen.engine.status import Status


def run(arguments: list[str]) -> int:
    parser = parser_for("blame")
    parser.add_argument("place", metavar="PATH[:LINE]", help="an output, or one line of it")
    place = parser.parse_args(arguments).place
    numbered = re.fullmatch(r"(.+?):(\d{1,9})(?::\d+)?:?", place)  # as compilers print it
    with open_workspace() as workspace:
        path = project_path(workspace, numbered[1] if numbered else place)
        lines = blame(workspace, path)
        console = workspace.console
    if numbered is None:
        console.say("\n".join(_listing(console, lines)))
    elif 1 <= int(numbered[2]) <= len(lines):
        console.say(
            "\n".join(_details(console, Location(path, int(numbered[2])), lines[int(numbered[2]) - 1]))
        )
    else:
        raise error(f"{path} has no line {numbered[2]}", hint=f"it has {counted(len(lines), 'line')}")
    return Status.FINE


def _listing(console: Console, lines: list[Blamed]) -> Iterator[str]:
    places = [_line_of(console, line.origin.location) if line.origin else "-" for line in lines]
    width, digits = max(map(len, places), default=0), len(str(len(lines)))
    for number, (place, line) in enumerate(zip(places, lines, strict=True), 1):
        yield f"{console.paint(f'{place:{width}} {number:{digits}} |', 'quiet')} {line.text}".rstrip()


def _details(console: Console, location: Location, line: Blamed) -> Iterator[str]:
    yield f"{_line_of(console, location)}: {line.text.strip()}".rstrip()
    if origin := line.origin:
        template_line = console.source_line(origin.location).strip()
        yield f"  from {_line_of(console, origin.location)}: {template_line}".rstrip()
        yield from console.calls(origin.calls)
        if origin.element:
            yield f"  for {origin.element}"
    if line.remark or not origin:
        yield f"  {line.remark or 'no one template line made it'}"


def _line_of(console: Console, location: Location) -> str:
    return f"{console.where(Location(location.path))}:{location.line}"
