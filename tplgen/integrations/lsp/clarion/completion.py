"""What may be typed at a position of a Clarion template."""

from collections.abc import Iterator
from typing import NamedTuple

from lsprotocol import types
from lsprotocol.types import CompletionItemKind as Kind

from tplgen.integrations.lsp.clarion.spans import Span, enclosing
from tplgen.integrations.lsp.clarion.template import Template
from tplgen.integrations.lsp.clarion.tokens import OpenCall, Role, Token, tokens
from tplgen.integrations.lsp.clarion.vocabulary import attributes_of, directive_form
from tplgen.languages.clarion.syntax.directives import CLOSERS, DIRECTIVES, PROMPT_TYPES
from tplgen.languages.clarion.syntax.expressions import label

_MOST_ITEMS = 1000  # a vendor's chain declares many times that
_KINDS = {"symbol": Kind.Variable, "group": Kind.Function, "macro": Kind.Snippet, "point": Kind.Event}
_LIKELY, _USUAL, _UNLIKELY = range(3)


class Candidate(NamedTuple):
    rank: int
    sign: str  # `#`, `%` or nothing
    name: str
    kind: Kind
    detail: str = ""
    meaning: str = ""


def complete(template: Template, position: types.Position) -> types.CompletionList:
    document = template.document
    column = document.column(position)
    # With a letter after the cursor, the last token is the name being typed, even if none of it is there yet.
    *_, token = None, *tokens(document.line(position.line)[:column] + "x")
    if token is None or token.end <= column:
        return types.CompletionList(is_incomplete=False, items=[])
    candidates = sorted(
        {each.name.upper() + each.sign: each for each in _candidates(template, position.line, token)}.values()
    )
    is_incomplete = len(candidates) > _MOST_ITEMS
    if is_incomplete:
        typed = token.name[:-1].upper()
        matching = (each for each in candidates if typed in each.name.upper())
        candidates = sorted(matching, key=lambda each: not each.name.upper().startswith(typed))[:_MOST_ITEMS]
    replaced = document.range(position.line, token.start, column)
    items = [
        types.CompletionItem(
            label=each.sign + each.name,
            kind=each.kind,
            detail=each.detail or None,
            documentation=each.meaning or None,
            sort_text=f"{each.rank}{each.name.lower()}",
            filter_text=each.name,
            text_edit=types.TextEdit(replaced, each.sign + each.name if token.kind == "word" else each.name),
        )
        for each in candidates
    ]
    return types.CompletionList(is_incomplete=is_incomplete, items=items)


def _candidates(template: Template, line: int, token: Token) -> Iterator[Candidate]:
    """Yield what fits at the token. Of two with one name, the later is shown."""
    blocks = enclosing(template.spans, line + 1)
    call = token.calls[-1] if token.calls else None
    if token.kind == "directive":
        yield from _directives(blocks)
    elif token.kind == "symbol" or (token.kind == "word" and token.role != "symbol"):
        yield from _names(template, line, token, blocks)
    elif token.kind != "word":
        return
    elif call is None and (attributes := attributes_of(token.directive)):
        for name, form in attributes.items():
            is_own = name in DIRECTIVES[token.directive].attributes
            yield Candidate(_USUAL if is_own else _UNLIKELY, "", name, Kind.Property, form)
    elif _parameter(call) == "type" and token.directive == "PROMPT":
        yield from (Candidate(_USUAL, "", name, Kind.TypeParameter) for name in PROMPT_TYPES)
    else:
        yield from _names(template, line, token, blocks)
        for function in template.job.functions.values():
            yield Candidate(_USUAL, "", function.name, Kind.Function, function.signature, function.meaning)


def _directives(blocks: list[Span]) -> Iterator[Candidate]:
    for directive in DIRECTIVES.values():
        yield Candidate(
            _USUAL, "#", directive.name, Kind.Keyword, directive_form(directive), directive.meaning
        )
    closers = [closer for block in blocks if (closer := DIRECTIVES[block.statement.name].closer)]
    for closer in CLOSERS:
        yield Candidate(_LIKELY if closer in closers[-1:] else _UNLIKELY, "#", closer, Kind.Keyword)


def _names(template: Template, line: int, token: Token, blocks: list[Span]) -> Iterator[Candidate]:
    roles: tuple[Role, ...] = (token.role,)
    if token.role == "symbol":
        yield from _built_in_symbols(template, token, blocks)
        if token.directive or token.calls:  # in an expression, a group may be called
            roles = "symbol", "group"
    for definitions in reversed(template.definitions.values()):
        for each in definitions:
            if each.role in roles and (each.scope is None or template.is_local(each, line)):
                rank = _LIKELY if each.scope else _USUAL
                yield Candidate(rank, "%", each.name, _KINDS[each.role], each.line, each.comment)


def _built_in_symbols(template: Template, token: Token, blocks: list[Span]) -> Iterator[Candidate]:
    """Those of the lists that are being looped over come first."""
    loops = {label(block.statement.argument(0)).upper() for block in blocks if block.statement.name == "FOR"}
    loops |= template.job.each
    needs_list = _parameter(token.calls[-1] if token.calls else None) == "%list"
    for symbol in template.job.symbols.values():
        if symbol.is_list or not needs_list:
            is_fixed = symbol.parent.upper() in loops or symbol.name.upper() in loops
            rank = _LIKELY if is_fixed else _UNLIKELY if symbol.parent else _USUAL
            yield Candidate(rank, "%", symbol.name, Kind.Field, symbol.summary, symbol.meaning)


def _parameter(call: OpenCall | None) -> str:
    """Return the name of the directive's parameter that a call has reached."""
    if call is None or call.callee is None or call.callee.kind != "directive":
        return ""
    directive = DIRECTIVES.get(call.callee.name.upper())
    parameters = directive.arguments.split(", ") if directive else []
    return parameters[call.argument] if call.argument < len(parameters) else ""
