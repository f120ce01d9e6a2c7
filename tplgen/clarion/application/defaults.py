"""Hands the model the blocks that templates supply by default: #DEFAULT, #LOCALDATA and the like."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from tplgen.clarion.application.assembly import module_section, procedure_section
from tplgen.clarion.formats import defaults
from tplgen.clarion.model.elements import Data
from tplgen.clarion.model.procedures import ModuleEntry, ProcedureEntry
from tplgen.clarion.outline import FormEntry, Outlines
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
        if role == "procedure":
            return procedure_section(registry, template, chain)
        return registry.find(ADDITIONS, template, chain)

    def blocks_of(role: str, template: str) -> list[defaults.Block]:
        section = section_for(role, template)
        return list(_blocks(environment.outlines, section)) if section else []

    def complete(entry: ModuleEntry | ProcedureEntry, unit: Data) -> None:
        supply(entry, unit)
        if not unit.get("exported"):
            is_procedure = isinstance(entry, ProcedureEntry)
            role = "procedure" if is_procedure else "program" if entry is index.modules[0] else "module"
            for own_role, holder in [(role, unit), *(("extension", it) for it in unit.get("extensions", ()))]:
                if section := section_for(own_role, holder.get("template", "")):
                    _spell_out(holder, section, environment.outlines, unit if is_procedure else {})

    index = environment.model.index
    # Clarion has put an exported template's global data in the program already.
    is_typed = not environment.model.application().exported or any(
        not it.heading().exported for it in index.procedures
    )
    any_global_data = is_typed and "GLOBALDATA" in registry.directives
    defaults.supply_defaults(environment.model, blocks_of, any_global_data=any_global_data)
    supply, index.complete = index.complete, complete


def _spell_out(holder: Data, section: Section, outlines: Outlines, procedure: Data) -> None:
    """Give what an export would have: the template's set, and the procedures that prompts name."""
    written = holder.get("template", "")
    if section.name and ("(" in written or len(outlines.registry.namesakes(section)) == 1):
        holder["template"] = section.qualified_name
    asking = set(_procedure_prompts(outlines.of(section).form))
    procedure["calls"] = [*procedure.get("calls", ()), *_answers_to(asking, holder.get("prompts", {}), False)]


def _procedure_prompts(entries: Sequence[FormEntry]) -> Iterator[str]:
    for entry in entries:
        statement = entry.site.statement
        if statement.name == "PROMPT" and label(statement.arguments[1]).upper() == "PROCEDURE":
            yield from (label(each).upper() for each in statement.operands())
        yield from _procedure_prompts(entry.entries)


def _answers_to(names: set[str], answer: Any, is_wanted: bool) -> Iterator[str]:
    if isinstance(answer, Mapping):
        for key, inner in answer.items():
            yield from _answers_to(names, inner, is_wanted or key.lstrip("%").upper() in names)
    elif isinstance(answer, list):
        for inner in answer:
            yield from _answers_to(names, inner, is_wanted)
    elif is_wanted and answer:
        yield str(answer)


def _blocks(outlines: Outlines, section: Section) -> Iterator[defaults.Block]:
    """Data adds up along a procedure's PARENT templates; of other blocks, the nearest template's count."""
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
