"""The name and the arguments of an SQL type, whichever of its spellings a schema uses."""

import re
from functools import lru_cache
from typing import NamedTuple

from tplgen.notation.values import Value, to_integer, to_text

_SPELLINGS = {
    "SMALLINT": "INT2, SMALLSERIAL, SERIAL2",
    "INTEGER": "INT, INT4, SERIAL, SERIAL4",
    "BIGINT": "INT8, BIGSERIAL, SERIAL8, BIG INT",
    "NUMERIC": "DECIMAL, DEC, FIXED",
    "REAL": "FLOAT4",
    "DOUBLE": "DOUBLE PRECISION, FLOAT8",
    "BOOLEAN": "BOOL",
    "CHAR": "CHARACTER, BPCHAR",
    "VARCHAR": "CHARACTER VARYING, CHAR VARYING, VARYING CHARACTER",
    "NCHAR": "NATIONAL CHARACTER, NATIONAL CHAR, NATIVE CHARACTER",
    "NVARCHAR": "NATIONAL CHARACTER VARYING, NATIONAL CHAR VARYING, NATIONAL VARCHAR, NCHAR VARYING",
    "VARBIT": "BIT VARYING",
    "TIME": "TIME WITHOUT TIME ZONE",
    "TIMETZ": "TIME WITH TIME ZONE",
    "TIMESTAMP": "TIMESTAMP WITHOUT TIME ZONE",
    "TIMESTAMPTZ": "TIMESTAMP WITH TIME ZONE",
}
_NAMES = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split(", ")}
_MODIFIERS = ("UNSIGNED", "SIGNED", "ZEROFILL")


class SqlType(NamedTuple):
    name: str  # in capitals, and the same for all synonyms
    arguments: str  # what stands in its brackets


@lru_cache(maxsize=1024)
def parse_sql_type(text: str) -> SqlType:
    """Split a type such as `character varying(40)[]` into `VARCHAR` and `40`."""
    before, _, rest = text.partition("(")
    arguments, _, after = rest.rpartition(")")
    words = [
        word for word in re.findall(r"[^\s\[\]]+", f"{before} {after}".upper()) if word not in _MODIFIERS
    ]
    name = "INTERVAL" if words[:1] == ["INTERVAL"] else " ".join(words)
    return SqlType(_NAMES.get(name, name), arguments.strip())


def sql_type(text: Value, number: Value | None = None) -> str:
    """Implement SQLTYPE: return the type's name, one of its arguments, or all of them for 0."""
    name, arguments = parse_sql_type(to_text(text))
    if number is None:
        return name
    position = to_integer(number)
    if not position:
        return arguments
    parts = re.findall(r"(?:'[^']*+'|[^,'])++", arguments)
    return parts[position - 1].strip() if 0 < position <= len(parts) else ""
