"""Descriptions of the name under the cursor, and the signature of the call around it."""

import re
from collections.abc import Iterator, Sequence

from lsprotocol import types

from tplgen.integrations.lsp.analysis.samples import Sample
from tplgen.integrations.lsp.clarion.template import Template
from tplgen.integrations.lsp.clarion.tokens import OpenCall, Token, tokens
from tplgen.integrations.lsp.clarion.vocabulary import attributes_of, directive_form
from tplgen.languages.clarion.syntax.directives import DIRECTIVES

_MOST_DEFINITIONS = 3
_WIDEST_VALUE = 60


def describe(template: Template, line: int, token: Token, samples: Sequence[Sample]) -> types.Hover | None:
    paragraphs = list(_paragraphs(template, line, token))
    if not paragraphs:
        return None
    if samples:
        paragraphs += ["In this job:", _code(_table(samples), "text")]
    contents = types.MarkupContent(types.MarkupKind.Markdown, "\n\n".join(filter(None, paragraphs)))
    return types.Hover(contents, template.document.range(line, token.start, token.end))


def _paragraphs(template: Template, line: int, token: Token) -> Iterator[str]:
    name = token.name.upper()
    if token.kind == "directive" and (directive := DIRECTIVES.get(name)):
        closer = f" ... #{directive.closer}" if directive.closer else ""
        yield from (_code(directive_form(directive) + closer), directive.meaning)
        yield f"Attributes: `{directive.attributes}`" if directive.attributes else ""
    elif token.kind == "word" and not token.calls and (form := attributes_of(token.directive).get(name)):
        yield from (
            _code(form),
            f"An attribute of `#{token.directive}`.",
            DIRECTIVES[token.directive].meaning,
        )
    elif token.kind == "word" and (function := template.job.functions.get(name)):
        yield from (_code(function.signature), function.meaning)
    elif token.kind == "symbol":
        definitions = template.resolve(token.role, name, line)
        for each in definitions[:_MOST_DEFINITIONS]:
            yield _code(f"{each.comment}\n{each.line}".strip())
        if not definitions and (symbol := template.job.symbols.get(name)):
            yield from (_code(f"%{symbol.name}  #! {symbol.summary}"), symbol.meaning)


def _table(samples: Sequence[Sample]) -> str:
    values = [repr(value[:_WIDEST_VALUE]) + "..." * (len(value) > _WIDEST_VALUE) for value, _ in samples]
    width = max(map(len, values))
    rows = (f"{value:{width}}  {sample.where}" for value, sample in zip(values, samples, strict=True))
    return "\n".join(map(str.rstrip, rows))


def _code(text: str, language: str = "clarion-template") -> str:
    """Return a Markdown code block that no text can break out of."""
    fence = "`" * (1 + max([2, *map(len, re.findall("`+", text))]))
    return f"{fence}{language}\n{text}\n{fence}"


def signature_help(template: Template, position: types.Position) -> types.SignatureHelp | None:
    *_, token = None, *tokens(template.document.line(position.line)[: template.document.column(position)])
    for call in reversed(token.calls) if token and token.kind != "comment" else ():
        if signature := _signature(template, position.line, call):
            return types.SignatureHelp([signature], 0, signature.active_parameter)
    return None


def _signature(template: Template, line: int, call: OpenCall) -> types.SignatureInformation | None:
    if call.callee is None:
        return None
    callee, name = call.callee, call.callee.name.upper()
    if callee.kind == "symbol":
        return _group_signature(template, line, name, call.argument)
    is_group_call = name in ("INSERT", "CALL") and call.argument > 0
    if is_group_call and (group := _group_signature(template, line, call.first, call.argument - 1)):
        return group
    if callee.kind == "directive" and (directive := DIRECTIVES.get(name)):
        return _information(directive_form(directive), directive.meaning, call.argument)
    if not callee.calls and (form := attributes_of(callee.directive).get(name)):
        return _information(form, "", call.argument)
    function = template.job.functions.get(name)
    return _information(function.signature, function.meaning, call.argument) if function else None


def _group_signature(
    template: Template, line: int, name: str, argument: int
) -> types.SignatureInformation | None:
    group = next((each for each in template.resolve("group", name, line) if each.role == "group"), None)
    if group is None:
        return None
    meaning = re.sub(r"(?m)^#! ?", "", group.comment)
    return _information(f"%{group.name}({', '.join(_arguments(group.line)[1:])})", meaning, argument)


def _information(form: str, meaning: str, argument: int) -> types.SignatureInformation:
    names = [name.strip("[] ") for name in _arguments(re.sub(r"[][]", " ", form))]
    if names and "..." in names[-1]:
        argument = min(argument, len(names) - 1)
    parameters = [types.ParameterInformation(name) for name in names]
    return types.SignatureInformation(form, meaning or None, parameters, argument)


def _arguments(call: str) -> list[str]:
    """Return the text of each argument in the first pair of brackets."""
    arguments, start = [], 0
    for token in tokens(f"#CALL{call[call.find('(') :]}") if "(" in call else ():
        offset = token.start - len("#CALL") + call.find("(")
        if (token.kind == "comma" and len(token.calls) == 1) or (token.kind == "close" and not token.calls):
            arguments.append(call[start:offset].strip())
            if token.kind == "close":
                break
        if token.kind in ("open", "comma") and len(token.calls) == 1:
            start = offset + 1
    return list(filter(None, arguments))
