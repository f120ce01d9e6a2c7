"""From a type as SQL spells it to the nearest one of Clarion."""

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import ColumnType, NamedType
from tplgen.readers.sql.syntax.names import Name
from tplgen.readers.sql.syntax.tokens import Tokens

_BIG = ColumnType(clarion="DECIMAL", kind="integer", size=19)
_UNSIGNED_BIG = _BIG._replace(size=20)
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
    "UBIGINT": _UNSIGNED_BIG,
    "UBIGSERIAL": _UNSIGNED_BIG._replace(serial=True),
    "SMALLSERIAL SERIAL2": ColumnType(clarion="SHORT", serial=True),
    "SERIAL SERIAL4": ColumnType(clarion="LONG", serial=True),
    "BIGSERIAL SERIAL8": _BIG._replace(serial=True),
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
    "JSON JSONB": _TEXT._replace(kind="json"),
}
_TYPES = {name: column_type for names, column_type in _FAMILIES.items() for name in names.split()}

_SYNONYMS = {
    "BOOL": "BOOLEAN", "BYTE": "TINYINT", "INT1": "TINYINT", "INT8": "BIGINT", "INT2": "SMALLINT",
    "INT16": "SMALLINT", "SHORT": "SMALLINT", "INTEGER": "INT", "INT4": "INT", "INT32": "INT",
    "INT64": "BIGINT", "LONG": "BIGINT", "REAL": "FLOAT", "FLOAT4": "FLOAT", "FLOAT8": "DOUBLE",
    "DEC": "DECIMAL", "FIXED": "DECIMAL", "NUMBER": "DECIMAL", "NUMERIC": "DECIMAL", "CHARACTER": "CHAR",
    "VARCHAR2": "VARCHAR", "NVARCHAR2": "NVARCHAR", "CLOB": "TEXT", "LONGVARCHAR": "TEXT", "STR": "TEXT",
    "STRING": "TEXT", "BYTEA": "VARBINARY",
}  # fmt: skip
_DIALECT_SYNONYMS: dict[str, dict[str, str]] = {
    "postgres": {},
    "mysql": {
        "SIGNED": "BIGINT",
        "UNSIGNED": "UBIGINT",
        "SERIAL": "UBIGSERIAL",
        "LONG": "TEXT",
        "INT3": "MEDIUMINT",
        "MIDDLEINT": "MEDIUMINT",
    },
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


def read_type(tokens: Tokens, catalog: Catalog) -> ColumnType:
    qualifier = _qualifier(tokens)
    name = tokens.qualified("a type")
    word = name.name.text.upper()
    spelling, arguments = _spelling(tokens, word)
    rank = _rank(tokens)
    if catalog.dialect.name == "sqlite" and tokens.peek().kind == "quoted" and tokens.peek().text.isdecimal():
        spelling += f"[{tokens.next().text}]"  # SQLite takes varchar[10] for two words
    if catalog.has_types and (named := find_named_type(name, catalog)):
        return ColumnType(name.name.text + "[]" * rank, rank=rank, declared=named.id)
    sql = f"{qualifier} {spelling}".lstrip() + "[]" * rank
    return _built_in(word, spelling, arguments, catalog)._replace(sql=sql, rank=rank)


def type_name(tokens: Tokens) -> Name:
    """Return the name that `read_type` would look up."""
    ahead = tokens.copy()
    _qualifier(ahead)
    return ahead.qualified("a type")


def find_named_type(name: Name, catalog: Catalog) -> NamedType | None:
    word = name.name.text.upper()
    return catalog.find_type(name, exact=word in _TYPES or word in _SYNONYMS)


def without_serial(column_type: ColumnType) -> ColumnType:
    """Return the integer type that SERIAL stands for, or any other type as it is."""
    if not column_type.serial:
        return column_type
    sql = {"SHORT": "SMALLINT", "LONG": "INTEGER"}.get(column_type.clarion, "BIGINT")
    return column_type._replace(
        serial=False, sql=f"{sql} UNSIGNED" if column_type.size == _UNSIGNED_BIG.size else sql
    )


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


def _built_in(word: str, spelling: str, arguments: list[Tokens], catalog: Catalog) -> ColumnType:
    dialect = catalog.dialect
    family = _DIALECT_SYNONYMS[dialect.sqlglot].get(word) or _SYNONYMS.get(word, word)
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
        labels = [it.string() for it in arguments]
        return column_type._replace(
            choices=tuple(it.rstrip(" ") if dialect.name == "mysql" else it for it in labels)
        )
    if numbers and column_type == _TEXT and not (family == "TEXT" and dialect.name == "mysql"):
        return column_type._replace(clarion="STRING", size=numbers[0])
    if numbers and family == "DECIMAL":
        scale = arguments[-1].text.replace(" ", "")
        zeros = int(scale[1:]) if scale[:1] == "-" and scale[1:].isdecimal() and len(scale) < 10 else 0
        return column_type._replace(size=numbers[0] + zeros, places=sum(numbers[1:2]))
    return column_type
