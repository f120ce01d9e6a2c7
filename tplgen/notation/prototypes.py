"""A procedure's prototype, as in a MAP or a CLASS: `Name PROCEDURE(LONG id, <*STRING name>),BYTE,PROC`."""

import re
from typing import NamedTuple

from tplgen.diagnostics import error
from tplgen.notation.attributes import Attribute, parse_statement

CALLING_CONVENTIONS = ("C", "PASCAL")

# Any other word after the parameters is the type of the result.
_ATTRIBUTES = {
    *CALLING_CONVENTIONS, "DERIVED", "DLL", "EXTENDS", "FINAL", "NAME", "PRIVATE", "PROC", "PROTECTED", "RAW",
    "REPLACE", "STATIC", "TYPE", "VIRTUAL",
}  # fmt: skip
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
    label, parts = parse_statement(text)
    if not parts:
        raise error(f"'{text[:60]}' is not a prototype", hint="write it like Name(LONG id),STRING")
    head, *rest = parts
    result = next((part.text for part in rest if part.name not in _ATTRIBUTES), "")
    attributes = {part.name: part for part in rest if part.name in _ATTRIBUTES}
    return Prototype(label or head.text[: len(head.name)], head.parameters or [], result, attributes)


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
