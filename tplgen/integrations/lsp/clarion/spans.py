"""The lines that each directive covers. The parser records only where one starts."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tplgen.languages.clarion.syntax.directives import DIRECTIVES
from tplgen.languages.clarion.syntax.nodes import Body, Statement


class Span(NamedTuple):
    """A directive with its last line, which for a block is its closer's. Lines count from 1."""

    statement: Statement
    last: int
    children: list["Span"]

    def covers(self, line: int) -> bool:
        return self.statement.line <= line <= self.last


def spans_of(body: Body, lines: Sequence[str], limit: int) -> list[Span]:
    """Return the spans of a body that ends at line `limit`. Each ends before the next node starts."""
    spans = []
    for index, node in enumerate(body):
        if type(node) is not Statement:
            continue
        if not (node.body or node.raw_lines or _has_closer(node)):
            spans.append(Span(node, node.line, []))
            continue
        last = max(node.line, body[index + 1].line - 1 if index + 1 < len(body) else limit)
        while last > node.line and lines[last - 1].lstrip()[:2] in ("", "#!", "#$"):
            last -= 1
        # The first branch of an #IF has the name and the line of the #IF, but not its closer.
        is_branch = node.name == "IF" and not _starts_with_branch(node)
        is_closed = _has_closer(node) and not is_branch and lines[last - 1].lstrip()[:4].upper() == "#END"
        spans.append(Span(node, last, spans_of(node.body, lines, last - 1 if is_closed else last)))
    return spans


def walk(spans: Sequence[Span]) -> Iterator[Span]:
    for span in spans:
        yield span
        yield from walk(span.children)


def enclosing(spans: Sequence[Span], line: int) -> list[Span]:
    """Return the sections and blocks that start above a line and cover it, outermost first."""
    for span in spans:
        if span.statement.line < line <= span.last:
            return [span, *enclosing(span.children, line)]
    return []


def _has_closer(statement: Statement) -> bool:
    return statement.name in DIRECTIVES and bool(DIRECTIVES[statement.name].closer)


def _starts_with_branch(statement: Statement) -> bool:
    return bool(statement.body) and statement.body[0].line == statement.line
