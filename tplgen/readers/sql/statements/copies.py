"""Tables that take columns from another: by INHERITS, by LIKE, or as a detached partition."""

from dataclasses import replace

from tplgen.diagnostics import Location, warning
from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import (
    Check,
    Column,
    Default,
    ForeignKey,
    Key,
    Table,
)
from tplgen.readers.sql.statements.add_constraints import add_constraints, copy_constraint
from tplgen.readers.sql.statements.column_types import without_serial
from tplgen.readers.sql.statements.columns import (
    ColumnDefinition,
    add_column,
    complete_column,
)
from tplgen.readers.sql.statements.constraints import (
    ConstraintDefinition,
)
from tplgen.readers.sql.statements.references import find_source
from tplgen.readers.sql.statements.views import columns_of
from tplgen.readers.sql.syntax.names import NO_NAME, Name
from tplgen.readers.sql.syntax.tokens import Tokens

_COPYABLE = frozenset(("COMMENTS", "CONSTRAINTS", "DEFAULTS", "GENERATED", "IDENTITY", "INDEXES"))
_INHERITED = frozenset(("DEFAULTS", "GENERATED"))


def add_or_merge(definition: ColumnDefinition, table: Table, catalog: Catalog) -> None:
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


def inherit(name: Name, table: Table, catalog: Catalog) -> None:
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


def copy_like(tokens: Tokens, table: Table, catalog: Catalog) -> list[ConstraintDefinition]:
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
    copied = []
    for it in original.constraints:
        if isinstance(it, Key) and "INDEXES" in included:
            copied.append(copy_constraint(it, it.name if is_mysql else NO_NAME, table, name.at))
        elif isinstance(it, Check) and "CONSTRAINTS" in included:
            copied.append(copy_constraint(it, NO_NAME if it.mariadb_name else it.name, table, name.at))
    return copied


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
