"""Sequences. The catalog does not list them: a sequence is known by the defaults that draw from it."""

from collections.abc import Sequence

from tplgen.diagnostics import Location
from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import Column, Default, Table
from tplgen.readers.sql.statements.column_types import without_serial
from tplgen.readers.sql.syntax.names import Name, identifier, quote, stored
from tplgen.readers.sql.syntax.tokens import Tokens


def drop_sequences(tokens: Tokens, catalog: Catalog) -> None:
    """With CASCADE, the defaults that draw from a sequence go too."""
    tokens.take("IF EXISTS")
    for item in tokens.items() if tokens.ends_with("CASCADE") else ():
        name = item.qualified("a sequence's name")
        _drop_defaults(_drawing_from(name, catalog), name.at, catalog)


def drop_owned_sequences(table: Table, columns: Sequence[Column], at: Location, catalog: Catalog) -> None:
    """Drop the sequences of SERIAL columns that go with CASCADE. LIKE and INHERITS may have shared them."""
    for column in columns:
        if column.owned_sequence:
            users = catalog.columns_drawing_from(identifier(column.owned_sequence, catalog.dialect))
            owner = table.id, column.number
            _drop_defaults([it for it in users if it[1].default.owner == owner], at, catalog)


def _drop_defaults(columns: Sequence[tuple[Table, Column]], at: Location, catalog: Catalog) -> None:
    for table, column in columns:
        catalog.change_column(table, column, default=Default(), type=without_serial(column.type), at=at)


def alter_sequence(tokens: Tokens, catalog: Catalog) -> None:
    tokens.take("IF EXISTS")
    name = tokens.qualified("a sequence's name")
    if tokens.take("RENAME TO"):
        new = stored(tokens.name(), catalog.dialect)
        is_plain = new.isidentifier() and identifier(new, catalog.dialect).key == new
        for table, column in _drawing_from(name, catalog):
            schema, dot, _ = column.default.sequence.rpartition(".")
            default = column.default._replace(
                sequence=schema + dot + (new if is_plain else quote(new, catalog.dialect))
            )
            catalog.change_column(
                table, column, default=default, owned_sequence=column.owned_sequence and new
            )
    elif tokens.has("OWNED"):
        for table, column in _drawing_from(name, catalog):
            catalog.change_column(table, column, default=column.default._replace(owner=None))


def _drawing_from(name: Name, catalog: Catalog) -> list[tuple[Table, Column]]:
    """Return the columns that use a sequence. That of a SERIAL is in its table's schema."""
    schemas = [it.key for it in ([catalog.schema(name.schema)] if name.schema else catalog.search_path)]
    found = []
    for table, column in catalog.columns_drawing_from(name.name):
        written = column.default.sequence.rpartition(".")[0].strip('"')
        schema = catalog.schema(identifier(written, catalog.dialect)) if written else table.name.schema
        if schema.key in schemas or not (written or column.type.serial):
            found.append((table, column))
    return found
