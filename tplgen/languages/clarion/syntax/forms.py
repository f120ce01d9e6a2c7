"""Checks a directive's arguments and attributes against its form in the table."""

import re
from collections.abc import Iterator
from functools import cache

from tplgen.diagnostics import UnlocatedError, did_you_mean
from tplgen.languages.clarion.syntax.directives import DIALOG_ATTRIBUTES, DIRECTIVES, PROMPT_TYPES
from tplgen.languages.clarion.syntax.expressions import (
    Arguments,
    Binary,
    Expression,
    FunctionCall,
    GroupCall,
    Parameter,
    StringLiteral,
    SymbolName,
    Word,
    label,
)
from tplgen.languages.clarion.syntax.grammar import ParsedDirective
from tplgen.languages.clarion.syntax.nodes import Statement
from tplgen.notation.values import to_number

TYPES = ("LONG", "REAL", "STRING")

_ATTRIBUTE_FORM = re.compile(r"(%?\w+)(?:\(([^)]*)\))?")


def checked(parsed: ParsedDirective, line: str) -> ParsedDirective:
    """The directive in the one shape that the compiler expects. Raises `UnlocatedError` if it has none."""
    directive = DIRECTIVES[parsed.name]
    if not parsed.arguments and directive.arguments.startswith("%") and parsed.attributes:
        parsed = parsed._replace(arguments=parsed.attributes[:1], attributes=parsed.attributes[1:])  # #FOR %A
    _check_arguments(f"#{parsed.name}", directive.arguments, parsed.arguments, parsed.offset)
    forms = attribute_forms(parsed.name)
    for attribute in parsed.attributes:
        if not isinstance(attribute, (Word, FunctionCall)):
            _check_operand(parsed, attribute)
        elif (form := forms.get(attribute.name.upper())) is not None:
            arguments = attribute.arguments if isinstance(attribute, FunctionCall) else ()
            _check_arguments(attribute.name.upper(), form or "...", arguments, attribute.offset)
    if parsed.name == "GROUP":
        parameters = [_parameter(argument, parsed.offset) for argument in parsed.arguments[1:]]
        return parsed._replace(arguments=[parsed.arguments[0], *parameters])
    if parsed.name in ("INSERT", "CALL") and not isinstance(parsed.arguments[0], (SymbolName, GroupCall)):
        raise UnlocatedError(
            f"#{parsed.name} needs a group's name", "#INVOKE takes it as a value", at=parsed.offset
        )
    if parsed.name == "ASSERT" and len(parsed.arguments) == 1:
        message = StringLiteral(f"{line[parsed.offset :]} does not hold".replace("%%", "%%%%"))
        return parsed._replace(arguments=[*parsed.arguments, message])
    if parsed.name == "INCLUDE" and not isinstance(parsed.arguments[0], StringLiteral):
        raise UnlocatedError("#INCLUDE needs a file name in quotes", at=parsed.offset)
    return parsed


def directive_warnings(parsed: ParsedDirective) -> Iterator[UnlocatedError]:
    """What has no effect and is probably a slip. Clarion lets some of it pass, so it is only a warning."""
    yield from _unknown_attributes(parsed)
    statement = Statement(parsed.name, 0, "", parsed.offset, parsed.arguments, parsed.attributes)
    priority = statement.arguments[0] if parsed.name == "PRIORITY" else statement.setting("PRIORITY")
    if parsed.name != "EMBED" and not 0 <= to_number(label(priority)) <= 10000:
        yield UnlocatedError(
            f"the priority {label(priority)} is out of range", "use 1 to 10000", at=parsed.offset
        )
    if parsed.name == "DECLARE":
        for each in filter(None, parsed.arguments[1:]):
            if not (isinstance(each, SymbolName) or (isinstance(each, Word) and each.name.upper() in TYPES)):
                hint = "write a parent list, or LONG, REAL or STRING"
                yield UnlocatedError(f"#DECLARE ignores `{label(each)}`", hint, at=parsed.offset)
    elif parsed.name == "LOOP":
        if statement.has("BY") and not statement.has("FOR"):
            yield UnlocatedError("BY has no effect without FOR", at=parsed.offset)
        if statement.has("TIMES") and statement.has("FOR"):
            yield UnlocatedError("TIMES has no effect beside FOR", at=parsed.offset)
    elif parsed.name == "PROMPT":
        kind = label(parsed.arguments[1]).partition("(")[0].upper()
        if not kind.startswith("@") and kind not in PROMPT_TYPES:
            hint = did_you_mean(kind, PROMPT_TYPES, "write a picture such as @S40, or a type such as CHECK")
            yield UnlocatedError(f"unknown prompt type {kind}; it is taken as text", hint, at=parsed.offset)
        if not statement.operands() and kind not in ("RADIO", "EMBED", "EMBEDBUTTON"):
            yield UnlocatedError(
                "this #PROMPT has no symbol to hold its answer", "add ,%Name", at=parsed.offset
            )


def _unknown_attributes(parsed: ParsedDirective) -> Iterator[UnlocatedError]:
    forms = attribute_forms(parsed.name)
    for attribute in parsed.attributes:
        if isinstance(attribute, (Word, FunctionCall)) and attribute.name.upper() not in forms:
            hint = did_you_mean(attribute.name, forms)
            yield UnlocatedError(
                f"#{parsed.name} has no attribute {attribute.name}; it is ignored", hint, at=attribute.offset
            )


@cache
def attribute_forms(name: str) -> dict[str, str]:
    directive = DIRECTIVES[name]
    in_dialogs = directive.kind == "section" or directive.topic in ("Prompts", "Embed points")
    return dict(_ATTRIBUTE_FORM.findall(f"{DIALOG_ATTRIBUTES if in_dialogs else ''} {directive.attributes}"))


def _check_arguments(name: str, form: str, arguments: Arguments, offset: int) -> None:
    hint = f"write {name}({form})" if form else f"write {name} alone"
    parameters = form.split(", ") if form else []
    if "..." in parameters:
        parameters.pop()
    elif len(arguments) > len(parameters):
        raise UnlocatedError(f"{name} has too many arguments", hint, at=offset)
    for index, parameter in enumerate(parameters):
        argument = arguments[index] if index < len(arguments) else None
        if argument is None:
            if not parameter.startswith("["):
                raise UnlocatedError(f"{name} lacks its {parameter.lstrip('%')}", hint, at=offset)
        elif "%" in parameter and not isinstance(argument, SymbolName):
            raise UnlocatedError(f"the {parameter.strip('[%]')} of {name} must be a symbol", hint, at=offset)


def _check_operand(parsed: ParsedDirective, operand: Expression) -> None:
    if parsed.name == "EMBED" or (
        isinstance(operand, SymbolName) and "%" in DIRECTIVES[parsed.name].attributes
    ):
        return
    offset = operand.offset if isinstance(operand, (SymbolName, GroupCall)) else parsed.offset
    raise UnlocatedError(
        f"unexpected `{label(operand)}` after #{parsed.name}", "is a `)` misplaced?", at=offset
    )


def _parameter(argument: Expression | None, offset: int) -> Parameter:
    match argument:
        case SymbolName(name):
            return Parameter("", name, None)
        case Binary("=", SymbolName(name), default):
            return Parameter("", name, default)
        case Parameter(kind) if kind == "*" or kind in TYPES:
            return argument
    raise UnlocatedError(
        "this is no parameter", "write %Name, *%Name, LONG %Name or %Name = default", at=offset
    )
