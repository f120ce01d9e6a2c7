"""Tables, keys and fields as Clarion source. The columns are those of Clarion's own generator."""

import re
from collections.abc import Iterable

from tplgen.model.dictionary import Field, Key, Table
from tplgen.notation.values import decode_string, encode_string

RECORD = "Record".ljust(25) + "RECORD"
RECORD_END = " " * 25 + "END"
FILE_END = " " * 23 + "END"

_CALL = re.compile(r"[A-Za-z_][\w:.]*\(.*\)")


def literal(text: str) -> str:
    return f"'{encode_string(text)}'"


def literal_or_variable(text: str) -> str:
    """Return a value as a string literal, or as a variable if it starts with `!`."""
    if text.startswith("!"):
        return text[1:]
    return literal(text) if text else ""


def attribute(name: str, argument: object) -> str:
    return f"{name}({argument})" if argument else ""


def joined(parts: Iterable[str | bool]) -> str:
    """Join the parts that are not empty or false."""
    return ",".join(part for part in parts if isinstance(part, str) and part)


def file_attributes(table: Table) -> str:
    """Return a table's attributes, except CREATE and THREAD, which templates let an application override."""
    driver = joined([literal_or_variable(table.driver), literal_or_variable(table.driver_options)])
    return joined(
        [
            attribute("DRIVER", driver),
            table.reclaim and "RECLAIM",
            table.oem and "OEM",
            attribute("OWNER", literal_or_variable(table.owner)),
            table.encrypt and "ENCRYPT",
            attribute("NAME", literal_or_variable(table.external_name)),
            attribute("PRE", table.prefix),
            table.bindable and "BINDABLE",
            table.external
            and (attribute("EXTERNAL", literal_or_variable(table.external_module)) or "EXTERNAL"),
        ]
    )


def file_statement(table: Table) -> str:
    return "" if table.view else joined(["FILE", file_attributes(table)])


def file_declaration(table: Table) -> str:
    return f"{table.name:<22} {file_statement(table)}".rstrip()


def key_statement(key: Key) -> str:
    return key_attributes(key, ["-" * it.descending + it.field.label for it in key.components])


def key_attributes(key: Key, components: Iterable[str]) -> str:
    word = "KEY" if key.kind == "KEY" else "INDEX"
    return joined(
        [
            attribute(word, ",".join(components)) or word,
            key.kind == "KEY" and not (key.unique or key.primary) and "DUP",
            attribute("NAME", literal_or_variable(key.external_name)),
            not key.case_sensitive and "NOCASE",
            key.exclude_nulls and "OPT",
            key.primary and "PRIMARY",
        ]
    )


def key_declaration(key: Key) -> str:
    return f"{key.name:<24} {key_statement(key)}"


def field_type(field: Field, initial: str = "") -> str:
    """Return the type with its brackets, as in `DECIMAL(7,2)`.

    A variable's `initial` value goes in them too.
    """
    if field.type in ("TYPE", "&TYPE"):
        return field.type.removesuffix("TYPE") + field.argument
    if field.argument:
        return f"{field.type}({field.argument})"
    if field.type in ("DECIMAL", "PDECIMAL") and field.size:
        places = str(field.places) if field.places or initial else ""
        return f"{field.type}({joined([str(field.size), places, initial])})"
    if field.size and initial.startswith("'"):
        return f"{field.type}({_padded(initial, field.size - (field.type != 'STRING'))})"
    return attribute(field.type, field.size or initial) or field.type


def _padded(constant: str, length: int) -> str:
    """Pad a string's initial value with spaces, since the constant also sets the string's size."""
    missing = length - len(decode_string(constant[1:-1]))
    filling = f" {{{missing}}}" if missing > 4 else " " * missing
    return f"{constant[:-1]}{filling}'"


def field_statement(field: Field, with_initial: bool = False) -> str:
    return joined(
        [
            field_type(field, _constant(field) if with_initial else ""),
            field.binary and "BINARY",
            attribute("DIM", ",".join(map(str, field.dimensions))),
            attribute("OVER", _overlaid(field)),
            attribute("PRE", field.prefix),
            attribute("NAME", literal_or_variable(field.external_name)),
            *field.attributes,
        ]
    )


def _overlaid(field: Field) -> str:
    other = field.table.fields_by_name.get(field.over.upper()) if field.table and field.over else None
    return other.label if other else field.over


def _constant(field: Field) -> str:
    """Return the initial value if it is a constant. Templates assign others, such as TODAY().

    Clarion stores the initial text of a string variable without quotes.
    """
    initial = field.initial
    if not initial or (len(initial) > 1 and initial[0] == initial[-1] == "'"):
        return initial
    if field.type in ("STRING", "CSTRING", "PSTRING") and field.size:
        return "" if _CALL.fullmatch(initial) else literal(initial)
    return "" if "(" in initial else initial


def variable_statement(field: Field) -> str:
    """Return a variable's declaration. A threaded table of globals passes THREAD on to its variables."""
    table = field.table
    is_threaded = table and table.usage == "GLOBAL" and table.threaded and field.name and not field.level
    statement = field_statement(field, with_initial=True)
    return joined([statement, bool(is_threaded) and "THREAD" not in field.attributes and "THREAD"])


def field_declaration(field: Field) -> str:
    return f"{field.name:<{27 + 2 * field.level}} {field_statement(field)}"
