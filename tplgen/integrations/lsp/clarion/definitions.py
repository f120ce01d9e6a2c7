"""The symbols, groups, macros and embed points that a template file defines."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from tplgen.diagnostics import Location
from tplgen.integrations.lsp.clarion.spans import spans_of, walk
from tplgen.integrations.lsp.clarion.tokens import Role
from tplgen.languages.clarion.syntax.expressions import label
from tplgen.languages.clarion.syntax.nodes import ParsedFile, Statement
from tplgen.languages.clarion.syntax.parser import declared_by

_ROLES: dict[str, Role] = {"GROUP": "group", "DEFINE": "macro", "EMBED": "point"}


class Definition(NamedTuple):
    role: Role
    name: str  # without `%`
    location: Location  # of the directive
    line: str  # the directive, as written
    comment: str  # the `#!` lines directly above it
    scope: range | None  # the lines of the group that it is local to


def definitions_in(parsed: ParsedFile, path: str, lines: Sequence[str]) -> list[Definition]:
    found = []
    sections = spans_of(parsed.top_level, lines, len(lines))
    for section, following in zip_longest(sections, sections[1:]):
        header = section.statement
        has_scope = header.name == "GROUP" and (header.has("AUTO") or len(header.arguments) > 1)
        end = following.statement.line if following else len(lines) + 1
        scope = range(header.line, end) if has_scope else None
        for statement, _, _ in walk([section]):
            for role, name in _defined_by(statement):
                line, comment = lines[statement.line - 1].strip(), _comment_above(lines, statement.line)
                local_to = scope if role == "symbol" else None
                found.append(Definition(role, name, statement.locate(path), line, comment, local_to))
    return found


def _defined_by(statement: Statement) -> Iterator[tuple[Role, str]]:
    if statement.name in _ROLES and statement.arguments and not _is_placeholder(statement):
        yield _ROLES[statement.name], label(statement.arguments[0]).partition("(")[0]
    yield from (("symbol", name) for name in declared_by(statement) if name)


def _is_placeholder(statement: Statement) -> bool:
    """The parser stands in for a block whose first line is broken, with a name that is at no offset."""
    return getattr(statement.arguments[0], "offset", None) == 0


def _comment_above(lines: Sequence[str], line: int) -> str:
    first = line - 1
    while first and lines[first - 1].lstrip().startswith("#!") and lines[first - 1].strip(" \t#!-=*"):
        first -= 1
    return "\n".join(each.strip() for each in lines[first : line - 1])
