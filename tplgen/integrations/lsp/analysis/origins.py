"""Where a line of an output came from, for go to definition."""

import re
from collections.abc import Iterator

from tplgen.diagnostics import Location, TplgenError
from tplgen.engine.blame import blame
from tplgen.engine.fs.disk import Disk
from tplgen.integrations.lsp.analysis.projects import Projects, absolute


def origins(projects: Projects, path: str, line: int) -> list[Location]:
    """Return the template line and the model element behind a line of an output. `line` counts from 0."""
    owner = projects.owner_of(path)
    if owner is None:
        return []
    workspace, output_path = owner
    try:
        lines = blame(workspace, output_path)
    except TplgenError as failure:
        workspace.console.show(failure.diagnostics)  # in the editor's log
        return []
    origin = lines[line].origin if line < len(lines) else None
    if origin is None:
        return []
    places = [origin.location, *_element_location(origin.element, workspace.disk)]
    return [absolute(workspace.disk, place) for place in places]


def _element_location(element: str, disk: Disk) -> Iterator[Location]:
    """Yield the location that ends an element's description. Both its name and its path may hold `(`."""
    for match in re.finditer(r"\((?=(.+):(\d+)\)$)", element):
        if disk.status(match[1]):
            yield Location(match[1], int(match[2]))
            return
