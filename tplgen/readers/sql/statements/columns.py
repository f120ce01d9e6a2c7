"""A column's definition: its name, its type, and the clauses after them."""

from collections.abc import Callable
from dataclasses import dataclass, field

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.forms import copier
from tplgen.readers.sql.catalog.generated_names import postgres_name
from tplgen.readers.sql.catalog.objects import Column, Constraint, Default, Key, Table
from tplgen.readers.sql.statements.add_constraints import not_null_name
from tplgen.readers.sql.statements.column_types import find_named_type, read_type, type_name
from tplgen.readers.sql.statements.constraints import (
    ConstraintDefinition,
    constraint_name,
    read_check,
    read_default,
    read_key_items,
    read_key_prefix,
    read_option,
    read_reference,
)
from tplgen.readers.sql.statements.options import OPTIONS
from tplgen.readers.sql.statements.references import bind, read_column
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier, stored
from tplgen.readers.sql.syntax.tokens import Tokens


@dataclass(eq=False)
class ColumnDefinition:
    """A column as written, before it is part of a table."""

    column: Column
    constraints: list[ConstraintDefinition] = field(default_factory=list)
    computed: Tokens | None = None
    first: bool = False
    after: Tokens | None = None


def read_column_definition(tokens: Tokens, catalog: Catalog) -> ColumnDefinition:
    """Read a column. One that is spelt like an earlier one, and is just a column, is copied from that."""
    at = tokens.at
    name, text = tokens.name("a column's name"), tokens.text
    if known := catalog.columns_by_text.get(text):
        copy, built_in = known
        if not (catalog.has_types and find_named_type(built_in, catalog)):
            tokens.skip_all()
            return ColumnDefinition(copy(name, at))
    has_type = text and not tokens.sees(*_STARTS_NO_TYPE)
    written, rest, warnings = tokens.previous(), tokens.copy(), len(catalog.warnings)
    definition = read_type_and_clauses(tokens, Column(name, at), written, catalog)
    has_more = definition.constraints or definition.computed or definition.first or definition.after
    if has_type and not (has_more or definition.column.type.declared) and len(catalog.warnings) == warnings:
        catalog.columns_by_text[text] = copier(definition.column), type_name(rest)
    return definition


def read_type_and_clauses(tokens: Tokens, column: Column, name: Tokens, catalog: Catalog) -> ColumnDefinition:
    """Read all that follows a column's name into `column`."""
    clauses = _Clauses(tokens, ColumnDefinition(column), name, catalog)
    if tokens and not tokens.sees(*_STARTS_NO_TYPE):
        start = tokens.peek().start
        column.type = read_type(tokens, catalog)
        if catalog.dialect.name == "sqlite":
            _skip_rest_of_type(tokens, start, catalog)
        elif catalog.dialect.name == "sqlserver":  # where an alias type only suggests NOT NULL
            column.nullable = not any(it.not_null for it in catalog.declarations(column.type))
        elif catalog.dialect.name == "mysql" and column.type.serial:
            clauses.serial()
    elif catalog.dialect.name not in ("sqlite", "standard") and not tokens.sees("AS"):
        raise tokens.unexpected(f"the type of column {column.name}", "only SQLite lets it be left out")
    clauses.read()
    for definition in clauses.definition.constraints:
        definition.constraint.is_inline = True
    return clauses.definition


def add_column(definition: ColumnDefinition, table: Table, catalog: Catalog) -> None:
    complete_column(definition.column, table, catalog)
    catalog.add_column(table, definition.column)
    place_column(definition, definition.column, table, catalog)


def complete_column(column: Column, table: Table, catalog: Catalog) -> None:
    """Give a new column the names that the database makes up for its sequence and its NOT NULL."""
    if column.type.serial and not column.auto_increment:
        sequence = postgres_name(table.name.name, [column.name], "seq", catalog.dialect)
        column.nullable, column.owned_sequence = False, stored(sequence, catalog.dialect)
        column.default = Default(sequence=column.owned_sequence, owner=(table.id, table.last_number + 1))
    if not column.nullable:
        column.not_null_name = column.not_null_name or not_null_name(column, table, catalog)


def place_column(definition: ColumnDefinition, column: Column, table: Table, catalog: Catalog) -> None:
    if definition.first or definition.after:
        catalog.move_column(
            table, column, read_column(definition.after.copy(), table) if definition.after else None
        )


def bind_computed(definition: ColumnDefinition, table: Table, catalog: Catalog) -> None:
    """Set a computed column's expression, once all the columns that it may use are there."""
    if definition.computed and (column := table.find(definition.column.name)):
        catalog.change_column(table, column, computed=bind(definition.computed, table))


def _skip_rest_of_type(tokens: Tokens, start: int, catalog: Catalog) -> None:
    """SQLite lets a type have any words, which also hides a forgotten comma. A new line surely means one."""
    token = tokens.peek()
    if (
        token.kind == "word"
        and not tokens.sees(*_ALL_CLAUSES)
        and "\n" not in tokens.statement.text[start : token.start]
    ):
        at, words = tokens.at, tokens.until(_ALL_CLAUSES).text
        hint = "if it is a column, put a comma before it"
        catalog.warn(f"SQLite takes {words} for a part of the type", at, hint)


class _Clauses:
    def __init__(
        self, tokens: Tokens, definition: ColumnDefinition, column_name: Tokens, catalog: Catalog
    ) -> None:
        self.tokens = tokens
        self.definition = definition
        self.column = definition.column
        self.column_name = column_name
        self.catalog = catalog
        self.name: Identifier = NO_NAME  # of the constraint that comes next

    def read(self) -> None:
        tokens, constraints = self.tokens, self.definition.constraints
        while tokens:
            if clause := tokens.take(*_CLAUSES):
                _CLAUSES[clause](self)
                self.name = self.name if clause == "CONSTRAINT" else NO_NAME
            elif not read_option(tokens, constraints[-1] if constraints else None):
                expected = f"a comma or more about column {self.column.name}"
                raise tokens.unexpected(expected, "put a comma after each column but the last")

    def constraint(self) -> None:
        self.name = constraint_name(self.tokens)

    def null(self) -> None:
        if self.tokens.dialect.name != "sqlite":  # where it says nothing
            self.column.nullable = True

    def not_null(self) -> None:
        self.column.nullable, self.column.not_null_name = False, self.name or self.column.not_null_name

    def default(self) -> None:
        default = read_default(self.tokens.expression())._replace(name=self.name)
        if self.tokens.take("FOR"):  # SQL Server's table constraint, without its comma
            items = [self.tokens.copy(1)]
            self.tokens.name("a column's name")
            self.definition.constraints.append(
                ConstraintDefinition(Constraint(self.name, self.column.at), items, default=default)
            )
        else:
            self.column.default = default

    def comment(self) -> None:
        self.column.description = self.tokens.string()

    def collate(self) -> None:
        self.column.collation = self.tokens.path("a collation")[-1].text

    def on_update(self) -> None:
        self.column.on_update = self.tokens.expression().text

    def auto_increment(self) -> None:
        self.column.auto_increment, self.column.nullable = True, False

    def serial(self) -> None:
        self.auto_increment()
        self._add_key(Key(NO_NAME, self.column.at, unique=True))

    def identity(self, when: str = "ALWAYS") -> None:
        self.column.identity, self.column.nullable = when, False
        self.column.identity_options = self.tokens.brackets().text if self.tokens.sees("(") else ""

    def by_default(self) -> None:
        self.tokens.expect("IDENTITY")
        self.identity("BY DEFAULT")

    def computed(self) -> None:
        if self.tokens.take("IDENTITY"):
            self.identity()
        elif not self.tokens.take("ROW START", "ROW END"):
            expression = self.tokens.expression()
            is_bracketed = expression.sees("(") and not expression.peek(1).text
            self.definition.computed = expression.brackets() if is_bracketed else expression
            self.column.virtual = not self.tokens.has("STORED", "PERSISTED", "PERSISTENT")

    def primary_key(self) -> None:
        self.column.nullable &= self.tokens.dialect.name != "mysql"
        self._add_key(Key(self.name, self.column.at, primary=True))

    def unique(self) -> None:
        self._add_key(Key(self.name, self.column.at, unique=True))

    def index(self) -> None:
        name = self.tokens.name()
        self._add_key(Key(name, self.column.at, unique=bool(self.tokens.take("UNIQUE")), is_index=True))

    def _add_key(self, key: Key) -> None:
        read_key_prefix(self.tokens, key)
        if self.tokens.sees("DESC"):
            key.descending.append(self.column)
        constraints = self.definition.constraints
        earlier = next((it.constraint for it in constraints if isinstance(it.constraint, Key)), None)
        if earlier and self.tokens.dialect.name in ("mysql", "postgres"):  # they make one key of the two
            earlier.name = (key.name or earlier.name) if key.primary else (earlier.name or key.name)
            earlier.primary |= key.primary
            earlier.unique = not earlier.primary
        else:
            constraints.append(ConstraintDefinition(key, self._columns()))

    def _columns(self) -> list[Tokens]:
        """Return this column, or the list that follows: SQL Server's table constraints need no comma."""
        if self.tokens.sees("(") and self.tokens.dialect.name in ("sqlserver", "standard"):
            return read_key_items(self.tokens)
        return [self.column_name]

    def foreign_key(self) -> None:
        items = self._columns()
        self.tokens.expect("REFERENCES")
        self.definition.constraints.append(read_reference(self.tokens, self.name, items, self.catalog))

    def references(self) -> None:
        self.definition.constraints.append(
            read_reference(self.tokens, self.name, [self.column_name], self.catalog)
        )

    def check(self) -> None:
        self.definition.constraints.append(read_check(self.tokens, self.name))

    def first(self) -> None:
        self.definition.first = True

    def after(self) -> None:
        self.definition.after = self.tokens.copy(1)
        self.tokens.name("a column's name")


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
    "FOREIGN KEY": _Clauses.foreign_key,
    "REFERENCES": _Clauses.references,
    "CHECK": _Clauses.check,
    "COMMENT": _Clauses.comment,
    "COLLATE": _Clauses.collate,
    "ON UPDATE": _Clauses.on_update,
    "AUTO_INCREMENT": _Clauses.auto_increment,
    "AUTOINCREMENT": _Clauses.auto_increment,
    "SERIAL DEFAULT VALUE": _Clauses.serial,
    "IDENTITY": _Clauses.identity,
    "GENERATED ALWAYS AS": _Clauses.computed,
    "GENERATED BY DEFAULT AS": _Clauses.by_default,
    "AS": _Clauses.computed,
    "FIRST": _Clauses.first,
    "AFTER": _Clauses.after,
}
_ALL_CLAUSES = (*_CLAUSES, *OPTIONS)
_STARTS_NO_TYPE = tuple(_CLAUSES)
