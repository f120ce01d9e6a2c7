"""Statements that create, rename and drop tables and indexes."""

from dataclasses import replace

from tplgen.diagnostics import Diagnostic, TplgenError, warning
from tplgen.readers.sql.catalog.catalog import Catalog, Constraint, ForeignKey, Key, Table, same
from tplgen.readers.sql.statements.columns import add_column
from tplgen.readers.sql.statements.constraints import (
    add_constraint,
    read_constraints,
    read_index_columns,
    starts_constraint,
)
from tplgen.readers.sql.syntax.tokens import Name, Tokens

_TABLE_KINDS = ("GLOBAL", "LOCAL", "TEMP", "TEMPORARY", "UNLOGGED", "FOREIGN", "VIRTUAL")
_COPYABLE = {"COMMENTS", "DEFAULTS", "IDENTITY", "INDEXES"}
_QUERY_STARTS = ("AS", "SELECT", "OF")


def create_table(tokens: Tokens, catalog: Catalog) -> None:
    replaces = tokens.take("OR REPLACE")
    kinds = set(iter(lambda: tokens.take(*_TABLE_KINDS), ""))
    tokens.expect("TABLE")
    may_exist = tokens.take("IF NOT EXISTS")
    tokens.take("#")
    table = Table(tokens.qualified())
    name = table.name.name
    is_temporary = bool(kinds & {"TEMP", "TEMPORARY"}) or name.startswith("#")
    if (old := catalog.exactly(table.name)) and not old.hidden:
        if may_exist or is_temporary:
            return
        if replaces:
            catalog.drop(old)
    catalog.add(table)

    if is_temporary or tokens.sees("PARTITION OF") or name.lower().startswith("sqlite_"):
        table.hidden = True
    elif "VIRTUAL" in kinds:
        hint = "its columns are up to its module; describe it in YAML if you need it"
        _hide(table, warning(f"the virtual table {name} is left out", table.name.at, hint))
    elif any(token.keyword in _QUERY_STARTS for token in tokens) and not tokens.ends_with("NODE", "EDGE"):
        _read_query(tokens, table, catalog)
    else:
        try:
            _read_body(tokens, table, catalog)
        except TplgenError:
            table.hidden = True  # so that what alters it gives no further errors
            raise


def _hide(table: Table, diagnostic: Diagnostic) -> None:
    table.hidden, table.diagnostic = True, diagnostic


def _read_query(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    """Take the columns from a query. Errors wait for the end, as most such tables are dropped again."""
    from tplgen.readers.sql.queries import columns_of_query

    name, at = table.name.name, table.name.at
    if not tokens.sees("(", "OF"):
        tokens.until(_QUERY_STARTS)
        tokens.take("AS")
        table.columns = columns_of_query(tokens, catalog)
    if not table.columns:
        hint = "list them with their types, or drop the table in a later file"
        _hide(table, Diagnostic(f"cannot work out the columns of table {name}", at, hint))
    elif untyped := [column.name for column in table.columns if not column.type.sql]:
        message = f"cannot work out the type of {', '.join(untyped)} in table {name}"
        table.diagnostic = warning(message, at, "add a CAST to the query")


def _read_body(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    items = [tokens.until(())] if tokens.sees("LIKE") else tokens.brackets().items()
    if catalog.dialect.name == "sqlserver" and items and not items[-1]:
        items.pop()  # it allows a last comma
    if tokens.take("INHERITS"):
        for parent in [catalog.table(item.qualified()) for item in tokens.brackets().items()]:
            _copy(parent, table, catalog, included={"DEFAULTS"})
            parent.children.append(table)
    inherited = list(table.columns)

    constraints = []  # they may name columns that come after them
    for item in items:
        if starts_constraint(item, catalog):
            constraints.append(item)
        elif item.take("LIKE"):
            original = catalog.table(item.qualified())
            _copy(original, table, catalog, _included(item, catalog))
        else:
            if (restated := table.find(item.peek().text)) and restated in inherited:
                table.remove(restated)
            add_column(item, table, catalog)
    for item in constraints:
        read_constraints(item, table, catalog)
    tokens.until(["COMMENT"])
    if tokens.take("COMMENT =", "COMMENT"):
        table.description = tokens.string()


def _included(options: Tokens, catalog: Catalog) -> set[str]:
    """Return what LIKE copies besides the columns."""
    included = set(_COPYABLE if catalog.dialect.name == "mysql" else ())
    while verb := options.take("INCLUDING", "EXCLUDING"):
        named = _COPYABLE if options.take("ALL") else {options.name().upper()}
        included = included | named if verb == "INCLUDING" else included - named
    return included


def _copy(original: Table, table: Table, catalog: Catalog, included: set[str]) -> None:
    copies = {column: replace(column) for column in original.columns if not table.find(column.name)}
    for column in copies.values():
        column.default = column.default if "DEFAULTS" in included else ""
        column.numbered &= bool(included & {"DEFAULTS", "IDENTITY"})
        column.description = column.description if "COMMENTS" in included else ""
    for key in original.keys if "INDEXES" in included else ():
        if all(column in copies for column in key.columns):
            name = key.name if catalog.dialect.name == "mysql" else ""
            descending = {copies[column] for column in key.descending}
            copy = replace(key, name=name, columns=[copies[it] for it in key.columns], descending=descending)
            add_constraint(copy, table, catalog)
    table.columns += copies.values()


def create_view(tokens: Tokens, catalog: Catalog) -> None:
    """Record the view's name, so that comments and indexes on it are not errors."""
    tokens.until(["VIEW"])
    tokens.take("VIEW IF NOT EXISTS", "VIEW")
    name = tokens.qualified("a view's name")
    if catalog.exactly(name) is None:
        catalog.add(Table(name, hidden=True))


def drop_tables(tokens: Tokens, catalog: Catalog) -> None:
    """Drop the tables. A missing one is no error: scripts often first drop what they are about to create."""
    # With IF EXISTS, a namesake in another schema is not meant.
    find = catalog.exactly if tokens.take("IF EXISTS") and catalog.knows_current_schema else catalog.find
    cascades = tokens.ends_with("CASCADE")
    for item in tokens.items():
        item.take("#")
        if table := find(item.qualified()):
            _drop(table, catalog, cascades)


def drop_schemas(tokens: Tokens, catalog: Catalog) -> None:
    tokens.take("IF EXISTS")
    for item in tokens.items():
        dropped = catalog.qualify(Name(item.name(), "", item.at)).schema
        for table in [table for table in catalog.tables if same(table.name.schema, dropped)]:
            _drop(table, catalog, cascades=True)


def _drop(table: Table, catalog: Catalog, cascades: bool) -> None:
    for holder, key in catalog.references_to(table) if cascades else ():
        holder.constraints.remove(key)
    catalog.drop(table)


def rename_tables(tokens: Tokens, catalog: Catalog) -> None:
    for item in tokens.items():
        table = catalog.table(item.qualified())
        item.expect("TO")
        rename_table(table, item.qualified(), catalog)


def rename_table(table: Table, name: Name, catalog: Catalog) -> None:
    catalog.rename(table, name._replace(schema=name.schema or table.name.schema))


def create_index(tokens: Tokens, catalog: Catalog) -> None:
    unique = any(token.keyword == "UNIQUE" for token in tokens.until(["INDEX"]))
    tokens.take("INDEX CONCURRENTLY", "INDEX")
    may_exist = tokens.take("IF NOT EXISTS")
    at = tokens.at
    name = "" if tokens.sees("ON") else tokens.qualified("the index's name").name
    tokens.until(["ON"])
    tokens.expect("ON ONLY", "ON")
    table = catalog.table(tokens.qualified())
    if table.hidden or (may_exist and any(same(name, it.name) for it in table.constraints)):
        return
    tokens.until(["("])
    read_index_columns(tokens, Key(name, at, [], unique=unique, is_index=True), table, catalog)


def drop_indexes(tokens: Tokens, catalog: Catalog) -> None:
    tokens.take("CONCURRENTLY")
    tokens.take("IF EXISTS")
    for item in tokens.items():
        for table, index in _indexes(item, catalog):
            catalog.drop_constraint(table, index, item.ends_with("CASCADE"))


def is_index_or_sequence(tokens: Tokens, catalog: Catalog) -> bool:
    """True if an index or a sequence is named next. PostgreSQL lets ALTER TABLE rename those too."""
    name = tokens.copy().qualified()
    return not catalog.find(name) and (
        name.name.lower().endswith("_seq") or bool(_indexes(tokens.copy(), catalog))
    )


def alter_index(tokens: Tokens, catalog: Catalog) -> None:
    tokens.take("IF EXISTS")
    indexes = _indexes(tokens, catalog)
    if tokens.take("RENAME TO"):
        name = tokens.name()
        for _, index in indexes:
            index.name = name


def _indexes(tokens: Tokens, catalog: Catalog) -> list[tuple[Table, Constraint]]:
    """Return the index named as `index`, `schema.index`, `table.index` or `index ON table`, if known."""
    name = tokens.qualified("an index's name")
    if tokens.take("ON"):
        tables = [catalog.find(tokens.qualified())]
    elif name.schema and catalog.dialect.name == "sqlserver":
        tables = [catalog.find(Name("", name.schema, name.at))]
    else:
        home = catalog.qualify(name).schema
        tables = [table for table in catalog.tables if not name.schema or same(table.name.schema, home)]
    named = [(table, it) for table in tables if table for it in table.constraints if same(it.name, name.name)]
    return [(table, it) for table, it in named if not isinstance(it, ForeignKey)][:1]
