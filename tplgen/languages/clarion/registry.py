"""A job's templates, with their includes followed: the sections of each template set, by name."""

import posixpath
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import chain as flattened
from typing import TYPE_CHECKING, NamedTuple

from tplgen import limits
from tplgen.diagnostics import Diagnostic, Location, TplgenError, warning
from tplgen.job import Job
from tplgen.language import Inputs, Json
from tplgen.languages.clarion.hints import nearest_or_all
from tplgen.languages.clarion.syntax.expressions import Word, label, split_qualified
from tplgen.languages.clarion.syntax.nodes import Body, Node, ParsedFile, Problem, Statement, Text, statements
from tplgen.languages.clarion.syntax.stored import restore
from tplgen.text import Source

if TYPE_CHECKING:
    from tplgen.languages.clarion.helpers.signatures import Helper

ADDITIONS = ("EXTENSION", "CONTROL", "CODE")

_NAMED = ("PROGRAM", "MODULE", "PROCEDURE", "UTILITY", "GROUP", "DEFINE", *ADDITIONS)
_SECTIONS = ("TEMPLATE", "SYSTEM", "APPLICATION", *_NAMED)
_MAY_WRITE = frozenset(
    ("IF", "CASE", "FOR", "LOOP", "INSERT", "CALL", "INVOKE", "EXPAND", "EMBED", "SECTION", "VERBATIM")
)
_ABOUT_FILES = frozenset(("CREATE", "OPEN", "APPEND", "EXPORT", "CONTEXT", "GENERATE", "SUSPEND"))


class Part(NamedTuple):
    """Lines from one file."""

    path: str
    template_set: str  # as its #TEMPLATE spells it; empty for a plain template
    body: Body


class Site(NamedTuple):
    """A directive, and where it stands."""

    part: Part
    statement: Statement

    @property
    def location(self) -> Location:
        return self.statement.locate(self.part.path)

    @property
    def inside(self) -> Part:
        return Part(self.part.path, self.part.template_set, self.statement.body)


class Section:
    """`kind` is the directive that starts it, or PLAIN for the lines before any section."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.header = site.statement
        self.kind = self.header.name
        self.name = label(self.header.argument(0)) if self.kind in _NAMED else ""
        self.template_set = site.part.template_set
        self.parts = [site.inside]

    @property
    def qualified_name(self) -> str:
        return f"{self.name}({self.template_set})" if self.template_set else self.name

    @property
    def title(self) -> str:
        if self.kind == "PLAIN":
            return self.site.part.path
        name = f"%{self.name}" if self.kind in ("GROUP", "DEFINE") else self.name
        return f"#{self.kind}({name})" if name else f"#{self.kind}"


def parsed_template(source: Source, inputs: Inputs) -> ParsedFile:
    return restore(inputs.parsed(source, "clarion-template", _parse))


def _parse(source: Source) -> Json:
    from tplgen.languages.clarion.syntax.parser import parse

    return parse(source)


class Registry:
    """The sections of a job's templates. Errors go to `diagnostics`, and `load_registry` raises them."""

    def __init__(self, job: Job, inputs: Inputs) -> None:
        self.sections: list[Section] = []
        self.sets: dict[str, Section] = {}  # each #TEMPLATE, by its name in capitals
        self.sources: dict[str, Source] = {}
        self.declared: dict[str, str] = {}  # each symbol that some template may declare, by its capitals
        self.directives: set[str] = set()  # those in use
        self.points: dict[str, str] = {}  # each embed point, by its capitals
        self.diagnostics: list[Diagnostic] = []
        self.inner_includes: dict[Location, list[Part]] = {}  # what each #INCLUDE inside a block stands for
        self._loaded: list[tuple[str, str]] = []  # each file that was read, in order, with its digest
        self._templates = job.templates
        self._wants_pitfalls = job.template_warnings
        self._inputs = inputs
        self._include_dirs = job.include_dirs
        self._named: dict[tuple[str, str], list[Section]] = {}
        self._including: list[str] = []
        self._includes_left = limits.NESTING**2
        self._template_set = ""
        self._parts: list[Part] = []  # of the section in hand
        self._in_section = False

        self.helpers: Mapping[str, Helper] = {}  # the job's Python functions, by their names in capitals
        if job.functions:
            from tplgen.languages.clarion.helpers.signatures import find_helpers

            self.helpers, self.diagnostics = find_helpers(job, inputs)

        lead: list[Part] = []
        for path in job.templates:
            self._template_set, self._parts, self._in_section = "", [], False
            own = self._parts
            self._load(path, None)
            lead += _without_idle_blank_lines(own)
        self.plain = _plain_section(lead)
        self.diagnostics += self._pitfalls()

    def key(self) -> Hashable:
        """Return a value that is equal for registries with the same sections, which may share their code."""
        return self._templates, self._wants_pitfalls, tuple(self._loaded), tuple(self.helpers.values())

    def empty_section(self, kind: str = "PLAIN", name: str = "") -> Section:
        """Stands in where there is no template to run."""
        plain, template_set = split_qualified(name)
        header = Statement(kind, 1, "", 0, [Word(plain, 0)], ())
        return Section(Site(Part(next(iter(self.sources), ""), template_set, ()), header))

    @property
    def suits_an_application(self) -> bool:
        return bool(self.of_kind("APPLICATION", "PROCEDURE"))

    def warns_of_pitfalls(self, part: Part) -> bool:
        """Return True if these lines are a plain template's, and the job wants warnings of pitfalls."""
        return self._wants_pitfalls and self.plain is not None and not part.template_set

    def _pitfalls(self) -> Iterator[Diagnostic]:
        """Yield the likely mistakes in the text of the plain templates."""
        sections = filter(None, [self.plain, *self.sections])
        parts = [*(part for it in sections for part in it.parts), *flattened(*self.inner_includes.values())]
        for path in dict.fromkeys(part.path for part in parts if self.warns_of_pitfalls(part)):
            found = self._inputs.parsed(self.sources[path], "clarion-pitfalls", self._find_pitfalls)
            yield from (Problem(*fields).diagnostic(path) for fields in found)

    def _find_pitfalls(self, source: Source) -> Json:
        from tplgen.languages.clarion.pitfalls import find_pitfalls

        return find_pitfalls(parsed_template(source, self._inputs), source.text)

    def line_at(self, location: Location) -> str:
        """Return the text of a template's line, or nothing if the location is in no template."""
        source = self.sources.get(location.path)
        return (
            "".join(source.text.split("\n", location.line)[location.line - 1 : location.line])
            if source
            else ""
        )

    def of_kind(self, *kinds: str) -> list[Section]:
        return [section for section in self.sections if section.kind in kinds]

    def find(self, kinds: Sequence[str], name: str, *preferred_sets: str) -> Section | None:
        """`Name(Set)` is sought in that set, and `Name` in the preferred sets and then in any."""
        plain, qualifier = split_qualified(name)
        found = [section for kind in kinds for section in self._named.get((kind, plain.upper()), ())]
        for wanted in (qualifier, *preferred_sets) if qualifier else preferred_sets:
            for section in found:
                if section.template_set.upper() == wanted.upper():
                    return section
            if qualifier.upper() in self.sets:
                return None
        return found[0] if found else None

    def same_named(self, section: Section) -> Sequence[Section]:
        """The sections of this kind and name in all the sets."""
        return self._named.get((section.kind, section.name.upper()), ())

    def suggest(self, kinds: Sequence[str], name: str) -> str:
        """A hint for a name that `find` does not know."""
        plain, qualifier = split_qualified(name)
        if qualifier and qualifier.upper() not in self.sets:
            return f"add the template set {qualifier} to the job's templates"
        prefix = "%" if kinds[0] in ("GROUP", "DEFINE") else ""
        names = [
            prefix + (section.qualified_name if qualifier else section.name)
            for section in self.of_kind(*kinds)
        ]
        return nearest_or_all(prefix + (name.lstrip("%") if qualifier else plain), names)

    def expanded(self, parts: Sequence[Part]) -> Iterator[Site]:
        """The directives of these parts, with each #INCLUDE replaced by those that it stands for."""
        for part in parts:
            for statement in statements(part.body):
                site = Site(part, statement)
                if statement.name == "INCLUDE":
                    yield from self.expanded(self.inner_includes.get(site.location, ()))
                else:
                    yield site

    def _load(self, path: str, included_at: Location | None) -> None:
        try:
            source = self.sources[path] = self._inputs.read(path)
        except TplgenError as failure:
            self.diagnostics += (d._replace(location=d.location or included_at) for d in failure.diagnostics)
            return
        self._loaded.append((path, source.digest))
        parsed = parsed_template(source, self._inputs)
        self.diagnostics += parsed.diagnostics(path)
        self.declared.update((name.upper(), name) for name in parsed.declared)
        self.directives.update(parsed.directives)
        self.points.update((name.upper(), name) for name in parsed.points)
        self._including.append(path)
        lines: list[Node] | None = None
        for node in parsed.top_level:
            part = Part(path, self._template_set, ())
            if isinstance(node, Statement) and node.name == "INCLUDE":
                self._include(Site(part, node))
                lines = None
            elif isinstance(node, Statement) and node.name in _SECTIONS and node.name != "DEFINE":
                self._start_section(Site(part, node))
                lines = None
            else:
                if lines is None:
                    lines = []
                    self._parts.append(part._replace(body=lines))
                lines.append(node)
        for statement in statements(parsed.nested):
            self._load_nested(Site(Part(path, self._template_set, ()), statement))
        self._including.pop()

    def _load_nested(self, site: Site) -> None:
        if site.statement.name == "DEFINE":
            self._register(Section(site))
            return
        outer = self._parts, self._in_section
        self._parts = self.inner_includes[site.location] = []
        self._include(site)
        self._parts, self._in_section = outer

    def _include(self, site: Site) -> None:
        name = label(site.statement.argument(0))
        folders = (posixpath.dirname(site.part.path) or ".", *self._include_dirs)
        # Old template sets name their includes by the path on their author's machine.
        bare = name.replace("\\", "/").rpartition("/")[2] if name[1:2] == ":" else name
        path = self._inputs.find(bare, folders) if name else None
        self._includes_left -= 1
        if path is None:
            hint = f"looked in {', '.join(folders)}; add its folder to include_dirs"
            if name:
                self.diagnostics.append(Diagnostic(f"cannot find {name}", site.location, hint))
        elif path in self._including:
            chain = " includes ".join([*self._including[self._including.index(path) :], path])
            self.diagnostics.append(Diagnostic(f"{path} includes itself", site.location, chain))
        elif len(self._including) >= limits.NESTING or self._includes_left < 0:
            message = f"includes go more than {limits.NESTING} deep, or number over {limits.NESTING**2:,}"
            self.diagnostics.append(Diagnostic(message, site.location))
        else:
            outer = self._parts, self._in_section, self._template_set
            self._load(path, site.location)
            # Clarion pastes the file in, so its last section goes on. A plain template gets its own back.
            if not outer[1] and outer[2] == self._template_set:
                self._parts, self._in_section = outer[:2]

    def _start_section(self, site: Site) -> None:
        section = Section(site)
        if section.kind == "TEMPLATE":
            self._template_set = label(section.header.argument(0))
            self.sets.setdefault(self._template_set.upper(), section)
        self._register(section)
        self._parts, self._in_section = section.parts, True

    def _register(self, section: Section) -> None:
        same_named = self._named.setdefault((section.kind, section.name.upper()), [])
        if section.kind in ("TEMPLATE", "SYSTEM"):
            same_named = []
        earlier_one = next(
            (other for other in same_named if other.template_set == section.template_set), None
        )
        if earlier_one is None:
            same_named.append(section)
            self.sections.append(section)
        elif earlier_one.site.location == section.site.location:
            pass  # its file is included twice
        elif not section.template_set and earlier_one.site.part.path != section.site.part.path:
            same_named[same_named.index(earlier_one)] = (
                section  # a later plain template overrides a kit's group
            )
            self.sections[self.sections.index(earlier_one)] = section
        else:
            hint = f"the one at {earlier_one.site.location} is used"
            self.diagnostics.append(warning(f"{section.title} is defined twice", section.site.location, hint))


def load_registry(job: Job, inputs: Inputs) -> Registry:
    """Raises all the errors in the job's templates, and shows the warnings."""
    registry = Registry(job, inputs)
    if errors := [found for found in registry.diagnostics if found.severity == "error"]:
        raise TplgenError(*errors)
    for found in registry.diagnostics:
        inputs.warn(found)
    return registry


def _without_idle_blank_lines(parts: list[Part]) -> list[Part]:
    """Blank lines before a #TEMPLATE, or between the #AT blocks that extend a kit, are no output."""
    for part in parts:
        for node in part.body:
            if not node.is_blank if isinstance(node, Text) else node.name in _MAY_WRITE | _ABOUT_FILES:
                return parts
    return [part._replace(body=list(statements(part.body))) for part in parts]


def _plain_section(parts: list[Part]) -> Section | None:
    parts = [part for part in parts if part.body]
    if not parts:
        return None
    section = Section(Site(parts[0], Statement("PLAIN", 1, "", 0, (), ())))
    section.parts = parts
    return section
