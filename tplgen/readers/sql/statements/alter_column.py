"""The actions of ALTER TABLE that add, drop, rename and change columns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from tplgen.diagnostics import Location
from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import Check, Column, Default, Key, Table
from tplgen.readers.sql.statements.add_constraints import set_not_null
from tplgen.readers.sql.statements.column_types import read_type, without_serial
from tplgen.readers.sql.statements.columns import (
    ColumnDefinition,
    add_column,
    bind_computed,
    place_column,
    read_column_definition,
)
from tplgen.readers.sql.statements.constraints import ConstraintDefinition, read_default
from tplgen.readers.sql.statements.copies import inherit_columns
from tplgen.readers.sql.statements.references import bind, read_column
from tplgen.readers.sql.statements.sequences import drop_owned_sequences
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier
from tplgen.readers.sql.syntax.tokens import Tokens

# What MySQL's MODIFY sets, whether it is written or not.
_REDEFINED = (
    "at", "type", "default", "auto_increment", "computed", "virtual", "on_update", "collation", "description",
)  # fmt: skip


@dataclass(eq=False)
class Alteration:
    """One ALTER TABLE, and what its actions leave for its later phases."""

    table: Table
    catalog: Catalog
    only: bool  # the tables that inherit from it are not meant
    columns: list[ColumnDefinition] = field(default_factory=list)
    constraints: list[ConstraintDefinition] = field(default_factory=list)
    new_names: dict[Column, tuple[Identifier, Location]] = field(default_factory=dict)
    modified: dict[Tokens, Column] = field(
        default_factory=dict
    )  # the column that each MODIFY or CHANGE names
    added_again: dict[str, Column | None] = field(default_factory=dict)  # by name, the dropped column, if any


def prepare(actions: Sequence[tuple[object, Tokens]], alteration: Alteration) -> None:
    """Look ahead at MySQL's actions, which all name columns as they were before the statement."""
    for action, item in actions:
        ahead = item.copy()
        if action in (modify, modify_and_rename):
            ahead.take("COLUMN")
            ahead.take("IF EXISTS")
            if column := alteration.table.find(ahead.name("a column's name")):
                alteration.modified[item] = column
                if action is modify_and_rename:
                    at = ahead.at
                    alteration.new_names[column] = ahead.name("the column's new name"), at
        elif action is add and item.dialect.name == "mysql" and not item.sees("IF NOT EXISTS"):
            alteration.added_again[ahead.name("a column's name").key] = None


def _in_descendants(column: Column, alteration: Alteration) -> list[tuple[Table, Column]]:
    """Return the column, and its namesakes in the tables that inherit it."""
    table = alteration.table
    descendants = [] if alteration.only else alteration.catalog.descendants(table)
    return [(table, column), *((it, own) for it in descendants if (own := it.find(column.name, exact=True)))]


def change(column: Column, alteration: Alteration, /, **changes: Any) -> None:
    for table, each in _in_descendants(column, alteration):
        alteration.catalog.change_column(table, each, **changes)


def is_inherited(column: Column, table: Table, catalog: Catalog) -> bool:
    parents = [catalog.tables[id] for id in table.parents if id in catalog.tables]
    return any(parent.find(column.name, exact=True) for parent in parents)


def add(tokens: Tokens, alteration: Alteration) -> None:
    table, catalog = alteration.table, alteration.catalog
    may_exist = tokens.take("IF NOT EXISTS")
    definition = read_column_definition(tokens, catalog)
    column = definition.column
    if may_exist and catalog.dialect.name == "mysql":  # MariaDB applies the condition to each key on its own
        for constraint in definition.constraints:
            constraint.may_exist = True
    if may_exist and table.find(column.name, exact=True):
        alteration.constraints += [
            it for it in definition.constraints if it.may_exist and isinstance(it.constraint, Key)
        ]
        return
    if dropped := alteration.added_again.pop(column.name.key, None):  # MySQL keeps its place in the indexes
        catalog.move_column(table, dropped, table.columns[-1])
        catalog.rename_columns(table, {dropped: column.name}, column.at)
        _redefine(dropped, definition, alteration)
        return
    add_column(definition, table, catalog)
    alteration.columns.append(definition)
    alteration.constraints += definition.constraints
    if descendants := catalog.descendants(table):
        bind_computed(definition, table, catalog)
        for child in descendants:
            if not child.find(column.name, exact=True):
                inherit_columns([column], child, catalog, column.at)


def drop(tokens: Tokens, alteration: Alteration) -> None:
    table = alteration.table
    if tokens.take("IF EXISTS") and not table.find(tokens.copy().name("a column's name"), exact=True):
        return
    column = read_column(tokens, table)
    if column.name.key in alteration.added_again:
        alteration.added_again[column.name.key] = column
        return
    catalog, had = alteration.catalog, list(table.columns)
    if tokens.sees("CASCADE"):
        drop_owned_sequences(table, [column], column.at, catalog)
    catalog.drop_column(table, column)
    names = [it.name for it in had if it not in table.columns]  # with the computed columns that used it
    for child in catalog.descendants(table) * 2:  # twice, for a child that comes before one of its parents
        for own in filter(None, (child.find(name, exact=True) for name in names)):
            if alteration.only and table.id in child.parents:
                catalog.change_column(child, own, is_local=True)
            elif not (own.is_local or is_inherited(own, child, catalog)):
                catalog.drop_column(child, own)


def rename(tokens: Tokens, alteration: Alteration) -> None:
    tokens.take("COLUMN")
    if tokens.take("IF EXISTS") and not alteration.table.find(tokens.copy().name()):
        return
    column = read_column(tokens, alteration.table)
    tokens.expect("TO")
    at = tokens.at
    alteration.new_names[column] = tokens.name("the column's new name"), at


def rename_all(alteration: Alteration) -> None:
    renamed: dict[Table, dict[Column, Identifier]] = {}
    for column, (name, _) in alteration.new_names.items():
        for table, each in _in_descendants(column, alteration):
            renamed.setdefault(table, {})[each] = name
    for table, names in renamed.items():
        alteration.catalog.rename_columns(table, names, min(at for _, at in alteration.new_names.values()))
    alteration.new_names.clear()


def modify(tokens: Tokens, alteration: Alteration, renames: bool = False) -> None:
    table, catalog = alteration.table, alteration.catalog
    tokens.take("COLUMN")
    column = alteration.modified.get(tokens)
    may_be_missing = bool(tokens.take("IF EXISTS"))
    is_dropped = column is not None and column not in table.columns
    if may_be_missing and (column is None or is_dropped):
        return
    if column is None or is_dropped:  # the same statement may have added it
        ahead = tokens.copy()
        if renames and is_dropped:  # MariaDB then goes by the new name
            ahead.name()
        column = read_column(ahead, table)
    if renames:
        tokens.name()
    definition = read_column_definition(tokens, catalog)
    for constraint in definition.constraints:
        constraint.may_exist = may_be_missing
    if renames and column.name != definition.column.name:
        catalog.rename_columns(table, {column: definition.column.name}, definition.column.at)
    _redefine(column, definition, alteration)


def modify_and_rename(tokens: Tokens, alteration: Alteration) -> None:
    modify(tokens, alteration, renames=True)


def _redefine(
    column: Column, definition: ColumnDefinition, alteration: Alteration, kept: Sequence[str] = ()
) -> None:
    """Replace a column's definition. Whatever is not said again is forgotten, unless it is `kept`."""
    table, catalog, new = alteration.table, alteration.catalog, definition.column
    is_primary = bool((key := table.primary_key) and column in key.columns)
    changes = {attribute: getattr(new, attribute) for attribute in _REDEFINED if attribute not in kept}
    catalog.change_column(table, column, nullable=new.nullable and not is_primary, **changes)
    if any(isinstance(it.constraint, Check) for it in definition.constraints):
        for check in [
            it for it in table.constraints if isinstance(it, Check) and it.is_inline and it.needs(column)
        ]:
            catalog.drop_constraint(table, check)
    place_column(definition, column, table, catalog)
    alteration.columns.append(definition)
    alteration.constraints += definition.constraints


def alter(tokens: Tokens, alteration: Alteration) -> None:
    tokens.take("COLUMN")
    if tokens.take("IF EXISTS") and not alteration.table.find(tokens.copy().name()):
        return
    whole, at = tokens.copy(), tokens.at
    column = read_column(tokens, alteration.table)
    if phrase := tokens.take(*_CHANGES):
        _CHANGES[phrase](tokens, column, alteration, at)
    elif tokens.sees("SET", "RESET", "DROP", "ADD", "RESTART", "OPTIONS"):
        pass  # statistics, storage and the like
    elif tokens.dialect.name == "sqlite" and tokens.take("TO"):  # libSQL's; it replaces the foreign key too
        definition = read_column_definition(tokens, alteration.catalog)
        for key in [it for it in alteration.table.foreign_keys if it.is_inline and it.columns == [column]]:
            alteration.catalog.drop_constraint(alteration.table, key)
        _redefine(column, definition, alteration, kept=["auto_increment"])
    elif tokens.dialect.name in ("sqlserver", "standard"):
        definition = read_column_definition(whole, alteration.catalog)
        kept = ["auto_increment", "description", *([] if definition.column.default.value else ["default"])]
        _redefine(column, definition, alteration, kept)
    else:
        raise tokens.unexpected("TYPE, SET or DROP")


def _set_type(tokens: Tokens, column: Column, alteration: Alteration, at: Location) -> None:
    column_type = read_type(tokens, alteration.catalog)
    collation = tokens.path("a collation")[-1].text if tokens.take("COLLATE") else ""
    change(column, alteration, type=column_type, collation=collation, at=at)


def _set_default(tokens: Tokens, column: Column, alteration: Alteration, at: Location) -> None:
    change(column, alteration, default=read_default(tokens), type=without_serial(column.type), at=at)


def _drop_default(tokens: Tokens, column: Column, alteration: Alteration, at: Location) -> None:
    change(column, alteration, default=Default(), type=without_serial(column.type), at=at)


def _set_not_null(tokens: Tokens, column: Column, alteration: Alteration, at: Location) -> None:
    for table, each in _in_descendants(column, alteration):
        set_not_null(each, table, alteration.catalog, at)


def _drop_not_null(tokens: Tokens, column: Column, alteration: Alteration, at: Location) -> None:
    change(column, alteration, nullable=True, not_null_name=NO_NAME, at=at)


def _set_identity(tokens: Tokens, column: Column, alteration: Alteration, at: Location) -> None:
    identity = tokens.expect("ALWAYS", "BY DEFAULT")
    options = tokens.brackets().text if tokens.take("AS IDENTITY") and tokens else column.identity_options
    alteration.catalog.change_column(
        alteration.table, column, identity=identity, identity_options=options, at=at
    )


def _drop_identity(tokens: Tokens, column: Column, alteration: Alteration, at: Location) -> None:
    alteration.catalog.change_column(alteration.table, column, identity="", identity_options="", at=at)


def _set_expression(tokens: Tokens, column: Column, alteration: Alteration, at: Location) -> None:
    expression = tokens.brackets()
    for table, each in _in_descendants(column, alteration):
        alteration.catalog.change_column(table, each, computed=bind(expression, table), at=at)


def _drop_expression(tokens: Tokens, column: Column, alteration: Alteration, at: Location) -> None:
    change(column, alteration, computed=None, virtual=False, at=at)


_CHANGES: dict[str, Callable[[Tokens, Column, Alteration, Location], None]] = {
    "TYPE": _set_type,
    "SET DATA TYPE": _set_type,
    "SET DEFAULT": _set_default,
    "DROP DEFAULT": _drop_default,
    "SET NOT NULL": _set_not_null,
    "DROP NOT NULL": _drop_not_null,
    "ADD GENERATED": _set_identity,
    "SET GENERATED": _set_identity,
    "DROP IDENTITY": _drop_identity,
    "SET EXPRESSION AS": _set_expression,
    "DROP EXPRESSION": _drop_expression,
}
