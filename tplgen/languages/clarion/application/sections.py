"""Which section is the template of an application, a module or a procedure."""

from tplgen.languages.clarion.registry import Registry, Section
from tplgen.languages.clarion.syntax.expressions import label, split_qualified


def application_section(registry: Registry, template: str) -> Section | None:
    """`template` is what the model says: the name of a set, or nothing."""
    sections = registry.of_kind("APPLICATION")
    name, qualifier = split_qualified(template)
    wanted = (qualifier or name).upper()
    return next((each for each in sections if wanted in ("", each.template_set.upper())), None)


def module_section(registry: Registry, template: str, is_program: bool, chain: str) -> Section | None:
    kind = "PROGRAM" if is_program else "MODULE"
    if template:
        return registry.find([kind], template, chain)
    sections = [each for each in registry.of_kind(kind) if not each.header.has("EXTERNAL")]
    sections = [each for each in sections if each.template_set == chain] or sections
    sections = [each for each in sections if each.name.upper() == "GENERATED"] or sections  # as in Clarion
    if not sections:
        return registry.empty_section(kind)
    return sections[0] if len(sections) == 1 else None


def procedure_section(registry: Registry, template: str, chain: str) -> Section | None:
    if template:
        return registry.find(["PROCEDURE"], template, chain)
    sections = registry.of_kind("PROCEDURE")
    return sections[0] if len(sections) == 1 else None


def module_extension(registry: Registry, application: str, template: str, is_program: bool) -> str:
    """The one that a #MODULE or #PROGRAM states for its files, if any."""
    root = application_section(registry, application)
    section = module_section(registry, template, is_program, root.template_set if root else "")
    return label(section.header.argument(3)) if section else ""


def primary_need(section: Section) -> str:
    """What the PRIMARY of a section asks for: `table`, `key` as well, or nothing."""
    wanted = section.header.attribute("PRIMARY")
    flag = label(wanted[1]).upper() if wanted and len(wanted) > 1 else ""
    if wanted is None or flag == "OPTIONAL":
        return ""
    return "table" if flag else "key"
