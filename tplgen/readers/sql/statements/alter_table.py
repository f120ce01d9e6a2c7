"""ALTER TABLE and ALTER VIEW.

A database does not apply the actions of one statement in the order in which they are written. It drops
first, then changes and adds columns, then adds constraints. `_ACTIONS` gives each action its phase.
"""

from collections.abc import Callable
from enum import IntEnum

from tplgen.diagnostics import TplgenError
from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import Check, Constraint, Default, ForeignKey, Key, Table, find_named
from tplgen.readers.sql.statements import alter_column
from tplgen.readers.sql.statements.add_constraints import add_constraints, drop_needless_indexes
from tplgen.readers.sql.statements.alter_column import Alteration
from tplgen.readers.sql.statements.columns import bind_computed
from tplgen.readers.sql.statements.constraints import read_constraints, starts_constraint
from tplgen.readers.sql.statements.copies import detach_partition
from tplgen.readers.sql.statements.drop_table import rename_table
from tplgen.readers.sql.statements.indexes import alter_index, index_of, read_index
from tplgen.readers.sql.statements.references import table_named
from tplgen.readers.sql.statements.sequences import alter_sequence
from tplgen.readers.sql.statements.views import create_view
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier, Name
from tplgen.readers.sql.syntax.tokens import Tokens

# These say nothing to the model. pg_dump also applies some of them to sequences.
_SETTINGS = (
    "OWNER", "ENABLE", "DISABLE", "FORCE", "NO", "CLUSTER", "REPLICA", "SET", "RESET", "VALIDATE", "OPTIONS",
    "ALTER CONSTRAINT", "ALTER INDEX", "ALTER CHECK", "CHECK CONSTRAINT", "NOCHECK", "REBUILD", "SWITCH",
    "ENGINE", "AUTO_INCREMENT", "CONVERT", "DEFAULT", "CHARACTER", "CHARSET", "COLLATE", "ROW_FORMAT",
    "KEY_BLOCK_SIZE", "ALGORITHM", "LOCK", "ORDER BY", "TABLESPACE", "PARTITION", "ADD PARTITION",
    "DROP PARTITION", "TRUNCATE", "REORGANIZE", "REMOVE", "DROP PERIOD FOR", "OF", "NOT OF", "DEPENDS",
    "ADD SYSTEM VERSIONING", "DROP SYSTEM VERSIONING", "EXCHANGE", "COALESCE", "ANALYZE", "OPTIMIZE",
    "DISCARD", "IMPORT", "COMPRESSION", "ENCRYPTION", "STATS_PERSISTENT", "STATS_AUTO_RECALC", "MAX_ROWS",
    "STATS_SAMPLE_PAGES", "AVG_ROW_LENGTH", "PACK_KEYS", "PAGE_COMPRESSED", "REPAIR",
)  # fmt: skip
_NO_SETTINGS = ("SET SCHEMA", "NO INHERIT")
_DROPPED_KINDS: dict[str, type[Constraint]] = {
    "CONSTRAINT": Constraint, "FOREIGN KEY": ForeignKey, "CHECK": Check, "INDEX": Key, "KEY": Key,
}  # fmt: skip

Action = Callable[[Tokens, Alteration], None]


class Phase(IntEnum):
    DROP_CONSTRAINT = 1  # before the columns, which would take their constraints along
    DROP = 2  # PostgreSQL drops both in the order written
    RENAME_COLUMN = 3
    COLUMN = 4
    REST = 5
    TABLE = 6  # these also apply to views, partitions and other things whose columns are not known


def alter_table(tokens: Tokens, catalog: Catalog) -> None:
    may_be_missing = tokens.take("IF EXISTS")
    only = bool(tokens.take("ONLY"))
    if _alters_index_or_sequence(tokens, catalog):
        return
    name = tokens.qualified()
    actions = _read_actions(tokens)
    if may_be_missing:
        table = catalog.find_if_exists(name)
    elif all(action is _drop_constraint for _, action, _ in actions):
        table = catalog.find(name)  # a script may first drop the foreign keys of tables that it then creates
    else:
        table = table_named(name, tokens, catalog)
    if table is None or not actions:
        return
    if table.kind == "table":
        if tokens.statement.conditional and any(it is not _add_constraints for _, it, _ in actions):
            catalog.change(table, is_uncertain=True)
        _apply(actions, Alteration(table, catalog, only))
    elif table.kind == "temporary" and table.columns:
        try:
            _apply(actions, Alteration(table, catalog, only))
        except TplgenError:
            catalog.replace_columns(table, [])
    else:
        _apply_to_hidden(actions, Alteration(table, catalog, only))


def alter_view(tokens: Tokens, catalog: Catalog) -> None:
    ahead = tokens.copy()
    ahead.until(["VIEW"])
    ahead.take("VIEW IF EXISTS", "VIEW")
    name = ahead.qualified("a view's name")
    if ahead.has("AS"):
        create_view(tokens, catalog)
    elif (view := catalog.find(name)) and view.kind != "table":
        _apply_to_hidden(_read_actions(ahead), Alteration(view, catalog, only=True))


def changes_no_columns(tokens: Tokens) -> bool:
    """True if what follows ALTER TABLE only holds settings, or attaches partitions."""
    tokens.take("IF EXISTS")
    tokens.take("ONLY")
    tokens.qualified()
    return all(action in (_attach, _detach) for _, action, _ in _read_actions(tokens))


def _alters_index_or_sequence(tokens: Tokens, catalog: Catalog) -> bool:
    """Apply the statement if it names an index or a sequence, which PostgreSQL lets ALTER TABLE rename."""
    name = tokens.copy().qualified()
    if catalog.find(name):
        return False
    if read_index(tokens.copy(), catalog):
        alter_index(tokens, catalog)
    elif name.name.text.lower().endswith("_seq") or catalog.columns_drawing_from(name.name):
        alter_sequence(tokens, catalog)
    else:
        return False
    return True


def _read_actions(tokens: Tokens) -> list[tuple[Phase, Action, Tokens]]:
    """Return the actions that matter, each with the tokens after its verb, in their phases' order."""
    tokens.take("*")
    tokens.take("WITH CHECK", "WITH NOCHECK", "NOWAIT")
    if not tokens:
        raise tokens.unexpected("what to alter")
    actions, verb = [], ""
    for item in tokens.items():
        if (
            item.sees(*_SETTINGS)
            and not item.sees(*_NO_SETTINGS)
            and not (verb == "ADD" and item.dialect.name == "sqlserver")
        ):
            verb = "SET" if item.dialect.name == "sqlserver" else ""
            continue
        verb = item.take(*_VERBS) or _carried_verb(verb, item)
        if verb in ("ADD", "ADD COLUMN") and item.sees("("):
            actions += [(*_action_for("ADD", each), each) for each in item.brackets().items()]
        elif verb != "SET":
            actions.append((*_action_for(verb, item), item))
    return sorted(actions, key=lambda action: action[0])


def _carried_verb(verb: str, item: Tokens) -> str:
    """Return the verb of an action that has none. In SQL Server, one ADD or DROP serves a whole list."""
    if verb and item and item.dialect.name == "sqlserver":
        if item.take("COLUMN"):
            return "DROP COLUMN"
        return verb.split()[0] if item.sees("CONSTRAINT") else verb
    raise item.unexpected("ADD, ALTER, DROP, RENAME or the like")


def _action_for(verb: str, item: Tokens) -> tuple[Phase, Action]:
    dialect = item.dialect.name
    if verb == "ADD" and starts_constraint(item):
        return Phase.COLUMN, _add_constraints
    if verb == "DROP":
        kinds = [kind for kind in _DROPPED_KINDS if dialect == "mysql" or kind not in ("KEY", "INDEX")]
        if item.sees("PRIMARY KEY", *kinds) or dialect == "sqlserver":
            return Phase.DROP if dialect == "postgres" else Phase.DROP_CONSTRAINT, _drop_constraint
    if verb == "RENAME":
        if item.sees("TO", "AS") or not item.has("TO"):
            return Phase.TABLE, _rename_table
        if item.peek(1).keyword != "TO" and item.take("CONSTRAINT", "INDEX", "KEY"):
            return Phase.RENAME_COLUMN, _rename_constraint
    if verb == "ALTER" and dialect != "mysql" and item.has("DROP"):
        return Phase.DROP, alter_column.alter
    return _ACTIONS[verb]


def _apply(actions: list[tuple[Phase, Action, Tokens]], alteration: Alteration) -> None:
    table, catalog = alteration.table, alteration.catalog
    former = list(table.foreign_keys)
    alter_column.prepare([(action, item) for _, action, item in actions], alteration)
    for phase in Phase:
        for _, action, item in (it for it in actions if it[0] == phase):
            action(item, alteration)
        if phase == Phase.RENAME_COLUMN:
            alter_column.rename_all(alteration)
        elif phase == Phase.REST:
            for definition in alteration.columns:
                bind_computed(definition, table, catalog)
            add_constraints(alteration.constraints, table, catalog, former=former)
            if any(action is alter_column.drop for _, action, _ in actions):
                drop_needless_indexes(table, catalog)


def _apply_to_hidden(actions: list[tuple[Phase, Action, Tokens]], alteration: Alteration) -> None:
    """Apply to a view, a partition or the like what bears on its name, and on a view's column names."""
    for phase, action, item in actions:
        if phase == Phase.TABLE:
            action(item, alteration)
        elif action is alter_column.rename and alteration.table.columns:
            try:
                action(item, alteration)
                alter_column.rename_all(alteration)
            except TplgenError:
                continue
        elif alteration.table.kind == "temporary":
            alteration.catalog.change(alteration.table, query=None)


def _add_constraints(tokens: Tokens, alteration: Alteration) -> None:
    alteration.constraints += read_constraints(tokens, alteration.catalog)


def _drop_constraint(tokens: Tokens, alteration: Alteration) -> None:
    table, catalog = alteration.table, alteration.catalog
    if tokens.take("PRIMARY KEY"):
        if table.primary_key:
            catalog.drop_constraint(table, table.primary_key)
        return
    kind = _DROPPED_KINDS[tokens.take(*_DROPPED_KINDS) or "CONSTRAINT"]
    exact = bool(tokens.take("IF EXISTS"))
    at, name = tokens.at, tokens.name("the constraint's name")
    constraint = (
        index_of(table, name, catalog) if kind is Key else _constraint_named(name, kind, exact, alteration)
    )
    if constraint:
        catalog.drop_constraint(table, constraint, tokens.ends_with("CASCADE"))
    elif column := next((it for it in table.columns if it.default.name.key == name.key), None):
        catalog.change_column(table, column, default=Default(), at=at)
    elif column := next((it for it in table.columns if it.not_null_name.key == name.key), None):
        alter_column.change(column, alteration, nullable=True, not_null_name=NO_NAME, at=at)
    elif catalog.whole and not (exact or tokens.statement.conditional or kind is Key):
        hint = "nothing is dropped; if the database made this name up, give it where the constraint is added"
        catalog.warn(f"table {table.name.name} has no constraint {name}", at, hint)


def _constraint_named(
    name: Identifier, kind: type[Constraint], exact: bool, alteration: Alteration
) -> Constraint | None:
    """Return the constraint. One wins over an index of its name, as a foreign key has in MySQL."""
    table, dialect = alteration.table, alteration.catalog.dialect.name
    candidates = sorted(
        (it for it in table.constraints if isinstance(it, kind)), key=lambda it: isinstance(it, Key)
    )
    if exact:  # an index is no constraint, except for MySQL's unique ones
        indexes = [it for it in table.keys if it.is_index and not (it.unique and dialect == "mysql")]
        candidates = [it for it in candidates if it not in indexes]
    checks = (it for it in candidates if isinstance(it, Check) and it.mariadb_name.key == name.key)
    primary = table.primary_key if name.key == "PRIMARY" and kind is Constraint else None
    return find_named(candidates, name, exact) or next(checks, primary)


def _rename_constraint(tokens: Tokens, alteration: Alteration) -> None:
    old = tokens.name()
    tokens.expect("TO")
    rename_constraint(alteration.table, old, tokens.name(), alteration.catalog)


def rename_constraint(table: Table, old: Identifier, new: Identifier, catalog: Catalog) -> None:
    """Rename a constraint, an index or a default. MySQL renames only indexes, which are then explicit."""
    if catalog.dialect.name == "mysql":
        if index := find_named(table.keys, old):
            catalog.change_constraint(table, index, name=new, is_implicit=False)
    elif constraint := find_named(table.constraints, old):
        catalog.change_constraint(table, constraint, name=new)
    for column in table.columns:
        if column.default.name.key == old.key:
            catalog.change_column(table, column, default=column.default._replace(name=new))
        elif column.not_null_name.key == old.key:
            catalog.change_column(table, column, not_null_name=new)


def _rename_table(tokens: Tokens, alteration: Alteration) -> None:
    tokens.take("TO", "AS")
    rename_table(alteration.table, tokens.qualified(), alteration.catalog)


def _move(tokens: Tokens, alteration: Alteration) -> None:
    at, table = tokens.at, alteration.table
    rename_table(table, Name(tokens.name("a schema's name"), table.name.name, at), alteration.catalog)


def _comment(tokens: Tokens, alteration: Alteration) -> None:
    tokens.take("=")
    alteration.catalog.change(alteration.table, description=tokens.string())


def _attach(tokens: Tokens, alteration: Alteration) -> None:
    catalog = alteration.catalog
    if (partition := catalog.find(tokens.qualified())) and partition is not alteration.table:
        catalog.change(partition, kind="partition", parents=(alteration.table.id,))


def _detach(tokens: Tokens, alteration: Alteration) -> None:
    name = tokens.qualified()
    if (partition := alteration.catalog.find(name)) and partition.kind == "partition":
        detach_partition(partition, alteration.table, alteration.catalog, name.at)


def _inherit(tokens: Tokens, alteration: Alteration) -> None:
    table, catalog = alteration.table, alteration.catalog
    if parent := catalog.find(tokens.qualified()):
        catalog.change(table, parents=(*table.parents, parent.id))


def _disinherit(tokens: Tokens, alteration: Alteration) -> None:
    table, catalog = alteration.table, alteration.catalog
    if parent := catalog.find(tokens.qualified()):
        catalog.change(table, parents=tuple(id for id in table.parents if id != parent.id))
        for column in table.columns:
            if not alter_column.is_inherited(column, table, catalog):
                catalog.change_column(table, column, is_local=True)


_ACTIONS: dict[str, tuple[Phase, Action]] = {
    "DROP COLUMN": (Phase.DROP, alter_column.drop),
    "DROP": (Phase.DROP, alter_column.drop),
    "RENAME": (Phase.RENAME_COLUMN, alter_column.rename),
    "ADD COLUMN": (Phase.COLUMN, alter_column.add),
    "ADD": (Phase.COLUMN, alter_column.add),
    "MODIFY": (Phase.COLUMN, alter_column.modify),
    "CHANGE": (Phase.COLUMN, alter_column.modify_and_rename),
    "ALTER": (Phase.REST, alter_column.alter),
    "COMMENT": (Phase.REST, _comment),
    "INHERIT": (Phase.REST, _inherit),
    "NO INHERIT": (Phase.REST, _disinherit),
    "SET SCHEMA": (Phase.TABLE, _move),
    "ATTACH PARTITION": (Phase.TABLE, _attach),
    "DETACH PARTITION": (Phase.TABLE, _detach),
}
_VERBS = tuple(_ACTIONS)
