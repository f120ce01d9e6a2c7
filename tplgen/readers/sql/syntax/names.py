"""Names, and how each database compares them."""

from typing import NamedTuple

from tplgen.diagnostics import Location
from tplgen.readers.sql.dialects import Dialect

_ASCII_LOWER = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "abcdefghijklmnopqrstuvwxyz")


class Identifier(NamedTuple):
    """One part of a name. Two identifiers name the same thing if their keys are equal.

    In PostgreSQL the key is the name as stored: in lower case, unless it was quoted. The other databases
    ignore case, so there it is the text in upper case.
    """

    text: str  # as written, without quotes
    key: str

    def __str__(self) -> str:
        return self.text

    def __bool__(self) -> bool:
        return bool(self.text)


NO_NAME = Identifier("", "")


class Name(NamedTuple):
    """The name of a table or another thing that lives in a schema."""

    schema: Identifier
    name: Identifier
    at: Location

    def __str__(self) -> str:
        return f"{self.schema}.{self.name}" if self.schema else self.name.text


def identifier(text: str, dialect: Dialect, quoted: bool = False) -> Identifier:
    if dialect.name != "postgres":
        return Identifier(text, text.upper())
    return Identifier(text, text if quoted or text.islower() else text.translate(_ASCII_LOWER))


def stored(name: Identifier, dialect: Dialect) -> str:
    """Return the name as the database stores it, and as a driver reports it."""
    return name.key if dialect.name == "postgres" else name.text


def quote(text: str, dialect: Dialect) -> str:
    opener, closer = {"mysql": ("`", "`"), "sqlserver": ("[", "]")}.get(dialect.name, ('"', '"'))
    return opener + text.replace(closer, closer * 2) + closer
