"""Reads the blocks of a template that are written in an export's format, or as Clarion source."""

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.model.application import Procedure
from tplgen.model.elements import Data
from tplgen.model.windows import first_structure
from tplgen.readers.clarion.declarations import read_variables
from tplgen.readers.clarion.lines import END_OF_FILE, Lines
from tplgen.readers.clarion.txa import read_procedure
from tplgen.readers.document import Node, locate
from tplgen.readers.validate.errors import ErrorList
from tplgen.readers.validate.shapes import check_element
from tplgen.text import Source


def parse_block(directive: str, text: str, at: Location) -> Data:
    """Return the block's content as validated keys of a procedure."""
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
    errors = ErrorList()
    checked: Data = check_element(Procedure, written, (), errors)
    for invalid in errors:
        location = locate(written, invalid.at.pointer)
        found.append(invalid.diagnostic(location._replace(line=location.line + invalid.at.line)))
    if found:
        raise TplgenError(*(diagnostic._replace(severity="error") for diagnostic in found))
    del checked["name"]
    return checked
