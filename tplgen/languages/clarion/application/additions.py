"""Finds the templates of a model's extensions, and what each requires."""

from collections.abc import Sequence

from tplgen.diagnostics import Diagnostic
from tplgen.languages.clarion.application.components import Addition, TemplateUses, Use
from tplgen.languages.clarion.registry import ADDITIONS, Registry, Section
from tplgen.languages.clarion.syntax.expressions import FunctionCall, label
from tplgen.model.application import Answered, Embed, Extension, Procedure, Unit


def families(registry: Registry, template_set: str) -> set[str]:
    """In capitals; none if the set does not say."""
    heading = registry.sets.get(template_set.upper())
    attributes = heading.header.attributes if heading else ()
    lists = [
        label(name)
        for each in attributes
        if isinstance(each, FunctionCall) and each.name.upper() == "FAMILY"
        for name in each.arguments
    ]
    return {name.strip().upper() for names in lists for name in names.split(",")}


def additions_of(
    owner: Use, extensions: Sequence[Extension], sets: Sequence[str], application: Sequence[Addition]
) -> list[Addition]:
    """`sets` are tried first for a name without its set; `application` is the global additions."""
    registry = owner.run.registry
    templates: dict[str, TemplateUses] = {}
    additions = []
    for element in extensions:
        found = registry.find(ADDITIONS, element.template, *sets)
        section = found or registry.empty_section("EXTENSION", element.template)
        template = templates.setdefault(section.qualified_name.upper(), TemplateUses(section))
        addition = Addition(owner, template, section, element)
        if found is None:
            message = f"there is no extension, control or code template called {element.template}"
            hint = registry.suggest(ADDITIONS, element.template)
            addition.missing = Diagnostic(message, element.locate("template"), hint)
        elif not element.exported:
            addition.missing = ambiguity(registry, section, element, *sets)
        template.uses.append(addition)
        additions.append(addition)
    for addition in additions:
        _link(addition, additions, application)
    return additions


def ambiguity(
    registry: Registry, found: Section, element: Answered, *preferred_sets: str
) -> Diagnostic | None:
    """A bare name that several sets have is fine only if the application's own set is among them."""
    if not element.template or "(" in element.template or found.template_set in preferred_sets:
        return None
    names = [each.qualified_name for each in registry.same_named(found)]
    if len(names) < 2:
        return None
    message = f"more than one template set has a {found.title}"
    return Diagnostic(message, element.locate("template"), f"write {' or '.join(names)}")


def _required_template(addition: Addition) -> tuple[str, Section | None]:
    name = label(addition.section.header.setting("REQ"))
    return name, addition.run.registry.find(ADDITIONS, name, addition.section.template_set) if name else None


def _link(addition: Addition, siblings: Sequence[Addition], application: Sequence[Addition]) -> None:
    _, wanted = _required_template(addition)
    number = addition.element.parent
    if number:
        candidates = [each for each in siblings if each.number == number]
    else:
        position = siblings.index(addition)
        nearest_first = [*reversed(siblings[:position]), *siblings[position + 1 :], *application]
        candidates = [each for each in nearest_first if each.section is wanted]
    if candidates and not _leads_to(candidates[0], addition):
        addition.require(candidates[0])


def _leads_to(start: Addition | None, goal: Addition) -> bool:
    while start is not None and start is not goal:
        start = start.required
    return start is goal


def check_placement(addition: Addition, chain: set[str]) -> None:
    """What the IDE would not have offered. `chain` is the application's families."""
    if addition.element.exported or addition.missing:
        return
    section, header = addition.section, addition.section.header
    required, _ = _required_template(addition)
    own_families = families(addition.run.registry, section.template_set)
    takes_many = header.has("MULTI") or (section.kind == "CODE" and not header.has("SINGLE"))
    is_at_a_point = any(embed.instance == addition.number for embed in _embeds(addition))
    rules = (
        (is_at_a_point and section.kind != "CODE", "is no code template", "list it under `extensions`"),
        (required and not addition.required, f"needs {required}", f"add {required} before it"),
        (not takes_many and addition is not addition.template.uses[0], "is used twice", "it lacks MULTI"),
        (
            addition.is_global and header.has("PROCEDURE") and not header.has("APPLICATION"),
            "is for procedures",
            "move it to a procedure's extensions",
        ),
        (
            not addition.is_global and header.has("APPLICATION") and not header.has("PROCEDURE"),
            "is for the application",
            "move it to the application's extensions",
        ),
        (
            own_families and chain and not own_families & chain,
            "is for another family of templates",
            f"its set has FAMILY('{','.join(sorted(own_families))}')",
        ),
    )
    for is_broken, words, hint in rules:
        if is_broken:
            addition.run.report_error(f"{section.title} {words}", addition.element.locate("template"), hint)
    if addition.outline.sites("CONTROLS"):
        _check_controls(addition)
    if section.kind == "CODE" and not is_at_a_point:
        hint = f"move it to `embeds`, as {{at: POINT, template: {section.name}}}"
        addition.run.warn(
            f"{section.title} is placed at no embed point", addition.element.locate("template"), hint
        )


def _embeds(addition: Addition) -> Sequence[Embed]:
    owner = addition.owner.element
    return owner.embeds if isinstance(owner, Unit) else ()


def _check_controls(addition: Addition) -> None:
    owner = addition.owner.element
    structures = [owner.window_structure, owner.report_structure] if isinstance(owner, Procedure) else []
    if not any(it.instance == addition.number for each in structures if each for it in each.controls):
        header = addition.section.header
        key = "report" if header.has("REPORT") and not header.has("WINDOW") else "window"
        message = f"{addition.section.title} has no {key} to put its controls in"
        addition.run.warn(message, addition.element.locate("template"), f"give the procedure a `{key}`")
