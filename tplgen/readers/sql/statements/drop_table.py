"""DROP TABLE and RENAME TABLE."""

import contextlib

from tplgen.diagnostics import Location
from tplgen.readers.sql.catalog.catalog import TEMPORARY, Catalog
from tplgen.readers.sql.catalog.objects import (
    ForeignKey,
    Key,
    MismatchError,
    Table,
)
from tplgen.readers.sql.statements.references import table_named
from tplgen.readers.sql.statements.sequences import drop_owned_sequences
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier, Name, identifier
from tplgen.readers.sql.syntax.tokens import Tokens


def drop_tables(tokens: Tokens, catalog: Catalog) -> None:
    """Drop the tables. A missing one is no error: scripts often first drop what they are about to create."""
    # With IF EXISTS, a namesake in another schema is not meant.
    exact = bool(tokens.take("IF EXISTS")) and (
        catalog.dialect.name != "mysql" or catalog.search_path != (NO_NAME,)
    )
    cascades = tokens.ends_with("CASCADE")
    for item in tokens.items():
        item.take("#")
        name = item.qualified()
        if (table := catalog.find(name, exact)) and table.kind != "view":
            drop_table(table, name.at, catalog, cascades)


def drop_table(table: Table, at: Location, catalog: Catalog, cascades: bool) -> None:
    for each in [table, *catalog.descendants(table)] if cascades else ():
        drop_owned_sequences(each, each.columns, at, catalog)
    catalog.drop(table, cascades)


def drop_temporary_tables(tokens: Tokens, catalog: Catalog) -> None:
    tokens.take("IF EXISTS")
    for item in tokens.items():
        if table := catalog.occupant(item.qualified()._replace(schema=TEMPORARY)):
            catalog.drop(table)


def rename_tables(tokens: Tokens, catalog: Catalog) -> None:
    may_be_missing = tokens.take("IF EXISTS")
    for item in tokens.items():
        name = item.qualified()
        table = catalog.find(name) if may_be_missing else table_named(name, item, catalog)
        item.expect("TO")
        if table:
            rename_table(table, item.qualified(), catalog)


def rename_table(table: Table, name: Name, catalog: Catalog) -> None:
    """Rename a table. Without a schema, the new name stays in the old one's."""
    name = name._replace(schema=catalog.schema(name.schema) if name.schema else table.name.schema)
    if table.kind == "external":  # which is reported under the name that was not found
        with contextlib.suppress(MismatchError):
            catalog.add(Table(name, "unreadable"))
        return
    old = table.name.name
    catalog.rename(table, name)
    if catalog.dialect.name == "mysql":
        _rename_generated_constraints(table, old, catalog)


def _rename_generated_constraints(table: Table, old: Identifier, catalog: Catalog) -> None:
    for constraint in table.constraints:
        prefix = f"{old.key}_IBFK_" if isinstance(constraint, ForeignKey) else f"{old.key}_CHK_"
        if not isinstance(constraint, Key) and constraint.name.key.startswith(prefix):
            text = table.name.name.text + constraint.name.text[len(old.text) :]
            catalog.change_constraint(table, constraint, name=identifier(text, catalog.dialect))
