"""Schemas, sequences, and the settings that decide what a name means."""

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import Column, Default, Table
from tplgen.readers.sql.statements.column_types import without_serial
from tplgen.readers.sql.statements.tables import rename_table
from tplgen.readers.sql.syntax.names import Name, identifier, quote, stored
from tplgen.readers.sql.syntax.tokens import Tokens


def set_search_path(tokens: Tokens, catalog: Catalog) -> None:
    tokens.take("=", "TO")
    names = [item.name() for item in tokens.items() if item.peek().text.strip() and not item.sees("DEFAULT")]
    catalog.set_search_path([name for name in names if name.text != "$user"])


def use_database(tokens: Tokens, catalog: Catalog) -> None:
    catalog.set_search_path([tokens.name()])


def set_legacy_alter_table(tokens: Tokens, catalog: Catalog) -> None:
    if tokens.take("=") or tokens.sees("("):
        catalog.set_legacy_renames(tokens.text.strip("('\") ").upper() in ("1", "ON", "TRUE", "YES"))


def drop_schemas(tokens: Tokens, catalog: Catalog) -> None:
    tokens.take("IF EXISTS")
    for item in tokens.items():
        schema = catalog.schema(item.name())
        for table in catalog.tables_in(schema):
            catalog.drop(table, cascades=True)
        for named in catalog.types_in(schema):
            catalog.drop_type(named, cascades=True)


def alter_schema(tokens: Tokens, catalog: Catalog) -> None:
    schema = tokens.name("a schema's name")
    if tokens.take("RENAME TO"):
        old, new = catalog.schema(schema), catalog.schema(tokens.name())
        for table in catalog.tables_in(old):
            catalog.rename(table, table.name._replace(schema=new))
        for named in catalog.types_in(old):
            catalog.change_type(named, name=named.name._replace(schema=new))
    elif tokens.take("TRANSFER OBJECT ::", "TRANSFER") and tokens.peek(1).keyword != "::":
        name = tokens.qualified()
        if moved := catalog.find(name):
            rename_table(moved, Name(schema, moved.name.name, name.at), catalog)


def drop_sequences(tokens: Tokens, catalog: Catalog) -> None:
    """With CASCADE, the defaults that draw from a sequence go too."""
    tokens.take("IF EXISTS")
    for item in tokens.items() if tokens.ends_with("CASCADE") else ():
        name = item.qualified("a sequence's name")
        for table, column in _drawing_from(name, catalog):
            catalog.change_column(
                table, column, default=Default(), type=without_serial(column.type), at=name.at
            )


def alter_sequence(tokens: Tokens, catalog: Catalog) -> None:
    tokens.take("IF EXISTS")
    name = tokens.qualified("a sequence's name")
    if tokens.take("RENAME TO"):
        new = stored(tokens.name(), catalog.dialect)
        written = (
            new
            if identifier(new, catalog.dialect).key == new and new.isidentifier()
            else quote(new, catalog.dialect)
        )
        for table, column in _drawing_from(name, catalog):
            schema, dot, _ = column.default.sequence.rpartition(".")
            catalog.change_column(table, column, default=Default(sequence=schema + dot + written))


def _drawing_from(name: Name, catalog: Catalog) -> list[tuple[Table, Column]]:
    """Return the columns that use a sequence. If tables in several schemas do, each has one of its own."""
    found = catalog.columns_drawing_from(name.name)
    schema = catalog.qualify(name).schema
    return [(table, it) for table, it in found if table.name.schema.key == schema.key] or found
