"""Hands the model the blocks that templates supply by default: #DEFAULT, #LOCALDATA and the like."""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy

from tplgen.diagnostics import Location
from tplgen.languages.clarion.application.sections import (
    application_section,
    module_section,
    primary_need,
    procedure_section,
)
from tplgen.languages.clarion.outline import FormEntry, Outlines
from tplgen.languages.clarion.registry import ADDITIONS, Section, Site
from tplgen.languages.clarion.runtime.run import Environment
from tplgen.languages.clarion.syntax.expressions import label
from tplgen.model.elements import Data
from tplgen.model.procedures import ModuleEntry, ProcedureEntry
from tplgen.readers import defaults

BLOCKS_OF_DEFAULTS = ("DEFAULT", "LOCALDATA", "GLOBALDATA", "WINDOWS", "REPORTS", "PROTOTYPE")


def supply_defaults(environment: Environment, chain: str) -> None:
    """`chain` is the set that is tried first for a template's bare name."""
    _TemplateSupplier(environment, chain).install()


class _TemplateSupplier(defaults.Supplier):
    def __init__(self, environment: Environment, chain: str) -> None:
        super().__init__(environment.model, self._blocks_of)
        self._registry = environment.registry
        self._outlines = environment.outlines
        self._chain = chain

    def may_add_global_data(self) -> bool:
        """Clarion has put an exported template's global data in the program already."""
        return "GLOBALDATA" in self._registry.directives and not self.model.is_all_exported()

    def _section_for(self, role: str, template: str) -> Section | None:
        if role == "application":
            return application_section(self._registry, template)
        if role in ("program", "module"):
            return module_section(self._registry, template, role == "program", self._chain)
        if role == "procedure":
            return procedure_section(self._registry, template, self._chain)
        return self._registry.find(ADDITIONS, template, self._chain)

    def _blocks_of(self, role: str, template: str) -> list[defaults.Block]:
        section = self._section_for(role, template)
        return list(_blocks(self._outlines, section)) if section else []

    def _extensions(self, unit: Data) -> Iterator[tuple[Data, Section]]:
        for extension in unit.get("extensions", ()):
            if section := self._section_for("extension", extension["template"]):
                yield extension, section

    def complete(self, entry: ModuleEntry | ProcedureEntry, unit: Data) -> None:
        super().complete(entry, unit)
        if unit.get("exported"):
            return
        role = "procedure"
        if isinstance(entry, ModuleEntry):
            role = "program" if entry.is_program else "module"
        own = self._section_for(role, unit.get("template", ""))
        holders = [*([(unit, own)] if own else []), *self._extensions(unit)]
        for holder, section in holders:
            self._qualify(holder, section)
        if role == "procedure":
            self._place_controls(unit)
            self._share_primary(unit)
            named = [name for holder, section in holders for name in self._procedures_named(holder, section)]
            unit["calls"] = [*unit.get("calls", ()), *named]

    def _qualify(self, holder: Data, section: Section) -> None:
        """As in an export. A name that several sets have stays bare, to be reported."""
        is_certain = "(" in holder.get("template", "") or len(self._registry.same_named(section)) == 1
        if section.name and is_certain:
            holder["template"] = section.qualified_name

    def _procedures_named(self, holder: Data, section: Section) -> Iterator[str]:
        asking = set(_procedure_prompts(self._outlines.of(section).form))
        for name in _answers_to(asking, holder.get("prompts", {}), False):
            entry = self.model.procedure(name)
            yield entry.name if entry else name

    def _place_controls(self, procedure: Data) -> None:
        for extension, section in self._extensions(procedure):
            for site in self._outlines.of(section).sites("CONTROLS"):
                from tplgen.languages.clarion.application.controls import place_controls

                place_controls(procedure, extension["instance"], section, site)

    def _share_primary(self, procedure: Data) -> None:
        """An extension that needs a table, and is given none, works on the procedure's."""
        schematics = {each.get("instance", 0): each for each in procedure.get("files", ())}
        for extension, section in self._extensions(procedure):
            if primary_need(section) and 0 in schematics and extension["instance"] not in schematics:
                procedure["files"].append({**deepcopy(schematics[0]), "instance": extension["instance"]})

    def add_implied_extensions(self, procedure: Data) -> None:
        """APPLICATION(child) adds the child to every procedure."""
        used = [section for _, section in self._extensions(procedure)]
        for owner, section in self._global_templates():
            for name in filter(None, map(label, section.header.attribute("APPLICATION") or ())):
                child = self._registry.find(ADDITIONS, name, section.template_set)
                if child not in used:
                    used += filter(None, [child])
                    extensions = procedure.setdefault("extensions", [])
                    number = max((each["instance"] for each in extensions), default=0) + 1
                    template = child.qualified_name if child else name
                    extensions.append({"template": template, "instance": number, "owner_instance": owner})

    def _global_templates(self) -> Iterator[tuple[int, Section]]:
        """Each with the number of its use."""
        application = self.model.application()
        if section := self._section_for("application", application.template):
            yield 0, section
        for extension in application.extensions:
            if section := self._section_for("extension", extension.template):
                yield extension.instance, section


def _procedure_prompts(entries: Sequence[FormEntry]) -> Iterator[str]:
    for entry in entries:
        statement = entry.site.statement
        if statement.name == "PROMPT" and label(statement.arguments[1]).upper() == "PROCEDURE":
            yield from (label(each).upper() for each in statement.operands())
        yield from _procedure_prompts(entry.entries)


def _answers_to(names: set[str], answer: object, is_wanted: bool) -> Iterator[str]:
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
    text = "".join(f"{line}\n" for line in statement.raw_lines)
    return defaults.Block(statement.name, text, Location(site.part.path, statement.line + 1))
