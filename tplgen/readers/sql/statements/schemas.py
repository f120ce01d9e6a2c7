"""Schemas, and the settings that decide what a name means."""

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.statements.drop_table import drop_table, rename_table
from tplgen.readers.sql.syntax.names import Name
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
            drop_table(table, item.at, catalog, cascades=True)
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
