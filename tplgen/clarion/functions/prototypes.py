"""A procedure's prototype, as in a MAP or a CLASS: `Name PROCEDURE(LONG id, <*STRING name>),BYTE,PROC`."""

import re
from typing import NamedTuple

from tplgen.clarion.functions.attributes import Attribute, parse_statement, split_list
from tplgen.diagnostics import error

CALLING_CONVENTIONS = ("C", "PASCAL")

# Any other word after the parameters is the type of the result.
_ATTRIBUTES = frozenset(
    (
        *CALLING_CONVENTIONS,
        *("DERIVED", "DLL", "EXTENDS", "FINAL", "NAME", "PRIVATE", "PROC", "PROTECTED", "RAW", "REPLACE"),
        *("STATIC", "TYPE", "VIRTUAL"),
    )
)
_PARAMETER = re.compile(
    r"""(?P<omittable><)?\s*+ (?P<constant>CONST\b)?\s*+ (?P<reference>[*&])?\s*+ (?P<type>\?|[\w:.]++)\s*+
    (?P<dimensions>\[[\s,]*+\])?\s*+ (?P<name>[\w:]*+)\s*+ (?:=\s*+(?P<default>.+?))?(?(omittable)\s*+>)""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)


class Parameter(NamedTuple):
    type: str
    name: str
    default: str
    omittable: bool  # written between < and >
    by_reference: bool
    constant: bool
    dimensions: int


class Prototype(NamedTuple):
    name: str
    parameters: list[str]  # as written; see `parse_parameter`
    result: str
    attributes: dict[str, Attribute]


def parse_prototype(text: str) -> Prototype:
    label, (head, *rest) = _statement(text)
    name = label or head.text[: len(head.name)]
    results = [attribute.text for attribute in rest if attribute.name not in _ATTRIBUTES]
    attributes = {attribute.name: attribute for attribute in rest if attribute.name in _ATTRIBUTES}
    return Prototype(name, head.parameters or [], results[0] if results else "", attributes)


def _statement(text: str) -> tuple[str, list[Attribute]]:
    label, attributes = parse_statement(text)
    if not attributes or not split_list(text)[0]:
        raise error(f"'{text[:60]}' is not a prototype", hint="write it like Name(LONG id),STRING")
    return label, attributes


def parse_parameter(text: str) -> Parameter:
    written = _PARAMETER.fullmatch(text)
    if written is None:
        raise error(
            f"'{text[:60]}' is not a parameter", hint="write it like LONG id, *STRING name or <BYTE flag>"
        )
    part = written.groupdict("")
    return Parameter(
        type=part["type"],
        name=part["name"],
        default=part["default"],
        omittable=bool(part["omittable"]),
        by_reference=bool(part["reference"]),
        constant=bool(part["constant"]),
        dimensions=part["dimensions"].count(",") + 1 if part["dimensions"] else 0,
    )
