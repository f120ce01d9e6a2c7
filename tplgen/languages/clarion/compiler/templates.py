"""A job's templates as code, each piece compiled on first use."""

import ast
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress

from tplgen.diagnostics import Location, TplgenError, UnlocatedError, error
from tplgen.language import Inputs
from tplgen.languages.clarion.compiler.hot_groups import HotGroups
from tplgen.languages.clarion.compiler.statements import StatementCompiler
from tplgen.languages.clarion.registry import Part, Registry, Section, Site, parsed_template
from tplgen.languages.clarion.runtime.groups import Group, GroupCode
from tplgen.languages.clarion.runtime.run import Code
from tplgen.languages.clarion.syntax.expressions import Expression, StringLiteral
from tplgen.languages.clarion.syntax.nodes import Text
from tplgen.text import Source, digest

_MOST_TEXTS = 1000


class CompiledTemplates:
    def __init__(self, registry: Registry) -> None:
        self._registry = registry
        self._groups: dict[Section, Group] = {}
        self._hot_groups = HotGroups(registry, self._groups)
        self._sections: dict[Section, Code] = {}
        # Keys hold the identity of nodes, which the registry keeps alive.
        self._pieces: dict[Hashable, Code] = {}
        self._compiled_expressions: list[Expression] = []  # kept alive, so that no id is reused
        self._texts: dict[Hashable, Code] = {}

    def section(self, section: Section) -> Code:
        code = self._sections.get(section)
        if code is None:
            code = self._sections[section] = self._compile(
                section.parts, section.site.location, inlines=section.kind != "GROUP"
            )
        return code

    def compile_ahead(self, has_time: Callable[[], bool]) -> None:
        """While there is time to spare, compile a plain template, and its groups as if they were hot."""
        if self._registry.plain is None or not has_time():
            return
        with suppress(TplgenError, RecursionError):  # running it will report that
            self.section(self._registry.plain)
            done = 0
            while done < len(self._groups) and has_time():  # compiling one adds those that it calls
                group = list(self._groups.values())[done]
                group.use_hot_code(self.hot_group(group))
                done += 1

    def hot_group(self, group: Group) -> GroupCode | None:
        try:
            return self._hot_groups.compile(group)
        except SyntaxError:
            return None

    def lines(self, part: Part) -> Code:
        key = id(part.body), part.template_set
        code = self._pieces.get(key)
        if code is None:
            code = self._pieces[key] = self._compile([part], Location(part.path))
        return code

    def expression(self, site: Site, expression: Expression) -> Code:
        if isinstance(expression, StringLiteral):
            return lambda run, scope: expression.text
        key = id(expression), site.part.path, site.statement.line
        code = self._pieces.get(key)
        if code is None:
            compiler = StatementCompiler(self._registry, site.part, site.location, self._groups)
            compiler.start_line(site.statement.line, site.statement.indent, in_output=False)
            code = self._pieces[key] = _returning(compiler, compiler.value(expression))
            self._compiled_expressions.append(expression)
        return code

    def text(self, text: str, location: Location, *, as_lines: bool) -> Code:
        key = text, location, as_lines
        if key not in self._texts:
            if len(self._texts) > _MOST_TEXTS:
                self._texts.clear()
            self._texts[key] = self._lines_of(text, location) if as_lines else self._value_of(text, location)
        return self._texts[key]

    def file_name(self, text: str, location: Location, inputs: Inputs) -> Code:
        """A job's `output`: one line of template text, as a value."""
        parsed = parsed_template(Source("output", text, digest(text)), inputs)
        if errors := parsed.diagnostics(location.path):
            raise TplgenError(*(found._replace(location=location) for found in errors))
        lines = parsed.top_level
        if len(lines) != 1 or not isinstance(lines[0], Text):
            raise error(
                "`output` must be one line of output text", location, 'such as "gen/%(LOWER(%File)).py"'
            )
        compiler = self._compiler_at(location)
        compiler.in_output = True
        return _returning(compiler, compiler.joined(lines[0].pieces))

    def _compiler_at(self, location: Location) -> StatementCompiler:
        compiler = StatementCompiler(self._registry, Part(location.path, "", ()), location, self._groups)
        compiler.pinned = True
        return compiler

    def _lines_of(self, text: str, location: Location) -> Code:
        from tplgen.languages.clarion.syntax.parser import parse

        parsed = parse(Source(location.path, text))
        if errors := [found for found in parsed.diagnostics(location.path) if found.severity == "error"]:
            raise TplgenError(*(found._replace(location=location) for found in errors))
        compiler = self._compiler_at(location)
        return _finished(compiler, compiler.body(parsed.top_level), location)

    def _value_of(self, text: str, location: Location) -> Code:
        from tplgen.languages.clarion.syntax.grammar import parse_expression

        try:
            expression = parse_expression(text, 0) if text.strip() else StringLiteral("")
        except UnlocatedError as problem:
            raise error(f"cannot evaluate '{text[:100]}': {problem.message}") from None
        compiler = self._compiler_at(location)
        return _returning(compiler, compiler.value(expression))

    def _compile(self, parts: Sequence[Part], location: Location, *, inlines: bool = True) -> Code:
        compiler = StatementCompiler(self._registry, parts[0], location, self._groups)
        compiler.tree.inlines = inlines
        return _finished(
            compiler, [*compiler.charge_for([part.body for part in parts]), *compiler.parts(parts)], location
        )


def _returning(compiler: StatementCompiler, value: ast.expr) -> Code:
    return compiler.tree.compiled([compiler.tree.node(ast.Return, value)])


def _finished(compiler: StatementCompiler, body: list[ast.stmt], location: Location) -> Code:
    tree = compiler.tree
    try:
        return tree.compiled([*body, tree.node(ast.Return, tree.constant(""))])
    except SyntaxError:
        raise error(
            "#CONTEXT or #SECTION blocks are nested too deeply here", location, "move some to a #GROUP"
        ) from None
