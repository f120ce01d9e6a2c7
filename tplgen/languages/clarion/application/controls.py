"""Puts the CONTROLS of a control template into a procedure that marks none for it."""

from tplgen.diagnostics import Location, TplgenError
from tplgen.languages.clarion.registry import Section, Site
from tplgen.model.elements import Data
from tplgen.model.populating import parse_controls, populated
from tplgen.model.windows import Control, parse_structure


def controls_at(site: Site) -> list[Control]:
    try:
        return parse_controls("\n".join(site.statement.raw_lines)).controls
    except TplgenError as failure:
        [found] = failure.diagnostics
        below = found.location.line - 1 if found.location else 0
        message = found.message if below else "this CONTROLS has no END"
        where = Location(site.part.path, site.statement.line + below)
        raise TplgenError(found._replace(message=message, location=where)) from None


def place_controls(procedure: Data, instance: int, section: Section, site: Site) -> None:
    present = [key for key in ("window", "report") if procedure.get(key)]
    if any(it.instance == instance for key in present for it in parse_structure(procedure[key]).controls):
        return
    allowed = [key for key in ("window", "report") if section.header.has(key.upper())] or ["window"]
    if key := next((key for key in allowed if key in present), None):
        procedure[key] = populated(procedure[key], controls_at(site), instance)
