"""Warnings about what has no effect in the section where it stands."""

from collections.abc import Iterable, Iterator, Sequence

from tplgen.diagnostics import Diagnostic, Location, did_you_mean, warning
from tplgen.languages.clarion.registry import ADDITIONS, Part, Registry, Section, Site
from tplgen.languages.clarion.syntax.expressions import label
from tplgen.languages.clarion.syntax.nodes import EMBED_NOTES, TRANSPARENT, Text

_IN_A_MODEL = ("APPLICATION", "PROGRAM", "MODULE", "PROCEDURE", *ADDITIONS)
_ONLY_IN = {
    "SAVE": ("APPLICATION",),
    "#OUTPUT": ("PLAIN",),
    "#WHERE": ("CODE",),
    "#RESTRICT": _IN_A_MODEL,
    "#LOCALDATA": ("PROCEDURE", *ADDITIONS),
    "#GLOBALDATA": ("APPLICATION", "PROGRAM", "PROCEDURE", *ADDITIONS),
    **dict.fromkeys(("#PROTOTYPE", "#DEFAULT", "#WINDOWS", "#REPORTS"), ("PROCEDURE",)),
    **{f"#{name}": ("PLAIN", "UTILITY", *_IN_A_MODEL) for name in ("AT", "ATSTART", "ATEND", *EMBED_NOTES)},
}
_SILENT_SECTIONS = {
    "TEMPLATE": "put it in a section, such as #PROCEDURE",
    "SYSTEM": "put it in a section that generates",
    "EXTENSION": "put it between #AT(%Point) and #ENDAT",
    "CONTROL": "put it between #AT(%Point) and #ENDAT",
}


def misplaced(registry: Registry) -> Iterator[Diagnostic]:
    for section in filter(None, [registry.plain, *registry.sections]):
        if section.kind not in ("GROUP", "DEFINE"):  # they become part of whatever inserts them
            yield from _misplaced_in(section, registry)


def missing_points(blocks: Iterable[Site], registry: Registry) -> Iterator[Diagnostic]:
    """Once for each point of these #AT blocks that is in none of the job's templates."""
    reported = set()
    for at in blocks:
        point = label(at.statement.arguments[0])
        if point.upper() not in registry.points and point.upper() not in reported:
            reported.add(point.upper())
            known = (f"%{name}" for name in registry.points.values())
            hint = did_you_mean(f"%{point}", known, "its #EMBED may be in another template set")
            yield warning(f"no template here has the embed point %{point}", at.location, hint)


def _misplaced_in(section: Section, registry: Registry) -> Iterator[Diagnostic]:
    if section.kind in _SILENT_SECTIONS and (where := first_text(section.parts)):
        yield warning(f"text in {section.title} goes nowhere", where, _SILENT_SECTIONS[section.kind])
    for site in _own_sites(section.parts, registry):
        statement = site.statement
        name = "SAVE" if statement.name == "DECLARE" and statement.has("SAVE") else f"#{statement.name}"
        if section.kind not in _ONLY_IN.get(name, [section.kind]):
            yield warning(f"{name} has no effect {_place_in_words(name, section)}", site.location)


def _place_in_words(name: str, section: Section) -> str:
    places = ["a plain template" if kind == "PLAIN" else f"#{kind}" for kind in _ONLY_IN[name]]
    if len(places) < len(_IN_A_MODEL):
        return f"outside {' or '.join(places)}"
    return "in a plain template" if section.kind == "PLAIN" else f"in #{section.kind}"


def _own_sites(parts: Sequence[Part], registry: Registry) -> Iterator[Site]:
    for site in registry.expanded(parts):
        yield site
        if site.statement.name in TRANSPARENT:
            yield from _own_sites([site.inside], registry)


def first_text(parts: Sequence[Part]) -> Location | None:
    for part in parts:
        for node in part.body:
            if isinstance(node, Text):
                if not node.is_blank:
                    return Location(part.path, node.line, len(node.indent) + 1)
            elif node.name in TRANSPARENT and (inside := first_text([part._replace(body=node.body)])):
                return inside
    return None
