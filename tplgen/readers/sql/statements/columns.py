"""A column's definition: its name, its type, and the clauses after them."""

from collections.abc import Callable

from tplgen.readers.sql.catalog.catalog import Catalog, Column, ColumnType, Key, Table
from tplgen.readers.sql.statements.column_types import read_type
from tplgen.readers.sql.statements.constraints import (
    add_constraint,
    constraint_name,
    read_check,
    read_column_name,
    read_reference,
)
from tplgen.readers.sql.statements.options import OPTIONS, skip_option
from tplgen.readers.sql.syntax.expressions import default_of
from tplgen.readers.sql.syntax.tokens import Tokens


def add_column(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    at = tokens.at
    name = tokens.name("a column's name")
    table.check_free(name, at)
    column = Column(name, at, ColumnType())
    table.columns.append(column)
    define_column(tokens, column, table, catalog)


def define_column(tokens: Tokens, column: Column, table: Table, catalog: Catalog) -> None:
    """Read the type and all that follows it."""
    if tokens and not tokens.sees(*_STARTS_NO_TYPE):
        line = tokens.at.line
        pattern = read_type(tokens, catalog)
        column.type, column.default = pattern.type, pattern.default or column.default
        column.nullable = pattern.nullable and not pattern.type.serial
        column.numbered |= pattern.type.serial
        if catalog.dialect.name == "sqlite":
            _skip_rest_of_type(tokens, line, catalog)
    elif catalog.dialect.name not in ("sqlite", "standard") and not tokens.sees("AS"):
        raise tokens.unexpected(f"the type of column {column.name}", "only SQLite lets it be left out")
    _Clauses(tokens, column, table, catalog).read()
    if (key := table.primary_key) and column in key.columns:
        column.nullable = False


def _skip_rest_of_type(tokens: Tokens, line: int, catalog: Catalog) -> None:
    """SQLite lets a type have any words, which also hides a forgotten comma. A new line surely means one."""
    if tokens.peek().kind == "word" and not tokens.sees(*_ALL_CLAUSES) and tokens.at.line == line:
        at, words = tokens.at, tokens.until(_ALL_CLAUSES).text
        catalog.warn(
            f"SQLite takes {words} for a part of the type", at, "if it is a column, put a comma before it"
        )


class _Clauses:
    def __init__(self, tokens: Tokens, column: Column, table: Table, catalog: Catalog) -> None:
        self.tokens = tokens
        self.column = column
        self.table = table
        self.catalog = catalog
        self.name = ""  # of the constraint that comes next

    def read(self) -> None:
        tokens = self.tokens
        while tokens:
            if clause := tokens.take(*_CLAUSES):
                _CLAUSES[clause](self)
                self.name = self.name if clause in ("CONSTRAINT", "INDEX") else ""
            elif not skip_option(tokens):
                expected = f"a comma or more about column {self.column.name}"
                raise tokens.unexpected(expected, "put a comma after each column but the last")

    def constraint(self) -> None:
        self.name = constraint_name(self.tokens)

    def null(self) -> None:
        self.column.nullable = True

    def not_null(self) -> None:
        self.column.nullable = False

    def default(self) -> None:
        self.column.default_name = self.name
        set_default(self.column, default_of(self.tokens.expression()))

    def comment(self) -> None:
        self.column.description = self.tokens.string()

    def numbered(self) -> None:
        self.tokens.take("(")
        self.column.numbered, self.column.nullable = True, False

    def computed(self) -> None:
        if self.tokens.take("IDENTITY"):
            self.numbered()
        elif not self.tokens.take("ROW START", "ROW END"):
            self.tokens.expression()

    def primary_key(self) -> None:
        self._add(Key(self.name, self.column.at, [self.column], primary=True))

    def unique(self) -> None:
        self._add(Key(self.name, self.column.at, [self.column], unique=True))

    def index(self) -> None:
        self._add(Key(self.tokens.name(), self.column.at, [self.column]))

    def _add(self, key: Key) -> None:
        add_constraint(key, self.table, self.catalog)

    def references(self) -> None:
        read_reference(self.tokens, self.name, [self.column], self.table, self.catalog)

    def check(self) -> None:
        read_check(self.tokens, self.name, self.table, self.catalog)

    def first(self) -> None:
        self.table.columns.remove(self.column)
        self.table.columns.insert(0, self.column)

    def after(self) -> None:
        columns, before = self.table.columns, read_column_name(self.tokens, self.table)
        if before is not self.column:
            columns.remove(self.column)
            columns.insert(columns.index(before) + 1, self.column)


def set_default(column: Column, default: str) -> None:
    """A default drawn from a sequence is how pg_dump writes SERIAL."""
    is_sequence = default.upper().startswith(("NEXTVAL(", "NEXT VALUE FOR"))
    column.numbered |= is_sequence
    column.default = "" if is_sequence else default


_CLAUSES: dict[str, Callable[[_Clauses], None]] = {
    "NOT NULL": _Clauses.not_null,
    "NULL": _Clauses.null,
    "DEFAULT": _Clauses.default,
    "CONSTRAINT": _Clauses.constraint,
    "PRIMARY KEY": _Clauses.primary_key,
    "KEY": _Clauses.primary_key,
    "UNIQUE KEY": _Clauses.unique,
    "UNIQUE": _Clauses.unique,
    "INDEX": _Clauses.index,
    "FOREIGN KEY REFERENCES": _Clauses.references,
    "REFERENCES": _Clauses.references,
    "CHECK": _Clauses.check,
    "COMMENT": _Clauses.comment,
    "AUTO_INCREMENT": _Clauses.numbered,
    "AUTOINCREMENT": _Clauses.numbered,
    "IDENTITY": _Clauses.numbered,
    "GENERATED ALWAYS AS": _Clauses.computed,
    "GENERATED BY DEFAULT AS": _Clauses.computed,
    "AS": _Clauses.computed,
    "FIRST": _Clauses.first,
    "AFTER": _Clauses.after,
}
_ALL_CLAUSES = (*_CLAUSES, *OPTIONS)
_STARTS_NO_TYPE = (*_CLAUSES, "COLLATE")
