"""Statements that create, rename and drop tables."""

import contextlib
from dataclasses import replace

from tplgen.diagnostics import Location, TplgenError, warning
from tplgen.readers.sql.catalog.catalog import TEMPORARY, Catalog
from tplgen.readers.sql.catalog.objects import (
    Check,
    Column,
    Default,
    ForeignKey,
    Key,
    MismatchError,
    Query,
    Table,
)
from tplgen.readers.sql.statements.add_constraints import add_constraints, copy_constraint
from tplgen.readers.sql.statements.column_types import without_serial
from tplgen.readers.sql.statements.columns import (
    ColumnDefinition,
    add_column,
    bind_computed,
    complete_column,
    read_column_definition,
)
from tplgen.readers.sql.statements.constraints import (
    ConstraintDefinition,
    read_constraints,
    starts_constraint,
)
from tplgen.readers.sql.statements.references import find_source, table_named
from tplgen.readers.sql.statements.sequences import drop_owned_sequences
from tplgen.readers.sql.statements.views import columns_of, read_query, result_of
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier, Name, identifier
from tplgen.readers.sql.syntax.tokens import Tokens

_TABLE_KINDS = ("GLOBAL", "LOCAL", "TEMP", "TEMPORARY", "UNLOGGED", "FOREIGN", "VIRTUAL")
_COPYABLE = frozenset(("COMMENTS", "CONSTRAINTS", "DEFAULTS", "GENERATED", "IDENTITY", "INDEXES"))
_INHERITED = frozenset(("DEFAULTS", "GENERATED"))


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
            _inherit(item.qualified(), table, catalog)

    columns, constraints, copied = [], [], []
    for item in items:
        if starts_constraint(item):
            constraints += read_constraints(item, catalog)
        elif item.take("LIKE"):
            copied += _like(item, table, catalog)
        else:
            columns.append(read_column_definition(item, catalog))
            _add_or_merge(columns[-1], table, catalog)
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


def _add_or_merge(definition: ColumnDefinition, table: Table, catalog: Catalog) -> None:
    """Add a column. One that restates an inherited column is merged into it."""
    column = definition.column
    inherited = table.find(column.name, exact=True) if table.parents else None
    if inherited and not inherited.is_local:
        complete_column(column, table, catalog)
        default = inherited.default if column.default == Default() else column.default
        nullable = column.nullable and inherited.nullable
        catalog.change_column(
            table,
            inherited,
            at=column.at,
            type=column.type,
            default=default,
            nullable=nullable,
            identity=column.identity,
            is_local=True,
        )
    else:
        add_column(definition, table, catalog)


def _inherit(name: Name, table: Table, catalog: Catalog) -> None:
    if parent := _original(name, table, catalog):
        catalog.change(table, parents=(*table.parents, parent.id))
        inherit_columns(parent.columns, table, catalog, name.at)


def inherit_columns(columns: list[Column], table: Table, catalog: Catalog, at: Location) -> None:
    """Give a table its parent's columns. One that it has already only gains their NOT NULL."""
    new = [column for column in columns if not table.find(column.name, exact=True)]
    for column in columns:
        if column not in new and not column.nullable:
            catalog.change_column(table, table.column(column.name, at), nullable=False)
    for copy in _copy_columns(new, table, catalog, _INHERITED, at):
        catalog.change_column(table, copy, is_local=False)


def _original(name: Name, table: Table, catalog: Catalog) -> Table | None:
    """Return the table that another takes columns from. If its columns are not known, that is reported."""
    original = find_source(name, table, catalog)
    if original and (original.kind == "table" or columns_of(original, catalog)):
        return original
    message = f"table {table.name.name} lacks the columns of {name}, which are not known"
    hint = "add the file that creates it to the job's models"
    catalog.change(table, is_uncertain=True, diagnostic=warning(message, name.at, hint))
    return None


def _like(tokens: Tokens, table: Table, catalog: Catalog) -> list[ConstraintDefinition]:
    """Copy another table's columns, and return those of its constraints that are to be copied too."""
    name, is_mysql = tokens.qualified(), catalog.dialect.name == "mysql"
    included = _COPYABLE if is_mysql else frozenset[str]()
    while verb := tokens.take("INCLUDING", "EXCLUDING"):
        named = _COPYABLE if tokens.take("ALL") else {tokens.name().text.upper()}
        included = included | named if verb == "INCLUDING" else included - named
    original = _original(name, table, catalog)
    if original is None:
        return []
    _copy_columns(columns_of(original, catalog), table, catalog, included, name.at)
    return [
        copy_constraint(
            it,
            it.name if (not it.mariadb_name if isinstance(it, Check) else is_mysql) else NO_NAME,
            table,
            name.at,
        )
        for it in original.constraints
        if (isinstance(it, Key) and "INDEXES" in included)
        or (isinstance(it, Check) and "CONSTRAINTS" in included)
    ]


def _copy_columns(
    columns: list[Column], table: Table, catalog: Catalog, included: frozenset[str], at: Location
) -> list[Column]:
    copies = [
        replace(
            column,
            at=at,
            is_local=True,
            is_selected=False,
            sources=(),
            nullable=column.nullable or column.is_selected,
        )
        for column in columns
    ]
    for copy in copies:
        copy.type, copy.owned_sequence = without_serial(copy.type), ""
        copy.default = copy.default if "DEFAULTS" in included else Default()
        copy.description = copy.description if "COMMENTS" in included else ""
        if "IDENTITY" not in included:
            copy.identity = copy.identity_options = ""
        catalog.add_column(table, copy)
    for copy in copies:
        if copy.computed:
            catalog.change_column(
                table, copy, computed=copy.computed.over(table) if "GENERATED" in included else None
            )
    return copies


def detach_partition(partition: Table, parent: Table, catalog: Catalog, at: Location) -> None:
    """Make a partition a table, with the columns, keys and foreign keys of its parent."""
    columns = columns_of(parent, catalog)
    catalog.change(partition, kind="table" if columns else "unreadable", parents=(), is_uncertain=True)
    catalog.replace_columns(partition, [])
    _copy_columns(columns, partition, catalog, _INHERITED, at)
    copies = [
        copy_constraint(it, NO_NAME if isinstance(it, Key) else it.name, partition, at)
        for it in parent.constraints
        if isinstance(it, Key | ForeignKey | Check)
    ]
    add_constraints(copies, partition, catalog)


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
