"""ALTER TABLE."""

import contextlib
from collections.abc import Callable

from tplgen.readers.sql.catalog.catalog import (
    Catalog,
    Check,
    Column,
    Constraint,
    ExpressionIndex,
    ForeignKey,
    Key,
    MismatchError,
    Table,
    same,
)
from tplgen.readers.sql.statements.column_types import read_type
from tplgen.readers.sql.statements.columns import add_column, define_column, set_default
from tplgen.readers.sql.statements.constraints import read_column_name, read_constraints, starts_constraint
from tplgen.readers.sql.statements.tables import alter_index, is_index_or_sequence, rename_table
from tplgen.readers.sql.syntax.expressions import default_of
from tplgen.readers.sql.syntax.tokens import Tokens

Action = Callable[[Tokens, Table, Catalog], None]

# These say nothing to the model. pg_dump also applies some of them to sequences.
_SETTINGS = (
    "OWNER", "ENABLE", "DISABLE", "FORCE", "NO", "CLUSTER", "REPLICA", "SET", "RESET", "VALIDATE", "INHERIT",
    "DETACH", "OPTIONS", "ALTER CONSTRAINT", "ALTER INDEX", "ALTER CHECK", "CHECK CONSTRAINT", "NOCHECK",
    "REBUILD", "SWITCH", "ENGINE", "AUTO_INCREMENT", "CONVERT", "DEFAULT", "CHARACTER", "CHARSET", "COLLATE",
    "ROW_FORMAT", "KEY_BLOCK_SIZE", "ALGORITHM", "LOCK", "ORDER BY", "TABLESPACE", "PARTITION",
    "ADD PARTITION", "DROP PARTITION", "TRUNCATE", "REORGANIZE", "REMOVE", "DROP PERIOD FOR",
)  # fmt: skip
_DROPPED_KINDS: dict[str, tuple[type[Constraint], ...]] = {
    "CONSTRAINT": (Constraint,),
    "FOREIGN KEY": (ForeignKey,),
    "CHECK": (Check,),
    "INDEX": (Key, ExpressionIndex),
    "KEY": (Key, ExpressionIndex),
}


def alter_table(tokens: Tokens, catalog: Catalog) -> None:
    may_be_missing = tokens.take("IF EXISTS")
    only = tokens.take("ONLY")
    if is_index_or_sequence(tokens, catalog):
        alter_index(tokens, catalog)
        return
    name = tokens.qualified()
    tokens.take("*")
    tokens.take("WITH CHECK", "WITH NOCHECK")
    if not tokens:
        raise tokens.unexpected("what to alter")
    verb = ""
    for item in tokens.items():
        if item.sees(*_SETTINGS) and not item.sees("SET SCHEMA"):
            verb = "SET" if catalog.dialect.name == "sqlserver" else ""
            continue
        verb = item.take(*_ACTIONS) or _carried_verb(verb, item, catalog)
        # A script may start by dropping the foreign keys of tables that it is about to create.
        is_cleanup = verb == "DROP" and item.sees(*_DROPPED_KINDS)
        if verb == "SET" or ((may_be_missing or is_cleanup) and catalog.find(name) is None):
            continue
        table = catalog.table(name)
        if table.hidden and not (verb == "RENAME" and _renames_table(item)):
            continue
        for child in _descendants(table) if not only and _is_inherited(verb, item, catalog) else ():
            with contextlib.suppress(MismatchError):
                _ACTIONS[verb](item.copy(), child, catalog)
        _ACTIONS[verb](item, table, catalog)
        name = table.name._replace(at=name.at)


def _carried_verb(verb: str, item: Tokens, catalog: Catalog) -> str:
    """Return the verb of an action that has none. In SQL Server, one ADD or DROP serves a whole list."""
    if verb and item and catalog.dialect.name == "sqlserver":
        return {"COLUMN": "DROP COLUMN", "CONSTRAINT": verb.split()[0]}.get(item.peek().keyword, verb)
    raise item.unexpected("ADD, ALTER, DROP, RENAME or the like")


def _descendants(table: Table) -> list[Table]:
    found = list(table.children)
    for child in found:
        found += [it for it in child.children if it not in found]
    return found


def _is_inherited(verb: str, item: Tokens, catalog: Catalog) -> bool:
    """True if the action also applies to tables that inherit from this one, as changes to columns do."""
    if verb == "RENAME":
        return not _renames_table(item)
    return verb.startswith(("ADD", "DROP", "ALTER")) and not starts_constraint(item, catalog)


def _renames_table(item: Tokens) -> bool:
    return bool(item.sees("TO", "AS")) or not any(token.keyword == "TO" for token in item)


def _add(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    if starts_constraint(tokens, catalog):
        read_constraints(tokens, table, catalog)
    else:
        _add_column(tokens, table, catalog)


def _add_column(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    if tokens.sees("("):
        for item in tokens.brackets().items():
            _add(item, table, catalog)
    elif not (tokens.take("IF NOT EXISTS") and table.find(tokens.peek().text)):
        add_column(tokens, table, catalog)


def _drop(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    kinds = [
        sort for sort in _DROPPED_KINDS if catalog.dialect.name == "mysql" or sort not in ("KEY", "INDEX")
    ]
    if tokens.take("PRIMARY KEY"):
        table.constraints = [it for it in table.constraints if it is not table.primary_key]
    elif sort := tokens.take(*kinds):
        _drop_constraint(tokens, table, catalog, _DROPPED_KINDS[sort])
    elif catalog.dialect.name == "sqlserver":
        _drop_constraint(tokens, table, catalog)
    else:
        _drop_column(tokens, table, catalog)


def _drop_constraint(
    tokens: Tokens, table: Table, catalog: Catalog, kinds: tuple[type[Constraint], ...] = (Constraint,)
) -> None:
    may_be_missing = tokens.take("IF EXISTS") or tokens.statement.conditional or not catalog.whole
    at, name = tokens.at, tokens.name("the constraint's name")
    named = [it for it in table.constraints if same(it.name, name)]
    defaulted = [column for column in table.columns if same(column.default_name, name)]
    for constraint in [it for it in named if isinstance(it, kinds)]:
        catalog.drop_constraint(table, constraint, tokens.ends_with("CASCADE"))
    for column in defaulted:
        column.default = column.default_name = ""
    # MySQL makes an index of its own for a foreign key, so an unknown index is no surprise.
    if not (named or defaulted or may_be_missing or Key in kinds):
        hint = "nothing is dropped; if the database made this name up, give it where the constraint is added"
        catalog.warn(f"table {table.name.name} has no constraint {name}", at, hint)


def _drop_column(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    tokens.take("COLUMN")
    if tokens.take("IF EXISTS") and not table.find(tokens.peek().text):
        return
    column = read_column_name(tokens, table)
    for holder, key in catalog.references_to(table):
        if any(same(name, column.name) for name in key.target_columns):
            holder.constraints.remove(key)
    if catalog.dialect.name == "mysql":  # which keeps the rest of an index
        for index in [it for it in table.keys if len(set(it.columns)) > 1]:
            index.columns = [it for it in index.columns if it is not column]
    table.remove(column)


def _alter_column(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    tokens.take("COLUMN")
    column = read_column_name(tokens, table)
    if change := tokens.take(*_COLUMN_CHANGES):
        _COLUMN_CHANGES[change](tokens, column, catalog)
    elif tokens.sees("SET", "RESET", "DROP", "ADD", "RESTART", "OPTIONS"):
        pass  # statistics, storage and the like
    elif catalog.dialect.name in ("sqlserver", "standard"):
        define_column(tokens, column, table, catalog)
    else:
        raise tokens.unexpected("TYPE, SET or DROP")


def _retype(tokens: Tokens, column: Column, catalog: Catalog) -> None:
    column.type = read_type(tokens, catalog).type


def _set_default(tokens: Tokens, column: Column, catalog: Catalog) -> None:
    set_default(column, default_of(tokens))


def _setting(attribute: str, value: object) -> Callable[[Tokens, Column, Catalog], None]:
    return lambda tokens, column, catalog: setattr(column, attribute, value)


def _modify(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    tokens.take("COLUMN")
    _redefine(tokens, read_column_name(tokens, table), table, catalog)


def _change(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    tokens.take("COLUMN")
    column, at = read_column_name(tokens, table), tokens.at
    catalog.rename_column(table, column, tokens.name("the column's new name"), at)
    _redefine(tokens, column, table, catalog)


def _redefine(tokens: Tokens, column: Column, table: Table, catalog: Catalog) -> None:
    """Replace the column's definition. MySQL forgets whatever is not said again."""
    column.default, column.description, column.numbered = "", "", False
    define_column(tokens, column, table, catalog)


def _rename(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    if _renames_table(tokens):
        tokens.take("TO", "AS")
        rename_table(table, tokens.qualified(), catalog)
    elif tokens.peek(1).keyword != "TO" and tokens.take("CONSTRAINT", "INDEX", "KEY"):
        old = tokens.name()
        tokens.expect("TO")
        rename_constraint(table, old, tokens.name())
    else:
        tokens.take("COLUMN")
        column = read_column_name(tokens, table)
        tokens.expect("TO")
        at = tokens.at
        catalog.rename_column(table, column, tokens.name("the column's new name"), at)


def rename_constraint(table: Table, old: str, new: str) -> None:
    for constraint in table.constraints:
        if same(constraint.name, old):
            constraint.name = new
    for column in table.columns:
        if same(column.default_name, old):
            column.default_name = new


def _move(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    catalog.rename(table, table.name._replace(at=tokens.at, schema=tokens.name("a schema's name")))


def _comment(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    tokens.take("=")
    table.description = tokens.string()


def _attach(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    catalog.table(tokens.qualified()).hidden = True


_COLUMN_CHANGES: dict[str, Callable[[Tokens, Column, Catalog], None]] = {
    "TYPE": _retype,
    "SET DATA TYPE": _retype,
    "SET DEFAULT": _set_default,
    "DROP DEFAULT": _setting("default", ""),
    "SET NOT NULL": _setting("nullable", False),
    "DROP NOT NULL": _setting("nullable", True),
    "ADD GENERATED": _setting("numbered", True),
    "DROP IDENTITY": _setting("numbered", False),
}
_ACTIONS: dict[str, Action] = {
    "ADD COLUMN": _add_column,
    "ADD": _add,
    "DROP COLUMN": _drop_column,
    "DROP": _drop,
    "ALTER": _alter_column,
    "MODIFY": _modify,
    "CHANGE": _change,
    "RENAME": _rename,
    "SET SCHEMA": _move,
    "COMMENT": _comment,
    "ATTACH PARTITION": _attach,
}
