"""What a section declares rather than runs: its prompts, #AT blocks and defaults.

They count wherever they stand, also in the groups that the section inserts.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from tplgen import limits
from tplgen.diagnostics import error
from tplgen.languages.clarion.registry import ADDITIONS, Part, Registry, Section, Site
from tplgen.languages.clarion.syntax.expressions import Expression, NumberLiteral, label
from tplgen.languages.clarion.syntax.nodes import CONTAINERS, IN_FORM, NOTED, TRANSPARENT, Node, Statement
from tplgen.model.application import DEFAULT_PRIORITY
from tplgen.notation.values import to_integer

_INSERTING = ("INSERT", "CALL", "EXPAND")


class FormEntry(NamedTuple):
    """A #PROMPT, #VALIDATE or #PREPARE; or a container or an inserted group, with what it holds."""

    site: Site
    entries: Sequence["FormEntry"] = ()
    group: Section | None = None


class Hook(NamedTuple):
    """An #AT block, or the piece of one that follows a #PRIORITY."""

    at: Site
    priority: Expression | None  # None for the template's own
    lines: Part


class Outline:
    def __init__(self) -> None:
        self.form: list[FormEntry] = []
        self.hooks: dict[str, list[Hook]] = {}  # by embed point, in capitals
        self.noted: dict[str, list[Site]] = {}  # by directive

    @cached_property
    def clears_prompts(self) -> bool:
        """Whether some container of the form has CLEAR."""
        containers = [entry for entry in self.form if entry.entries]
        for container in containers:
            containers += (entry for entry in container.entries if entry.entries)
        return any(container.site.statement.has("CLEAR") for container in containers)

    def sites(self, directive: str) -> Sequence[Site]:
        return self.noted.get(directive, ())

    def at_blocks(self) -> Iterator[Site]:
        return (hook.at for hooks in self.hooks.values() for hook in hooks)

    def absorb(self, other: "Outline") -> None:
        """All but the form, whose place matters. A group that is inserted twice counts once."""
        for point, hooks in other.hooks.items():
            own = self.hooks.setdefault(point, [])
            known = set(map(id, own))
            own += (hook for hook in hooks if id(hook) not in known)
        for directive, sites in other.noted.items():
            noted = self.noted.setdefault(directive, [])
            known = set(map(id, noted))
            noted += (site for site in sites if id(site) not in known)


class Outlines:
    """The outline of each section, made on first use."""

    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self.prompts: dict[int, Any] = {}  # what `prompts/form.py` knows of each #PROMPT, by its id
        self._made: dict[Section, Outline] = {}
        self._depth = 0

    def of(self, section: Section) -> Outline:
        outline = self._made.get(section)
        if outline is None:
            outline = Outline()
            if self._depth > limits.CALL_DEPTH:
                return outline  # running the groups will report this
            self._made[section] = Outline()  # what a group that inserts itself finds
            self._depth += 1
            try:
                for ancestor in self.lineage(section):
                    outline.form += self._gather(ancestor.parts, outline)
            finally:
                self._depth -= 1
                del self._made[section]
            self._made[section] = outline
        return outline

    @cached_property
    def inner_points(self) -> frozenset[str]:
        """The embed points for which a module, a procedure or an addition to one may have an #AT."""
        outline = Outline()
        for section in self.registry.of_kind("PROGRAM", "MODULE", "PROCEDURE", *ADDITIONS):
            if not section.header.has("APPLICATION") or section.header.has("PROCEDURE"):
                self._gather(section.parts, outline)
        return frozenset(outline.hooks)

    def lineage(self, section: Section) -> list[Section]:
        """A #PROCEDURE's PARENT templates, the eldest first, and then the section itself."""
        lineage = [section]
        while name := label(lineage[0].header.setting("PARENT")):
            child = lineage[0]
            parent = self.registry.find(["PROCEDURE"], name, child.template_set)
            if parent is None:
                hint = self.registry.suggest(["PROCEDURE"], name)
                raise error(f"there is no #PROCEDURE called {name}", child.site.location, hint)
            if parent in lineage:
                raise error(f"{child.title} is its own ancestor", child.site.location)
            lineage.insert(0, parent)
        return lineage

    def reachable(self, sections: Sequence[Section]) -> Iterator[Site]:
        """Every directive that these sections may run, in order, those of their groups included."""
        lineages = dict.fromkeys(ancestor for section in sections for ancestor in self.lineage(section))
        return self.reachable_from([part for section in lineages for part in section.parts])

    def reachable_from(self, parts: Sequence[Part]) -> Iterator[Site]:
        seen: set[Section] = set()
        pending = [self.registry.expanded(parts)]
        while pending:
            site = next(pending[-1], None)
            if site is None:
                pending.pop()
                continue
            yield site
            if site.statement.body:
                pending.append(self.registry.expanded([site.inside]))
            for group in self._called_by(site):
                if group not in seen:
                    seen.add(group)
                    pending.append(self.registry.expanded(group.parts))

    def embed_points(self, sections: Sequence[Section]) -> dict[str, str]:
        """Their names in order, by the same in capitals."""
        sites = (site for site in self.reachable(sections) if site.statement.name == "EMBED")
        return {name.upper(): name for name in (label(site.statement.arguments[0]) for site in sites)}

    def _called_by(self, site: Site) -> Sequence[Section]:
        if site.statement.name == "INVOKE":
            return self.registry.of_kind("GROUP")
        if site.statement.name in _INSERTING:
            name = label(site.statement.arguments[0])
            group = self.registry.find(["GROUP", "DEFINE"], name, site.part.template_set)
            return [group] if group else []
        return []

    def _gather(self, parts: Sequence[Part], outline: Outline) -> list[FormEntry]:
        form: list[FormEntry] = []
        for site in self.registry.expanded(parts):
            name = site.statement.name
            if name in IN_FORM:
                form.append(FormEntry(site))
            elif name in CONTAINERS:
                form.append(FormEntry(site, self._gather([site.inside], outline)))
            elif name in TRANSPARENT:
                form += self._gather([site.inside], outline)
            elif name in NOTED:
                outline.noted.setdefault(name, []).append(site)
            elif name == "AT":
                outline.hooks.setdefault(label(site.statement.arguments[0]).upper(), []).extend(
                    hooks_of(site)
                )
            elif name in _INSERTING:
                for group in self._called_by(site):
                    inserted = self.of(group)
                    outline.absorb(inserted)
                    form += [FormEntry(site, inserted.form, group)] if inserted.form else []
        return form


def hooks_of(at: Site) -> list[Hook]:
    lines: list[Node] = []
    hooks = [Hook(at, stated_priority(at.statement), at.part._replace(body=lines))]
    for node in at.statement.body:
        if isinstance(node, Statement) and node.name == "PRIORITY":
            lines = []
            hooks.append(Hook(at, node.arguments[0], at.part._replace(body=lines)))
        else:
            lines.append(node)
    return [hook for hook in hooks if hook.lines.body]


def stated_priority(statement: Statement) -> Expression | None:
    if statement.has("FIRST") or statement.has("LAST"):
        return NumberLiteral("1" if statement.has("FIRST") else "10000")
    return statement.setting("PRIORITY")


def section_priority(section: Section) -> int:
    return to_integer(label(stated_priority(section.header))) or DEFAULT_PRIORITY
