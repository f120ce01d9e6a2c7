"""The nodes of a parsed template file: output lines and directives.

They are named tuples of JSON values, so the parse cache stores them as they are; `stored` rebuilds them.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, Severity
from tplgen.languages.clarion.syntax.expressions import Arguments, Expression, FunctionCall, Word

Body = Sequence["Node"]

TEXT = "text"
RAW_BLOCKS = frozenset(("DEFAULT", "LOCALDATA", "GLOBALDATA", "WINDOWS", "REPORTS", "CONTROLS"))
"""Blocks whose content is not template text."""
CONTAINERS = frozenset(("BUTTON", "ENABLE", "BOXED", "SHEET", "TAB", "FIELD", "WITH"))
IN_FORM = frozenset(("PROMPT", "VALIDATE", "PREPARE"))
EMBED_NOTES = ("PREEMBED", "POSTEMBED", "EMPTYEMBED")
NOTED = RAW_BLOCKS | {*EMBED_NOTES, "ATSTART", "ATEND", "RESTRICT", "WHERE", "PROTOTYPE", "OUTPUT"}
DECLARATIVE = CONTAINERS | IN_FORM | NOTED | {"AT"}
"""Directives that do not run where they stand, but make up their section's outline."""
TRANSPARENT = frozenset(("IF", "ELSIF", "ELSE", "CASE", "OF", "OROF", "FOR", "LOOP", "SECTION", "VERBATIM"))
"""The blocks that the outline looks into."""


class Text(NamedTuple):
    """An output line."""

    name: str  # always TEXT
    line: int
    indent: str
    pieces: Sequence[Expression]  # what follows the indent
    conditional: bool = False  # #?
    continued: bool = False  # %|
    comment: Sequence[Expression] | None = None  # #<

    @property
    def is_blank(self) -> bool:
        return not self.pieces and self.comment is None


class Statement(NamedTuple):
    """A directive. The body of #IF and #CASE is the list of their branches."""

    name: str  # in capitals, without #
    line: int
    indent: str
    offset: int
    arguments: Arguments
    attributes: Sequence[Expression]
    body: Body = ()
    raw_lines: Sequence[str] = ()  # the content of one of the RAW_BLOCKS

    def locate(self, path: str) -> Location:
        return Location(path, self.line, len(self.indent) + self.offset + 1)

    def argument(self, index: int) -> Expression | None:
        return self.arguments[index] if index < len(self.arguments) else None

    def required(self, index: int) -> Expression:
        """Return an argument that the directive's form requires, and that the parser has checked for."""
        argument = self.arguments[index]
        assert argument is not None
        return argument

    def attribute(self, name: str) -> Arguments | None:
        """Return the arguments of the attribute with this name, or None if there is no such attribute."""
        for attribute in self.attributes:
            if isinstance(attribute, (Word, FunctionCall)) and attribute.name.upper() == name:
                return attribute.arguments if isinstance(attribute, FunctionCall) else ()
        return None

    def has(self, name: str) -> bool:
        return self.attribute(name) is not None

    def setting(self, name: str) -> Expression | None:
        """Return the first argument of an attribute, if it has one."""
        arguments = self.attribute(name)
        return arguments[0] if arguments else None

    def operands(self) -> list[Expression]:
        """Return the symbols and strings among the attributes, as in `#PROMPT(...),%Answer`."""
        return [each for each in self.attributes if not isinstance(each, (Word, FunctionCall))]


Node = Text | Statement


class Problem(NamedTuple):
    """A diagnostic without its file's path."""

    line: int
    column: int
    severity: Severity
    message: str
    hint: str

    def diagnostic(self, path: str) -> Diagnostic:
        location = Location(path, self.line, self.column)
        return Diagnostic(self.message, location, self.hint, severity=self.severity)


class ParsedFile(NamedTuple):
    top_level: Body  # a section's directive has the section as its body, up to the next #INCLUDE
    nested: Body  # each #INCLUDE and #DEFINE that stands inside a block
    declared: Sequence[str]  # every symbol that the file may declare
    directives: Sequence[str]  # the directives that it uses
    points: Sequence[str]  # the names of its embed points
    problems: Sequence[Problem]

    def diagnostics(self, path: str) -> list[Diagnostic]:
        return [problem.diagnostic(path) for problem in self.problems]


def statements(body: Body) -> Iterator[Statement]:
    """Yield the directives of a body, skipping its output lines."""
    return (node for node in body if type(node) is Statement)
