"""How the dialects quote things."""

from typing import NamedTuple


class Dialect(NamedTuple):
    name: str  # as a job's `dialect` spells it
    sqlglot: str
    opaque: str  # a pattern for strings, quoted names, line comments and the commands of its client
    quotes: str  # a pattern for what starts a string or a quoted name
    nested_comments: bool = False
    guessed: bool = False


STRING = r"'[^']*+'"  # a doubled quote passes as two strings
_ESCAPED_STRING = r"'[^'\\]*+(?:\\[\s\S][^'\\]*+)*'"
_NAME = r'"[^"]*+"'
_ESCAPED_NAME = _ESCAPED_STRING.replace("'", '"')
_BACKTICKS = r"`[^`]*+`"
_BRACKETS = r"\[[^\]]*+(?:\]\][^\]]*+)*\]"


def rows_pattern(string: str) -> str:
    """Return a pattern that skips the plain rows of an INSERT in one step, up to anything unusual."""
    plain = rf"[\w\s,.+:]++(?<!\WE)|{string}|-(?!-)"
    return rf"\bVALUES(?:[\s,]*+\((?:{plain}|\((?:{plain})*+\))*+\))++"


POSTGRES = Dialect(
    "postgres",
    "postgres",
    rf"{rows_pattern(STRING)}|{STRING}|\bE(?:{_ESCAPED_STRING})+|{_NAME}|--.*|^\\.*",
    "['\"]",
    nested_comments=True,
)
MYSQL = Dialect(
    "mysql",
    "mysql",
    rf"{rows_pattern(_ESCAPED_STRING)}|{_ESCAPED_STRING}|{_ESCAPED_NAME}|{_BACKTICKS}|--.*|#.*",
    "['\"`]",
)
SQLITE = Dialect(
    "sqlite",
    "sqlite",
    rf"{rows_pattern(STRING)}|{STRING}|{_NAME}|{_BACKTICKS}|{_BRACKETS}|--.*|^\.[a-z].*",
    "['\"`[]",
)
SQLSERVER = Dialect(
    "sqlserver",
    "tsql",
    rf"{rows_pattern(STRING)}|{STRING}|{_NAME}|{_BRACKETS}|--.*|^:[a-z].*",
    "['\"[]",
    nested_comments=True,
)
DIALECTS = {dialect.name: dialect for dialect in (POSTGRES, MYSQL, SQLITE, SQLSERVER)}

POSTGRES_NAME_LENGTH = 63  # it cuts longer ones

STANDARD = POSTGRES._replace(name="standard", guessed=True)
"""For scripts with no mark of any dialect. As in SQLite, a column needs no type."""
