"""The parts of a template that are written in an export's format, or as Clarion source."""

from tplgen.clarion.formats.document import Node, locate
from tplgen.clarion.formats.exports.declarations import read_variables
from tplgen.clarion.formats.exports.lines import END_OF_FILE, Lines
from tplgen.clarion.formats.exports.txa import read_procedure
from tplgen.clarion.formats.mistakes import Mistakes
from tplgen.clarion.formats.shapes import check_element
from tplgen.clarion.model.application import Procedure
from tplgen.clarion.model.elements import Data
from tplgen.clarion.model.windows import first_structure
from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.text import Source


def parse_block(directive: str, text: str, at: Location) -> Data:
    """The checked keys of a procedure that the block gives."""
    found: list[Diagnostic] = []
    lines = Lines(Source(at.path, text), found, first_line=at.line)
    if directive == "DEFAULT":
        lines.accept("PROCEDURE")
        written = read_procedure(lines)
        lines.accept("END")
    elif directive in ("WINDOWS", "REPORTS"):
        written = Node(at._replace(line=at.line - 1))
        written[directive.lower().removesuffix("s")] = first_structure(text)
        lines.index = len(lines.lines)
    else:
        written = Node(at, data=read_variables(lines))
    if lines.header() != END_OF_FILE:
        raise lines.unexpected([f"#END{directive}"])

    written.setdefault("name", directive)
    mistakes = Mistakes()
    checked: Data = check_element(Procedure, written, (), mistakes)
    for pointer, message, hint, _, line in mistakes:
        location = locate(written, pointer)
        found.append(Diagnostic(message, location._replace(line=location.line + line), hint))
    if found:
        raise TplgenError(*(diagnostic._replace(severity="error") for diagnostic in found))
    del checked["name"]
    return checked
