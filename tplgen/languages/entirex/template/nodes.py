"""A parsed template. A block leaves no node: its statements are the body of whatever it belongs to."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from tplgen.diagnostics import Diagnostic, Location


class Substitution(NamedTuple):
    """`%name`"""

    location: Location
    word: str


class Option(NamedTuple):
    """`$(NAME)`"""

    name: str


class Variable(NamedTuple):
    """`&a`, `?A`, `#A`, `??A[index]` or `##A[index]`; also what a statement assigns to."""

    location: Location
    sigil: Literal["&", "?", "#"]
    letter: str  # in upper case
    subscript: "Text | None" = None
    word: str = ""  # as written, if more letters follow: `#include` may not be meant as a variable

    @property
    def has_text_index(self) -> bool:
        """Whether the index is in single quotes, as in `A['%name']`, and so is not computed."""
        written = self.subscript.verbatim if self.subscript else ""
        return len(written) > 1 and written[0] == written[-1] == "'"


class DeferredError(NamedTuple):
    """Characters that are an error, unless %verbose has them written as they are."""

    diagnostic: Diagnostic


Part = str | Substitution | Option | Variable | DeferredError


class Text(NamedTuple):
    """A string."""

    location: Location
    parts: tuple[Part, ...]
    verbatim: str  # with only its escapes resolved

    @property
    def is_constant(self) -> bool:
        return all(isinstance(part, str) for part in self.parts)


class Comparison(NamedTuple):
    left: Text
    operator: str
    right: Text


Condition = tuple[tuple[Comparison, ...], ...]
"""Alternatives, one of which must hold in all its comparisons."""

Body = tuple["Statement", ...]


class Branch(NamedTuple):
    condition: Condition
    body: Body


class Write(NamedTuple):
    location: Location
    text: Text


class Assign(NamedTuple):
    location: Location
    variable: Variable
    text: Text


class Compute(NamedTuple):
    location: Location
    variable: Variable
    text: Text


class Substring(NamedTuple):
    location: Location
    variable: Variable
    text: Text
    start: Text
    length: Text


class Identifier(NamedTuple):
    location: Location
    variable: Variable
    name: Text
    as_written: Text
    separator: Text


class If(NamedTuple):
    location: Location
    branches: tuple[Branch, ...]
    otherwise: Body


class While(NamedTuple):
    location: Location
    condition: Condition
    body: Body


class Loop(NamedTuple):
    location: Location
    over: str  # library, program, x_struct or name
    body: Body


class Using(NamedTuple):
    location: Location
    target: str
    texts: tuple[Text, ...]


class Flag(NamedTuple):
    location: Location
    name: str
    state: bool | None  # none toggles


class File(NamedTuple):
    location: Location
    name: Text


class Execute(NamedTuple):
    location: Location
    name: Text
    arguments: tuple[Text, ...]
    results: tuple[Variable, ...]


class Return(NamedTuple):
    location: Location
    values: tuple[Text, ...]


class Report(NamedTuple):
    location: Location
    word: str  # message, error or unsupportedprogram
    text: Text


class Include(NamedTuple):
    location: Location
    name: str


class Trace(NamedTuple):
    location: Location
    level: int


Statement = (
    Write
    | Assign
    | Compute
    | Substring
    | Identifier
    | If
    | While
    | Loop
    | Using
    | Flag
    | File
    | Execute
    | Return
    | Report
    | Include
    | Trace
)


class Template(NamedTuple):
    path: str
    body: Body
    includes: tuple[Include, ...]
    switches: tuple[str, ...]  # the names that its #ifdef and #elif test
    diagnostics: tuple[Diagnostic, ...]


def bodies(statement: Statement) -> tuple[Body, ...]:
    if isinstance(statement, If):
        return (*(branch.body for branch in statement.branches), statement.otherwise)
    return (statement.body,) if isinstance(statement, While | Loop) else ()


def walk(body: Body) -> Iterator[Statement]:
    """Every statement, followed by those inside it."""
    for statement in body:
        yield statement
        for inner in bodies(statement):
            yield from walk(inner)
