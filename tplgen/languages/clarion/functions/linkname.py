"""LINKNAME: the name, with its parameters' types encoded, under which Clarion's linker knows a procedure."""

from collections.abc import Mapping
from types import MappingProxyType

from tplgen.notation.prototypes import Parameter, Prototype, parse_parameter, parse_prototype
from tplgen.notation.values import Value, check_length, decode_string, to_text

_VALUE_TYPES = {
    "BYTE": "Uc",
    "SHORT": "s",
    "USHORT": "Us",
    "LONG": "l",
    "ULONG": "Ul",
    "SIGNED": "l",
    "UNSIGNED": "l",
    "BOOL": "l",
    "SREAL": "f",
    "REAL": "d",
    "BFLOAT4": "b4",
    "BFLOAT8": "b8",
    "DECIMAL": "e",
    "PDECIMAL": "p",
    "STRING": "sb",
    "CSTRING": "sc",
    "PSTRING": "sp",
    "ASTRING": "sa",
    "BSTRING": "sw",
    "DATE": "bd",
    "TIME": "bt",
    "GROUP": "g",
    "?": "u",
    "ANY": "u",
}

# These, and named types, are always passed by address, so their codes do not say so.
_ENTITY_TYPES = {
    "FILE": "Bf",
    "KEY": "Bk",
    "INDEX": "Bk",
    "BLOB": "Bb",
    "QUEUE": "Bq",
    "VIEW": "Bi",
    "WINDOW": "Bw",
    "APPLICATION": "Ba",
    "REPORT": "Br",
}


def link_name(
    declaration: Value,
    class_name: Value | None = None,
    interface: Value | None = None,
    parent_interface: Value | None = None,
    type_map: Mapping[str, str] = MappingProxyType({}),
) -> str:
    """`type_map` holds the #TYPEMAP entries, with names in capitals."""
    prototype = parse_prototype(to_text(declaration))
    if given := external_name(prototype):
        return given
    owner, implemented, declaring = (_label(name) for name in (class_name, interface, parent_interface))
    name = prototype.name.upper()
    if implemented:
        name = f"{name}_@_{implemented}_@_{owner}"
    if not owner and "PASCAL" in prototype.attributes:
        return name
    if not owner and "C" in prototype.attributes:
        return "_" + prototype.name
    receiver = (declaring or implemented) if implemented else owner
    codes = [_code(parse_parameter(parameter), type_map) for parameter in prototype.parameters]
    mangled = f"{name}@F{_counted(receiver)}{''.join(codes)}"
    check_length(len(mangled))
    return mangled


def external_name(prototype: Prototype) -> str:
    """What the NAME attribute says, if there is one."""
    given = prototype.attributes.get("NAME")
    literal = given.parameters[0] if given and given.parameters else ""
    return decode_string(literal.removeprefix("'").removesuffix("'"))


def _label(name: Value | None) -> str:
    return "" if name is None else to_text(name).strip().upper()


def _counted(name: str) -> str:
    return f"{len(name)}{name}" if name else ""


def _code(parameter: Parameter, type_map: Mapping[str, str]) -> str:
    type_name = type_map.get(parameter.type.upper(), parameter.type).upper()
    if type_name not in _VALUE_TYPES:
        return _ENTITY_TYPES.get(type_name) or _counted(type_name)
    if parameter.by_reference or parameter.dimensions:
        passing = "P" if parameter.omittable else "R"
    else:
        passing = "O" if parameter.omittable else ""
    return passing + "A" * parameter.dimensions + _VALUE_TYPES[type_name]
