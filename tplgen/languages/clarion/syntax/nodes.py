"""What a template file parses to. It is all JSON data, so that a parse can be cached.

An expression is a list that starts with its kind. `offset` counts from the first non-blank of its line.

    ["string", text]        ["symbol", name, offset]            ["operation", operator, left, right]
    ["number", digits]      ["word", name, offset]              ["prefixed", operator, operand]
    ["picture", picture]    ["call", name, arguments, offset]   ["joined", operands]
                            ["group", name, arguments, offset]  ["connected", AND or OR, operands]

Only among a directive's arguments, where None stands for one that is left out:

    ["range", first, last]  ["parameter", type, name, default]

Only in output lines:

    ["padded", width, operand]  ["formatted", picture, operand]  ["quoted", operand]
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from tplgen.diagnostics import Diagnostic, Location

Expression = Any
Body = Sequence[Any]  # of nodes, which are plain lists after a trip through the cache: see `nodes`

TEXT = "text"
RAW_BLOCKS = frozenset(("DEFAULT", "LOCALDATA", "GLOBALDATA", "WINDOWS", "REPORTS", "CONTROLS"))
"""Their bodies are lines of text, not nodes."""
CONTAINERS = frozenset(("BUTTON", "ENABLE", "BOXED", "SHEET", "TAB", "FIELD", "WITH"))
IN_FORM = frozenset(("PROMPT", "VALIDATE", "PREPARE"))
EMBED_NOTES = ("PREEMBED", "POSTEMBED", "EMPTYEMBED")
NOTED = RAW_BLOCKS | {*EMBED_NOTES, "ATSTART", "ATEND", "RESTRICT", "WHERE", "PROTOTYPE", "OUTPUT"}
DECLARATIVE = CONTAINERS | IN_FORM | NOTED | {"AT"}
"""These do not run where they stand, but make up their section's outline."""
TRANSPARENT = frozenset(("IF", "ELSIF", "ELSE", "CASE", "OF", "OROF", "FOR", "LOOP", "SECTION"))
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
    """A directive. The body of #IF and #CASE is their branches; that of a raw block, its lines."""

    name: str  # in capitals, without #
    line: int
    indent: str
    offset: int
    arguments: Sequence[Expression]
    attributes: Sequence[Expression]
    body: Body = ()

    def locate(self, path: str) -> Location:
        return Location(path, self.line, len(self.indent) + self.offset + 1)

    def argument(self, index: int) -> Expression:
        return self.arguments[index] if index < len(self.arguments) else None

    def attribute(self, name: str) -> Sequence[Expression] | None:
        """The arguments of the attribute of this name; None if there is no such attribute."""
        for attribute in self.attributes:
            if attribute[0] in ("word", "call") and attribute[1].upper() == name:
                return attribute[2] if attribute[0] == "call" else ()
        return None

    def has(self, name: str) -> bool:
        return self.attribute(name) is not None

    def setting(self, name: str) -> Expression:
        """The first argument of an attribute, if it has one."""
        arguments = self.attribute(name)
        return arguments[0] if arguments else None

    def operands(self) -> list[Expression]:
        """The symbols and strings among the attributes: `#PROMPT(...),%Answer`."""
        return [attribute for attribute in self.attributes if attribute[0] not in ("word", "call")]


Node = Text | Statement


class ParsedFile(NamedTuple):
    top_level: Body  # a section's directive has the section as its body, up to the next #INCLUDE
    nested: Body  # each #INCLUDE and #DEFINE that stands inside a block
    declared: Sequence[str]  # every symbol that the file may declare
    directives: Sequence[str]  # those that it uses
    points: Sequence[str]  # the names of its embed points
    mistakes: Sequence[Sequence[Any]]  # severity, message, line, column, hint

    def diagnostics(self, path: str) -> list[Diagnostic]:
        return [
            Diagnostic(message, Location(path, line, column), hint, severity=severity)
            for severity, message, line, column, hint in self.mistakes
        ]


def nodes(body: Body) -> Iterator[Node]:
    for fields in body:
        yield Text(*fields) if fields[0] == TEXT else Statement(*fields)


def statements(body: Body) -> Iterator[Statement]:
    for fields in body:
        if fields[0] != TEXT:
            yield Statement(*fields)


def label(expression: Expression) -> str:
    """What a constant spells: `Name`, `Name(Set)`, `%Name` without the `%`, or a string. Else nothing."""
    match expression:
        case ["word" | "symbol" | "string" | "number" | "picture", text, *_]:
            return str(text)
        case ["call" | "group", name, [["word", qualifier, _]], _]:
            return f"{name}({qualifier})"
        case ["call" | "group", name, *_]:
            return str(name)
    return ""


def split_qualified(name: str) -> tuple[str, str]:
    """`Name(Set)` as name and set; the set may be empty."""
    plain, _, qualifier = name.partition("(")
    return plain.strip().lstrip("%"), qualifier.rstrip(") ").strip()


def subexpressions(expression: Expression) -> Sequence[Expression]:
    match expression:
        case ["call" | "group", _, operands, _] | ["joined", operands] | ["connected", _, operands]:
            return [operand for operand in operands if operand is not None]
        case ["operation", _, left, right] | ["padded", left, right]:
            return [left, right]
        case ["prefixed" | "formatted", _, operand] | ["quoted", operand]:
            return [operand]
        case ["parameter", _, _, default] if default is not None:
            return [default]
    return ()
