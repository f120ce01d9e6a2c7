"""CREATE TABLE, and SELECT ... INTO."""

from tplgen.diagnostics import TplgenError, warning
from tplgen.readers.sql.catalog.catalog import TEMPORARY, Catalog
from tplgen.readers.sql.catalog.objects import (
    Column,
    Key,
    MismatchError,
    Query,
    Table,
)
from tplgen.readers.sql.statements.add_constraints import add_constraints
from tplgen.readers.sql.statements.columns import (
    ColumnDefinition,
    add_column,
    bind_computed,
    read_column_definition,
)
from tplgen.readers.sql.statements.constraints import (
    ConstraintDefinition,
    read_constraints,
    starts_constraint,
)
from tplgen.readers.sql.statements.copies import add_or_merge, copy_like, inherit
from tplgen.readers.sql.statements.views import read_query, result_of
from tplgen.readers.sql.syntax.names import identifier
from tplgen.readers.sql.syntax.tokens import Tokens

_TABLE_KINDS = ("GLOBAL", "LOCAL", "TEMP", "TEMPORARY", "UNLOGGED", "FOREIGN", "VIRTUAL")


def create_table(tokens: Tokens, catalog: Catalog) -> None:
    replaces = tokens.take("OR REPLACE")
    kinds = set(iter(lambda: tokens.take(*_TABLE_KINDS), ""))
    tokens.expect("TABLE")
    may_exist = tokens.take("IF NOT EXISTS")
    table = _new_table(tokens, catalog, is_temporary=bool(kinds & {"TEMP", "TEMPORARY"}))
    name = table.name.name
    if old := catalog.occupant(table.name):
        # Unless the job reads views, a CASCADE may have dropped one unseen.
        if may_exist and (old.kind == "table" or (old.kind == "view" and catalog.views)):
            return
        if replaces or may_exist:
            catalog.drop(old)
    catalog.add(table)

    if name.text.lower().startswith("sqlite_"):
        catalog.change(table, kind="unreadable")
    elif tokens.take("PARTITION OF"):
        parent = catalog.find(tokens.qualified())
        catalog.change(table, kind="partition", parents=(parent.id,) if parent else ())
    elif "VIRTUAL" in kinds:
        hint = "its columns are up to its module; describe it in YAML if you need it"
        _leave_out(table, catalog, f"the virtual table {name} is left out", hint)
    elif tokens.sees("OF"):
        _leave_out(table, catalog, f"the typed table {name} is left out", "list its columns")
    else:
        _read_table(tokens, table, catalog)


def _new_table(tokens: Tokens, catalog: Catalog, is_temporary: bool) -> Table:
    tokens.take("#")
    name = catalog.qualify(tokens.qualified())
    if is_temporary or name.schema == TEMPORARY or name.name.text.startswith("#"):
        return Table(name._replace(schema=TEMPORARY), "temporary")
    if hiding := catalog.occupant(name._replace(schema=TEMPORARY)):  # it may have ended with its transaction
        catalog.drop(hiding)
    return Table(name, is_uncertain=tokens.statement.conditional)


def _leave_out(table: Table, catalog: Catalog, message: str, hint: str) -> None:
    catalog.change(table, kind="unreadable", diagnostic=warning(message, table.name.at, hint))


def _read_table(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    try:
        if tokens.has("AS", "SELECT") and not tokens.ends_with("NODE", "EDGE"):
            _read_query(tokens, table, catalog)
        else:
            _read_body(tokens, table, catalog)
    except TplgenError as failure:
        was_temporary = table.kind == "temporary"
        if not isinstance(failure, MismatchError):
            catalog.change(table, kind="unreadable")  # so that what alters it gives no further errors
        if not was_temporary:
            raise


def _read_query(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    """Read CREATE TABLE ... AS. The brackets before it hold names, or in MySQL further columns and keys."""
    head = tokens.until(["AS", "SELECT"])
    tokens.take("AS")
    if catalog.dialect.name == "mysql" and head.sees("("):
        _read_body(head, table, catalog, read_query(tokens, (), catalog))
    else:
        names = [item.name() for item in head.brackets().items()] if head.sees("(") else []
        _fill_from_query(table, read_query(tokens, names, catalog), catalog)


def select_into(tokens: Tokens, catalog: Catalog) -> None:
    """Apply SELECT ... INTO, which creates a table in PostgreSQL and SQL Server."""
    selected = tokens.until(["INTO"]).text
    tokens.expect("INTO")
    is_temporary = tokens.take("TEMP", "TEMPORARY", "UNLOGGED").startswith("TEMP")
    tokens.take("TABLE")
    table = catalog.add(_new_table(tokens, catalog, is_temporary))
    _fill_from_query(table, Query(f"{selected} {tokens.text}", (), catalog.search_path), catalog)


def _fill_from_query(table: Table, query: Query, catalog: Catalog) -> None:
    if table.kind == "temporary":  # its columns are worked out only if another query needs them
        catalog.change(table, query=query)
        return
    for column in _selected_columns(table, query, catalog):
        add_column(ColumnDefinition(column), table, catalog)


def _selected_columns(table: Table, query: Query, catalog: Catalog) -> list[Column]:
    """Return a query's columns for a new table. Warnings wait, as most such tables are dropped again."""
    result = result_of(query, table, catalog)
    catalog.change(
        table,
        kind="unreadable" if result.diagnostic and not result.columns else table.kind,
        diagnostic=result.diagnostic,
    )
    keeps_not_null = catalog.dialect.name in ("mysql", "sqlserver")
    return [
        Column(it.name, it.at, it.type, not keeps_not_null or catalog.is_nullable(it), default=it.default)
        for it in result.columns
    ]


def _read_body(tokens: Tokens, table: Table, catalog: Catalog, query: Query | None = None) -> None:
    items = [tokens.until(())] if tokens.sees("LIKE") else tokens.brackets().items()
    if catalog.dialect.name == "sqlserver" and items and not items[-1]:
        items.pop()  # it allows a last comma
    if tokens.take("INHERITS"):
        for item in tokens.brackets().items():
            inherit(item.qualified(), table, catalog)

    columns, constraints, copied = [], [], []
    for item in items:
        if starts_constraint(item):
            constraints += read_constraints(item, catalog)
        elif item.take("LIKE"):
            copied += copy_like(item, table, catalog)
        else:
            columns.append(read_column_definition(item, catalog))
            add_or_merge(columns[-1], table, catalog)
    for column in _selected_columns(table, query, catalog) if query else ():
        if listed := table.find(column.name):
            catalog.move_column(table, listed, table.columns[-1])
        else:
            catalog.add_column(table, column)
    for definition in columns:
        bind_computed(definition, table, catalog)
    inline = [constraint for definition in columns for constraint in definition.constraints]
    has_rowid = not tokens.has("ROWID")
    tokens.until(["COMMENT"])
    if tokens.take("COMMENT =", "COMMENT"):
        catalog.change(table, description=tokens.string())
    if catalog.dialect.name == "sqlite" and has_rowid:
        _number_by_rowid(inline + constraints, table, catalog)
    add_constraints(inline + constraints, table, catalog, is_new_table=True)
    add_constraints(copied, table, catalog)


def _number_by_rowid(definitions: list[ConstraintDefinition], table: Table, catalog: Catalog) -> None:
    """SQLite numbers a primary key of one INTEGER, except for `INTEGER PRIMARY KEY DESC`."""
    for definition in definitions:
        key = definition.constraint
        if isinstance(key, Key) and key.primary and len(definition.items) == 1 and not key.descending:
            column = table.find(identifier(definition.items[0].peek().text, catalog.dialect))
            if column and column.type.sql == "INTEGER":
                catalog.change_column(table, column, auto_increment=True)
