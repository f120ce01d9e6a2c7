"""ALTER TABLE."""

import contextlib
from collections.abc import Callable

from tplgen.readers.sql.column_types import read_type
from tplgen.readers.sql.columns import add_column, define_column, set_default
from tplgen.readers.sql.constraints import read_column_name, read_constraints, starts_constraint
from tplgen.readers.sql.expressions import default_of
from tplgen.readers.sql.schema import (
    Check,
    Column,
    Constraint,
    ExpressionIndex,
    ForeignKey,
    Key,
    MismatchError,
    Schema,
    Table,
    same,
)
from tplgen.readers.sql.tables import alter_index, is_index_or_sequence, rename_table
from tplgen.readers.sql.tokens import Tokens

Action = Callable[[Tokens, Table, Schema], None]

# These say nothing to the model. pg_dump also applies some of them to sequences.
_SETTINGS = (
    "OWNER", "ENABLE", "DISABLE", "FORCE", "NO", "CLUSTER", "REPLICA", "SET", "RESET", "VALIDATE", "INHERIT",
    "DETACH", "OPTIONS", "ALTER CONSTRAINT", "ALTER INDEX", "ALTER CHECK", "CHECK CONSTRAINT", "NOCHECK",
    "REBUILD", "SWITCH", "ENGINE", "AUTO_INCREMENT", "CONVERT", "DEFAULT", "CHARACTER", "CHARSET", "COLLATE",
    "ROW_FORMAT", "KEY_BLOCK_SIZE", "ALGORITHM", "LOCK", "ORDER BY", "TABLESPACE", "PARTITION",
    "ADD PARTITION", "DROP PARTITION", "TRUNCATE", "REORGANIZE", "REMOVE", "DROP PERIOD FOR",
)  # fmt: skip
_DROPPED_SORTS: dict[str, tuple[type[Constraint], ...]] = {
    "CONSTRAINT": (Constraint,),
    "FOREIGN KEY": (ForeignKey,),
    "CHECK": (Check,),
    "INDEX": (Key, ExpressionIndex),
    "KEY": (Key, ExpressionIndex),
}


def alter_table(tokens: Tokens, schema: Schema) -> None:
    may_be_missing = tokens.take("IF EXISTS")
    only = tokens.take("ONLY")
    if is_index_or_sequence(tokens, schema):
        alter_index(tokens, schema)
        return
    name = tokens.qualified()
    tokens.take("*")
    tokens.take("WITH CHECK", "WITH NOCHECK")
    if not tokens:
        raise tokens.unexpected("what to alter")
    verb = ""
    for item in tokens.items():
        if item.sees(*_SETTINGS) and not item.sees("SET SCHEMA"):
            verb = "SET" if schema.dialect.name == "sqlserver" else ""
            continue
        verb = item.take(*_ACTIONS) or _carried_verb(verb, item, schema)
        # A script may start by dropping the foreign keys of tables that it is about to create.
        is_tidying = verb == "DROP" and item.sees(*_DROPPED_SORTS)
        if verb == "SET" or ((may_be_missing or is_tidying) and schema.find(name) is None):
            continue
        table = schema.table(name)
        if table.passed_over and not (verb == "RENAME" and _renames_table(item)):
            continue
        for heir in _descendants(table) if not only and _is_inherited(verb, item, schema) else ():
            with contextlib.suppress(MismatchError):
                _ACTIONS[verb](item.copy(), heir, schema)
        _ACTIONS[verb](item, table, schema)
        name = table.name._replace(at=name.at)


def _carried_verb(verb: str, item: Tokens, schema: Schema) -> str:
    """In SQL Server, one ADD or DROP serves a whole list."""
    if verb and item and schema.dialect.name == "sqlserver":
        return {"COLUMN": "DROP COLUMN", "CONSTRAINT": verb.split()[0]}.get(item.peek().keyword, verb)
    raise item.unexpected("ADD, ALTER, DROP, RENAME or the like")


def _descendants(table: Table) -> list[Table]:
    found = list(table.heirs)
    for heir in found:
        found += [it for it in heir.heirs if it not in found]
    return found


def _is_inherited(verb: str, item: Tokens, schema: Schema) -> bool:
    """Changes to columns are."""
    if verb == "RENAME":
        return not _renames_table(item)
    return verb.startswith(("ADD", "DROP", "ALTER")) and not starts_constraint(item, schema)


def _renames_table(item: Tokens) -> bool:
    return bool(item.sees("TO", "AS")) or not any(token.keyword == "TO" for token in item)


def _add(tokens: Tokens, table: Table, schema: Schema) -> None:
    if starts_constraint(tokens, schema):
        read_constraints(tokens, table, schema)
    else:
        _add_column(tokens, table, schema)


def _add_column(tokens: Tokens, table: Table, schema: Schema) -> None:
    if tokens.sees("("):
        for item in tokens.brackets().items():
            _add(item, table, schema)
    elif not (tokens.take("IF NOT EXISTS") and table.find(tokens.peek().text)):
        add_column(tokens, table, schema)


def _drop(tokens: Tokens, table: Table, schema: Schema) -> None:
    sorts = [
        sort for sort in _DROPPED_SORTS if schema.dialect.name == "mysql" or sort not in ("KEY", "INDEX")
    ]
    if tokens.take("PRIMARY KEY"):
        table.constraints = [it for it in table.constraints if it is not table.primary_key]
    elif sort := tokens.take(*sorts):
        _drop_constraint(tokens, table, schema, _DROPPED_SORTS[sort])
    elif schema.dialect.name == "sqlserver":
        _drop_constraint(tokens, table, schema)
    else:
        _drop_column(tokens, table, schema)


def _drop_constraint(
    tokens: Tokens, table: Table, schema: Schema, sorts: tuple[type[Constraint], ...] = (Constraint,)
) -> None:
    may_be_missing = tokens.take("IF EXISTS") or tokens.statement.guarded or not schema.whole
    at, name = tokens.at, tokens.name("the constraint's name")
    named = [it for it in table.constraints if same(it.name, name)]
    defaulted = [column for column in table.columns if same(column.default_name, name)]
    for constraint in [it for it in named if isinstance(it, sorts)]:
        schema.drop_constraint(table, constraint, tokens.ends_with("CASCADE"))
    for column in defaulted:
        column.default = column.default_name = ""
    # MySQL makes an index of its own for a foreign key, so an unknown index is no surprise.
    if not (named or defaulted or may_be_missing or Key in sorts):
        hint = "nothing is dropped; if the database made this name up, give it where the constraint is added"
        schema.warn(f"table {table.name.name} has no constraint {name}", at, hint)


def _drop_column(tokens: Tokens, table: Table, schema: Schema) -> None:
    tokens.take("COLUMN")
    if tokens.take("IF EXISTS") and not table.find(tokens.peek().text):
        return
    column = read_column_name(tokens, table)
    for holder, key in schema.references_to(table):
        if any(same(name, column.name) for name in key.target_columns):
            holder.constraints.remove(key)
    if schema.dialect.name == "mysql":  # which keeps the rest of an index
        for index in [it for it in table.keys if len(set(it.columns)) > 1]:
            index.columns = [it for it in index.columns if it is not column]
    table.remove(column)


def _alter_column(tokens: Tokens, table: Table, schema: Schema) -> None:
    tokens.take("COLUMN")
    column = read_column_name(tokens, table)
    if change := tokens.take(*_COLUMN_CHANGES):
        _COLUMN_CHANGES[change](tokens, column, schema)
    elif tokens.sees("SET", "RESET", "DROP", "ADD", "RESTART", "OPTIONS"):
        pass  # statistics, storage and the like
    elif schema.dialect.name in ("sqlserver", "standard"):
        define_column(tokens, column, table, schema)
    else:
        raise tokens.unexpected("TYPE, SET or DROP")


def _retype(tokens: Tokens, column: Column, schema: Schema) -> None:
    column.type = read_type(tokens, schema).type


def _set_default(tokens: Tokens, column: Column, schema: Schema) -> None:
    set_default(column, default_of(tokens, schema.dialect))


def _setting(attribute: str, value: object) -> Callable[[Tokens, Column, Schema], None]:
    return lambda tokens, column, schema: setattr(column, attribute, value)


def _modify(tokens: Tokens, table: Table, schema: Schema) -> None:
    tokens.take("COLUMN")
    _redefine(tokens, read_column_name(tokens, table), table, schema)


def _change(tokens: Tokens, table: Table, schema: Schema) -> None:
    tokens.take("COLUMN")
    column, at = read_column_name(tokens, table), tokens.at
    schema.rename_column(table, column, tokens.name("the column's new name"), at)
    _redefine(tokens, column, table, schema)


def _redefine(tokens: Tokens, column: Column, table: Table, schema: Schema) -> None:
    """MySQL forgets whatever is not said again."""
    column.default, column.description, column.numbered = "", "", False
    define_column(tokens, column, table, schema)


def _rename(tokens: Tokens, table: Table, schema: Schema) -> None:
    if _renames_table(tokens):
        tokens.take("TO", "AS")
        rename_table(table, tokens.qualified(), schema)
    elif tokens.peek(1).keyword != "TO" and tokens.take("CONSTRAINT", "INDEX", "KEY"):
        old = tokens.name()
        tokens.expect("TO")
        rename_constraint(table, old, tokens.name())
    else:
        tokens.take("COLUMN")
        column = read_column_name(tokens, table)
        tokens.expect("TO")
        at = tokens.at
        schema.rename_column(table, column, tokens.name("the column's new name"), at)


def rename_constraint(table: Table, old: str, new: str) -> None:
    for constraint in table.constraints:
        if same(constraint.name, old):
            constraint.name = new
    for column in table.columns:
        if same(column.default_name, old):
            column.default_name = new


def _move(tokens: Tokens, table: Table, schema: Schema) -> None:
    schema.rename(table, table.name._replace(at=tokens.at, schema=tokens.name("a schema's name")))


def _comment(tokens: Tokens, table: Table, schema: Schema) -> None:
    tokens.take("=")
    table.description = tokens.string()


def _attach(tokens: Tokens, table: Table, schema: Schema) -> None:
    schema.table(tokens.qualified()).passed_over = True


_COLUMN_CHANGES: dict[str, Callable[[Tokens, Column, Schema], None]] = {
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
