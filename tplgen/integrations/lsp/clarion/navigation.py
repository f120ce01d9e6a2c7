"""Go to definition, references, the outline and folding."""

import os
from collections.abc import Iterator, Sequence

from lsprotocol import types
from lsprotocol.types import SymbolKind

from tplgen.diagnostics import Location
from tplgen.integrations.lsp.clarion.definitions import Definition
from tplgen.integrations.lsp.clarion.spans import Span, walk
from tplgen.integrations.lsp.clarion.template import Template
from tplgen.integrations.lsp.clarion.tokens import Token, tokens
from tplgen.integrations.lsp.documents import Document, Documents
from tplgen.languages.clarion.syntax.directives import DIRECTIVES
from tplgen.languages.clarion.syntax.expressions import label

_IN_OUTLINE = {
    **{name: SymbolKind.Class for name, directive in DIRECTIVES.items() if directive.kind == "section"},
    "TEMPLATE": SymbolKind.Namespace,
    "GROUP": SymbolKind.Function,
    "DEFINE": SymbolKind.Function,
    "AT": SymbolKind.Method,
    "ATSTART": SymbolKind.Method,
    "ATEND": SymbolKind.Method,
    "EMBED": SymbolKind.Event,
    "PROMPT": SymbolKind.Property,
    "DECLARE": SymbolKind.Variable,
    "EQUATE": SymbolKind.Constant,
}


def definitions(template: Template, position: types.Position) -> list[Location]:
    token = template.token_at(position)
    if token and token.directive == "INCLUDE":
        return _included_files(template, position.line)
    if token and token.kind == "symbol":
        return [each.location for each in template.resolve(token.role, token.name, position.line)]
    if token and token.kind == "word" and (helper := template.job.helpers.get(token.name.upper())):
        return [helper]
    return []


def _included_files(template: Template, line: int) -> list[Location]:
    """Return the job's files that have the name of the one that a line includes, the nearest first."""
    written = next((each.name for each in tokens(template.document.line(line)) if each.kind == "string"), "")
    relative = written.strip("'").replace("\\", "/").lower()
    named = [
        path for path in template.definitions if os.path.basename(path).lower() == relative.split("/")[-1]
    ]
    beside = os.path.normpath(os.path.join(os.path.dirname(template.document.path), relative)).lower()
    return [Location(path) for path in [path for path in named if path.lower() == beside] or named]


def references(
    template: Template, position: types.Position, documents: Documents, *, with_definitions: bool
) -> list[types.Location]:
    token = template.token_at(position)
    if token is None or token.kind != "symbol":
        return []
    targets = template.resolve(token.role, token.name, position.line)
    is_local = any(template.is_local(each, position.line) for each in targets)
    found = []
    for path in [template.document.path] if is_local else template.definitions:
        document = template.document if path == template.document.path else documents.at(path)
        named = [each for each in template.definitions[path] if each.name.upper() == token.name.upper()]
        for line, use in _uses(document, token):
            if is_local != _in_scope_of(targets if is_local else named, line):
                continue
            if with_definitions or not any(each.location.line == line + 1 for each in named):
                found.append(types.Location(document.uri, document.range(line, use.start, use.end)))
    return found


def _uses(document: Document, wanted: Token) -> Iterator[tuple[int, Token]]:
    name = wanted.name.upper()
    for number, line in enumerate(document.lines):
        for token in tokens(line) if name in line.upper() else ():
            if token.kind == "symbol" and token.name.upper() == name and token.role == wanted.role:
                yield number, token


def _in_scope_of(definitions: Sequence[Definition], line: int) -> bool:
    return any(line + 1 in each.scope for each in definitions if each.scope)


def outline(template: Template) -> list[types.DocumentSymbol]:
    return list(_outline(template.document, template.spans))


def _outline(document: Document, spans: Sequence[Span]) -> Iterator[types.DocumentSymbol]:
    for statement, last, inner in spans:
        children = list(_outline(document, inner))
        if statement.name not in _IN_OUTLINE:
            yield from children
            continue
        subject = next(iter(statement.operands()), None) if statement.name == "PROMPT" else None
        name = label(subject or statement.argument(0)).strip()
        first = statement.line - 1
        yield types.DocumentSymbol(
            name=name or f"#{statement.name}",
            detail=f"#{statement.name}" if name else None,
            kind=_IN_OUTLINE[statement.name],
            range=document.range_of_lines(first, last - 1),
            selection_range=document.range_of_lines(first, first),
            children=children,
        )


def folding_ranges(template: Template) -> list[types.FoldingRange]:
    """A block's closer stays visible. Each branch of an #IF folds on its own."""
    ends = {}
    for statement, last, _ in walk(template.spans):
        is_closed = template.document.line(last - 1).lstrip()[:4].upper() == "#END"
        has_closer = statement.name in DIRECTIVES and DIRECTIVES[statement.name].closer
        is_first_branch = statement.line in ends
        ends[statement.line] = last - 1 if has_closer and is_closed and not is_first_branch else last
    return [types.FoldingRange(first - 1, last - 1) for first, last in ends.items() if last > first]
