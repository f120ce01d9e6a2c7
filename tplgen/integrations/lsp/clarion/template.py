"""An open Clarion template, with the definitions of its job's other files."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from lsprotocol import types

from tplgen.integrations.lsp.analysis.index import Index
from tplgen.integrations.lsp.analysis.projects import file_key
from tplgen.integrations.lsp.clarion.definitions import Definition, definitions_in
from tplgen.integrations.lsp.clarion.spans import Span, spans_of
from tplgen.integrations.lsp.clarion.tokens import Role, Token, tokens
from tplgen.integrations.lsp.documents import Document
from tplgen.languages.clarion.syntax.directives import DIRECTIVES
from tplgen.languages.clarion.syntax.parser import parse
from tplgen.text import Source


class Template(NamedTuple):
    document: Document
    job: Index
    spans: list[Span]
    definitions: dict[str, list[Definition]]  # by file; this one comes first, and is as just typed

    def token_at(self, position: types.Position) -> Token | None:
        """Return the name or string under the cursor, or just before it."""
        column = self.document.column(position)
        found = None
        for token in tokens(self.document.line(position.line)):
            start = token.start - 1 if token.kind in ("directive", "symbol") else token.start
            if token.kind in ("directive", "symbol", "word", "string") and start <= column <= token.end:
                found = token
        return found if found and found.name else None

    def resolve(self, role: Role, name: str, line: int) -> list[Definition]:
        """Return what a name may mean at a line of this file, which counts from 0.

        Scopes are dynamic, so a name that is neither local nor global may be a caller's.
        """
        wanted = name.upper()
        named = [each for file in self.definitions.values() for each in file if each.name.upper() == wanted]
        named = [each for each in named if each.role == role] or named
        local = [each for each in named if self.is_local(each, line)]
        return local or [each for each in named if each.scope is None] or named

    def is_local(self, definition: Definition, line: int) -> bool:
        return definition.location.path == self.document.path and line + 1 in (definition.scope or ())


def read_template(document: Document, index: Index, typing_in: int | None = None) -> Template:
    """Return the template. What the line `typing_in` defines may be left out, as it is unfinished."""
    # Output lines define nothing. With their text left out, typing in one needs no new parse.
    lines = [line if line.lstrip()[:1] in ("#", "") else "text" for line in document.lines]
    if typing_in is not None and _is_simple_directive(document.line(typing_in)):
        lines[typing_in] = "text"
    spans, own = _structure(document.path, tuple(lines))
    key = document.path and file_key(document.path)
    others = {path: found for path, found in index.definitions.items() if file_key(path) != key}
    return Template(document, index, spans, {document.path: own, **others})


def _is_simple_directive(line: str) -> bool:
    """Return whether the line is a directive that neither starts, divides nor ends anything."""
    token = next(tokens(line), None)
    directive = DIRECTIVES.get(token.directive) if token else None
    return directive is not None and directive.kind == "statement"


@lru_cache(maxsize=8)
def _structure(path: str, lines: Sequence[str]) -> tuple[list[Span], list[Definition]]:
    parsed = parse(Source(path, "\n".join(lines)))
    return spans_of(parsed.top_level, lines, len(lines)), definitions_in(parsed, path, lines)
