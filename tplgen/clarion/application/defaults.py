"""Hands the model the blocks that templates supply by default: #DEFAULT, #LOCALDATA and the like."""

from collections.abc import Iterator

from tplgen.clarion.application.assembly import module_section
from tplgen.clarion.formats import defaults
from tplgen.clarion.outline import Outlines
from tplgen.clarion.registry import ADDITIONS, Section, Site
from tplgen.clarion.runtime.run import Environment
from tplgen.clarion.syntax.nodes import label
from tplgen.diagnostics import Location

BLOCKS_OF_DEFAULTS = ("DEFAULT", "LOCALDATA", "GLOBALDATA", "WINDOWS", "REPORTS", "PROTOTYPE")


def supply_defaults(environment: Environment, chain: str) -> None:
    registry = environment.registry

    def section_for(role: str, template: str) -> Section | None:
        if role in ("program", "module"):
            return module_section(registry, template, role == "program", chain)
        if role == "procedure" and not template:
            procedures = registry.of_kind("PROCEDURE")
            return procedures[0] if len(procedures) == 1 else None
        return registry.find(["PROCEDURE"] if role == "procedure" else ADDITIONS, template, chain)

    def blocks_of(role: str, template: str) -> list[defaults.Block]:
        section = section_for(role, template)
        return list(_blocks(environment.outlines, section)) if section else []

    defaults.supply_defaults(
        environment.model, blocks_of, any_global_data="GLOBALDATA" in registry.directives
    )


def _blocks(outlines: Outlines, section: Section) -> Iterator[defaults.Block]:
    """Data adds up along a procedure's PARENT templates; of the other blocks, the nearest template's count."""
    lineage = outlines.lineage(section)
    for directive in BLOCKS_OF_DEFAULTS:
        sites = outlines.of(section).sites(directive)
        inherited = outlines.of(lineage[-2]).sites(directive) if len(lineage) > 1 else ()
        own = sites[len(inherited) :]
        yield from map(block_at, sites if directive.endswith("DATA") else own or sites)


def block_at(site: Site) -> defaults.Block:
    statement = site.statement
    if statement.name == "PROTOTYPE":
        return defaults.Block(statement.name, label(statement.arguments[0]), site.location)
    text = "".join(f"{line}\n" for line in statement.body)
    return defaults.Block(statement.name, text, Location(site.part.path, statement.line + 1))
