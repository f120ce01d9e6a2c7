"""CREATE, ALTER and DROP INDEX."""

import contextlib

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import (
    Check,
    Constraint,
    ForeignKey,
    Key,
    MismatchError,
    Table,
    find_named,
)
from tplgen.readers.sql.statements.add_constraints import add_constraints
from tplgen.readers.sql.statements.constraints import ConstraintDefinition, read_key_items, read_option
from tplgen.readers.sql.statements.references import table_named
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier, Name
from tplgen.readers.sql.syntax.tokens import Tokens


def create_index(tokens: Tokens, catalog: Catalog) -> None:
    words = tokens.until(["INDEX"])
    tokens.take("INDEX CONCURRENTLY", "INDEX")
    may_exist = bool(tokens.take("IF NOT EXISTS"))
    at = tokens.at
    name = NO_NAME if tokens.sees("ON") else tokens.qualified("the index's name").name
    tokens.until(["ON"])
    tokens.expect("ON ONLY", "ON")
    table = table_named(tokens.qualified(), tokens, catalog)
    if table is None or not (table.kind == "table" or (table.kind == "view" and table.columns)):
        return
    if may_exist and catalog.dialect.name != "mysql" and _find(Name(table.name.schema, name, at), catalog):
        return
    key = Key(name, at, unique=words.has("UNIQUE"), is_index=True)
    key.method = next((method for method in ("FULLTEXT", "SPATIAL") if words.has(method)), "")
    if tokens.take("USING") and (method := tokens.name().text.lower()) != "btree":
        key.method = method
    tokens.until(["("])
    definition = ConstraintDefinition(
        key, read_key_items(tokens), may_exist=may_exist and catalog.dialect.name == "mysql"
    )
    replaces = words.has("REPLACE") or "DROP_EXISTING=ON" in "".join(tokens.text.upper().split())
    while tokens:
        if not read_option(tokens, definition):
            tokens.next()
    if replaces and (old := find_named(table.keys, name)):
        if not old.is_index:  # SQL Server rebuilds a constraint's index so
            return
        catalog.drop_constraint(table, old)
    with contextlib.suppress(*([MismatchError] if table.kind == "view" else [])):
        add_constraints([definition], table, catalog)


def drop_indexes(tokens: Tokens, catalog: Catalog) -> None:
    tokens.take("CONCURRENTLY")
    exact = bool(tokens.take("IF EXISTS"))
    cascades = tokens.ends_with("CASCADE")
    for item in tokens.items():
        if found := read_index(item, catalog, exact):
            catalog.drop_constraint(*found, cascades)


def alter_index(tokens: Tokens, catalog: Catalog) -> None:
    found = read_index(tokens, catalog, exact=bool(tokens.take("IF EXISTS")))
    if tokens.take("RENAME TO") and found:
        catalog.change_constraint(*found, at=tokens.at, name=tokens.name())


def read_index(tokens: Tokens, catalog: Catalog, exact: bool = False) -> tuple[Table, Constraint] | None:
    """Return the index named as `index`, `schema.index`, `table.index` or `index ON table`, if known."""
    name = tokens.qualified("an index's name")
    if tokens.take("ON"):
        table = catalog.find(tokens.qualified())
    elif name.schema and catalog.dialect.name == "sqlserver":
        table = catalog.find(Name(NO_NAME, name.schema, name.at))
    else:
        schemas = [catalog.schema(name.schema)] if name.schema else catalog.search_path
        found = next(filter(None, (_find(name._replace(schema=it), catalog) for it in schemas)), None)
        return found or (None if exact and catalog.is_search_path_known else _guess(name, catalog))
    index = table and index_of(table, name.name, catalog)
    return (table, index) if table and index else None


def index_of(table: Table, name: Identifier, catalog: Catalog, exact: bool = False) -> Constraint | None:
    if name.key == "PRIMARY" and table.primary_key:  # MySQL's name for it, whatever it was given
        return table.primary_key
    if catalog.dialect.name == "sqlite":  # whose constraints have no index that could be named
        return find_named((it for it in table.keys if it.is_index), name)
    if catalog.dialect.name == "mysql":
        return find_named((it for it in table.keys if not it.primary), name)
    return find_named((it for it in table.constraints if not isinstance(it, ForeignKey | Check)), name, exact)


def _find(name: Name, catalog: Catalog) -> tuple[Table, Constraint] | None:
    for table in catalog.tables_with_constraint(name.name):
        if table.name.schema.key == name.schema.key and (
            index := index_of(table, name.name, catalog, exact=True)
        ):
            return table, index
    return None


def _guess(name: Name, catalog: Catalog) -> tuple[Table, Constraint] | None:
    """Return an index of this name in any letter case, and in any schema if the name has none."""
    for table in catalog.tables_with_constraint(name.name):
        is_in_schema = not name.schema or table.name.schema.key == catalog.schema(name.schema).key
        if is_in_schema and (index := index_of(table, name.name, catalog)):
            return table, index
    return None
