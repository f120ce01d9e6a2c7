"""From a type as SQL spells it to the nearest one of Clarion."""

from dataclasses import replace

from tplgen.readers.sql.catalog.catalog import Catalog, Column, ColumnType, Enumeration
from tplgen.readers.sql.syntax.tokens import Name, Tokens

_BIG = ColumnType(clarion="DECIMAL", kind="integer", size=19)
_TEXT = ColumnType(clarion="MEMO")

# A name with a U in front is the unsigned type.
_FAMILIES = {
    "BOOLEAN": ColumnType(clarion="BOOL"),
    "UTINYINT": ColumnType(clarion="BYTE"),
    "TINYINT SMALLINT YEAR": ColumnType(clarion="SHORT"),
    "USMALLINT": ColumnType(clarion="USHORT"),
    "INT MEDIUMINT UMEDIUMINT": ColumnType(clarion="LONG"),
    "UINT OID": ColumnType(clarion="ULONG"),
    "BIGINT": _BIG,
    "UBIGINT": replace(_BIG, size=20),
    "SMALLSERIAL SERIAL2": ColumnType(clarion="SHORT", serial=True),
    "SERIAL SERIAL4": ColumnType(clarion="LONG", serial=True),
    "BIGSERIAL SERIAL8": replace(_BIG, serial=True),
    "FLOAT DOUBLE": ColumnType(clarion="REAL"),
    "DECIMAL": ColumnType(clarion="DECIMAL"),
    "MONEY": ColumnType(clarion="DECIMAL", size=19, places=4),
    "SMALLMONEY": ColumnType(clarion="DECIMAL", size=10, places=4),
    "CHAR NCHAR VARCHAR NVARCHAR BPCHAR TEXT TINYTEXT MEDIUMTEXT LONGTEXT NAME XML INET ENUM SET": _TEXT,
    "CITEXT CIDR MACADDR MACADDR8 LTREE TSVECTOR SYSNAME VARBIT": _TEXT,
    "BINARY VARBINARY BLOB TINYBLOB MEDIUMBLOB LONGBLOB IMAGE ROWVERSION": ColumnType(clarion="BLOB"),
    "DATE": ColumnType(clarion="DATE"),
    "TIME TIMETZ": ColumnType(clarion="TIME"),
    "DATETIME DATETIME2 SMALLDATETIME TIMESTAMP TIMESTAMPTZ": ColumnType(clarion="DATETIME"),
    "UUID": ColumnType(clarion="STRING", kind="uuid", size=36),
    "JSON JSONB": replace(_TEXT, kind="json"),
}
_TYPES = {name: column_type for names, column_type in _FAMILIES.items() for name in names.split()}

_SYNONYMS = {
    "BOOL": "BOOLEAN", "BYTE": "TINYINT", "INT1": "TINYINT", "INT8": "TINYINT", "INT2": "SMALLINT",
    "INT16": "SMALLINT", "SHORT": "SMALLINT", "INTEGER": "INT", "INT4": "INT", "INT32": "INT",
    "INT64": "BIGINT", "LONG": "BIGINT", "REAL": "FLOAT", "FLOAT4": "FLOAT", "FLOAT8": "DOUBLE",
    "DEC": "DECIMAL", "FIXED": "DECIMAL", "NUMBER": "DECIMAL", "NUMERIC": "DECIMAL", "CHARACTER": "CHAR",
    "VARCHAR2": "VARCHAR", "NVARCHAR2": "NVARCHAR", "CLOB": "TEXT", "LONGVARCHAR": "TEXT", "STR": "TEXT",
    "STRING": "TEXT", "BYTEA": "VARBINARY",
}  # fmt: skip
_DIALECT_SYNONYMS: dict[str, dict[str, str]] = {
    "postgres": {"INT8": "BIGINT"},
    "mysql": {"SIGNED": "BIGINT", "UNSIGNED": "UBIGINT"},
    "sqlite": {},
    "tsql": {
        "DATETIMEOFFSET": "TIMESTAMPTZ",
        "NTEXT": "TEXT",
        "TIMESTAMP": "ROWVERSION",
        "TINYINT": "UTINYINT",
        "UNIQUEIDENTIFIER": "UUID",
    },
}

# SQLite takes any name for a type, and goes by these parts of it.
_AFFINITIES = {
    "INT": "BIGINT",
    "CHAR": "TEXT",
    "CLOB": "TEXT",
    "TEXT": "TEXT",
    "FLOA": "FLOAT",
    "DOUB": "FLOAT",
}

_QUALIFIERS = ("NATIONAL", "NATIVE", "VARYING", "LONG", "UNSIGNED BIG", "UNSIGNED")
_QUALIFIED = ("CHARACTER", "CHAR", "VARCHAR", "VARBINARY", "INTEGER", "INT")
_SUFFIXES = ("PRECISION", "VARYING", "UNSIGNED", "SIGNED", "ZEROFILL", "WITH TIME ZONE", "WITHOUT TIME ZONE")
_INTERVAL_FIELDS = ("YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "TO")


def read_type(tokens: Tokens, catalog: Catalog) -> Column:
    """Read a type, and return a nameless column of it: a domain brings its own default and NOT NULL."""
    qualifier = _qualifier(tokens)
    name = tokens.qualified("a type")
    spelling, arguments = _spelling(tokens, name.name.upper())
    rank = _rank(tokens)
    if declared := catalog.find_type(name):
        column = replace(declared, type=replace(declared.type, sql=name.name, declared=declared))
    else:
        column_type = _built_in(name, spelling, arguments, catalog)
        column = Column("", name.at, replace(column_type, sql=f"{qualifier} {spelling}".lstrip()))
    column.type = replace(column.type, sql=column.type.sql + "[]" * rank, rank=column.type.rank + rank)
    return column


def _qualifier(tokens: Tokens) -> str:
    ahead = tokens.copy()
    return tokens.take(*_QUALIFIERS) if ahead.take(*_QUALIFIERS) and ahead.sees(*_QUALIFIED) else ""


def _spelling(tokens: Tokens, word: str) -> tuple[str, list[Tokens]]:
    """Return the whole type in upper case, and the arguments in its brackets."""
    suffixes = _INTERVAL_FIELDS if word == "INTERVAL" else _SUFFIXES
    spelling, arguments = word, []
    while tokens.sees("(", *suffixes):
        if suffix := tokens.take(*suffixes):
            spelling += f" {suffix}"
            continue
        arguments = tokens.brackets().items()
        texts = [it.text if it.peek().kind == "string" else it.text.upper() for it in arguments]
        spelling += f"({','.join(texts)})"
    return spelling, arguments


def _rank(tokens: Tokens) -> int:
    is_array, rank = bool(tokens.take("ARRAY")), 0
    while tokens.take("["):
        rank += 1
    return max(rank, is_array)


def _built_in(name: Name, spelling: str, arguments: list[Tokens], catalog: Catalog) -> ColumnType:
    dialect = catalog.dialect
    family = name.name.upper()
    family = _DIALECT_SYNONYMS[dialect.sqlglot].get(family) or _SYNONYMS.get(family, family)
    numbers = [int(text) for it in arguments if (text := it.text).isdecimal() and len(text) < 10]
    if family == "BIT" and dialect.name != "postgres":
        family = "BOOLEAN" if numbers in ([], [1]) else "BINARY"
    elif family == "TINYINT" and numbers == [1]:
        family = "BOOLEAN"  # which is how MySQL writes that type back
    elif " UNSIGNED" in spelling and f"U{family}" in _TYPES:
        family = f"U{family}"
    elif family not in _TYPES and dialect.name == "sqlite":
        family = next((like for part, like in _AFFINITIES.items() if part in spelling), family)

    column_type = _TYPES.get("TEXT" if family == "BIT" else family, ColumnType())
    if family == "ENUM":
        return replace(column_type, enumeration=Enumeration("", [it.string() for it in arguments]))
    if numbers and column_type == _TEXT:
        return replace(column_type, clarion="STRING", size=numbers[0])
    if numbers and family == "DECIMAL":
        return replace(column_type, size=numbers[0], places=sum(numbers[1:2]))
    return column_type
