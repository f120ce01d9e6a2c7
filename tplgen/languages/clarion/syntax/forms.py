"""Checks a directive's arguments and attributes against its form in the table."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from tplgen.diagnostics import did_you_mean
from tplgen.languages.clarion.syntax.directives import DIALOG_ATTRIBUTES, DIRECTIVES, PROMPT_TYPES
from tplgen.languages.clarion.syntax.grammar import ParsedDirective
from tplgen.languages.clarion.syntax.mistake import Mistake
from tplgen.languages.clarion.syntax.nodes import Expression, Statement, label
from tplgen.notation.values import to_number

TYPES = ("LONG", "REAL", "STRING")

_ATTRIBUTE_FORM = re.compile(r"(%?\w+)(?:\(([^)]*)\))?")


def checked(parsed: ParsedDirective, line: str) -> ParsedDirective:
    """The directive in the one shape that the compiler expects. Raises `Mistake` if it has none."""
    directive = DIRECTIVES[parsed.name]
    if not parsed.arguments and directive.arguments.startswith("%") and parsed.attributes:
        parsed = parsed._replace(arguments=parsed.attributes[:1], attributes=parsed.attributes[1:])  # #FOR %A
    _check_arguments(f"#{parsed.name}", directive.arguments, parsed.arguments, parsed.offset)
    forms = _attribute_forms(parsed.name)
    for attribute in parsed.attributes:
        if attribute[0] not in ("word", "call"):
            _check_operand(parsed, attribute)
        elif (form := forms.get(attribute[1].upper())) is not None:
            arguments = attribute[2] if attribute[0] == "call" else ()
            _check_arguments(attribute[1].upper(), form or "...", arguments, attribute[-1])
    if parsed.name == "GROUP":
        parameters = [_parameter(argument, parsed.offset) for argument in parsed.arguments[1:]]
        return parsed._replace(arguments=[parsed.arguments[0], *parameters])
    if parsed.name in ("INSERT", "CALL") and parsed.arguments[0][0] not in ("symbol", "group"):
        raise Mistake(f"#{parsed.name} needs a group's name", parsed.offset, "#INVOKE takes it as a value")
    if parsed.name == "ASSERT" and len(parsed.arguments) == 1:
        message = ["string", f"{line[parsed.offset :]} does not hold".replace("%%", "%%%%")]
        return parsed._replace(arguments=[*parsed.arguments, message])
    if parsed.name == "INCLUDE" and parsed.arguments[0][0] != "string":
        raise Mistake("#INCLUDE needs a file name in quotes", parsed.offset)
    return parsed


def oddities(parsed: ParsedDirective) -> Iterator[Mistake]:
    """What has no effect and is probably a slip. Clarion lets some of it pass, so it is only a warning."""
    yield from _unknown_attributes(parsed)
    statement = Statement(parsed.name, 0, "", parsed.offset, parsed.arguments, parsed.attributes)
    priority = statement.arguments[0] if parsed.name == "PRIORITY" else statement.setting("PRIORITY")
    if parsed.name != "EMBED" and not 0 <= to_number(label(priority)) <= 10000:
        yield Mistake(f"the priority {label(priority)} is out of range", parsed.offset, "use 1 to 10000")
    if parsed.name == "DECLARE":
        for each in filter(None, parsed.arguments[1:]):
            if each[0] != "symbol" and (each[0] != "word" or each[1].upper() not in TYPES):
                hint = "write a parent list, or LONG, REAL or STRING"
                yield Mistake(f"#DECLARE ignores `{label(each)}`", parsed.offset, hint)
    elif parsed.name == "LOOP":
        if statement.has("BY") and not statement.has("FOR"):
            yield Mistake("BY has no effect without FOR", parsed.offset)
        if statement.has("TIMES") and statement.has("FOR"):
            yield Mistake("TIMES has no effect beside FOR", parsed.offset)
    elif parsed.name == "PROMPT":
        kind = label(parsed.arguments[1]).partition("(")[0].upper()
        if not kind.startswith("@") and kind not in PROMPT_TYPES:
            hint = did_you_mean(kind, PROMPT_TYPES, "write a picture such as @S40, or a type such as CHECK")
            yield Mistake(f"unknown prompt type {kind}; it is taken as text", parsed.offset, hint)
        if not statement.operands() and kind not in ("RADIO", "EMBED", "EMBEDBUTTON"):
            yield Mistake("this #PROMPT has no symbol to hold its answer", parsed.offset, "add ,%Name")


def _unknown_attributes(parsed: ParsedDirective) -> Iterator[Mistake]:
    forms = _attribute_forms(parsed.name)
    for attribute in parsed.attributes:
        if attribute[0] in ("word", "call") and attribute[1].upper() not in forms:
            hint = did_you_mean(attribute[1], forms)
            yield Mistake(
                f"#{parsed.name} has no attribute {attribute[1]}; it is ignored", attribute[-1], hint
            )


@cache
def _attribute_forms(name: str) -> dict[str, str]:
    directive = DIRECTIVES[name]
    in_dialogs = directive.kind == "section" or directive.topic in ("Prompts", "Embed points")
    return dict(_ATTRIBUTE_FORM.findall(f"{DIALOG_ATTRIBUTES if in_dialogs else ''} {directive.attributes}"))


def _check_arguments(name: str, form: str, arguments: Sequence[Expression], offset: int) -> None:
    hint = f"write {name}({form})" if form else f"write {name} alone"
    parameters = form.split(", ") if form else []
    if "..." in parameters:
        parameters.pop()
    elif len(arguments) > len(parameters):
        raise Mistake(f"{name} has too many arguments", offset, hint)
    for index, parameter in enumerate(parameters):
        argument = arguments[index] if index < len(arguments) else None
        if argument is None:
            if not parameter.startswith("["):
                raise Mistake(f"{name} lacks its {parameter.lstrip('%')}", offset, hint)
        elif "%" in parameter and argument[0] != "symbol":
            raise Mistake(f"the {parameter.strip('[%]')} of {name} must be a symbol", offset, hint)


def _check_operand(parsed: ParsedDirective, operand: Expression) -> None:
    if parsed.name == "EMBED" or (operand[0] == "symbol" and "%" in DIRECTIVES[parsed.name].attributes):
        return
    offset = parsed.offset if operand[0] == "string" else operand[-1]
    raise Mistake(f"unexpected `{label(operand)}` after #{parsed.name}", offset, "is a `)` misplaced?")


def _parameter(argument: Expression, offset: int) -> Expression:
    match argument:
        case ["symbol", name, _]:
            return ["parameter", "", name, None]
        case ["operation", "=", ["symbol", name, _], default]:
            return ["parameter", "", name, default]
        case ["parameter", kind, _, _] if kind == "*" or kind in TYPES:
            return argument
    raise Mistake("this is no parameter", offset, "write %Name, *%Name, LONG %Name or %Name = default")
