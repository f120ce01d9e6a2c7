"""Keys, indexes, foreign keys and checks, whether beside a column or on their own."""

from collections.abc import Iterator, Sequence
from itertools import count

from tplgen.readers.sql.catalog.catalog import (
    Catalog,
    Check,
    Column,
    Constraint,
    ExpressionIndex,
    ForeignKey,
    Key,
    Table,
    mismatch,
    same,
)
from tplgen.readers.sql.dialects import POSTGRES_NAME_LENGTH
from tplgen.readers.sql.statements.options import skip_option
from tplgen.readers.sql.syntax.expressions import default_of, listed_values
from tplgen.readers.sql.syntax.lexer import Token
from tplgen.readers.sql.syntax.tokens import Tokens

_STARTS = ("CONSTRAINT", "PRIMARY KEY", "FOREIGN KEY", "UNIQUE", "CHECK", "EXCLUDE USING", "EXCLUDE (")
# Elsewhere these are fair names for a column.
_DIALECT_STARTS = {"mysql": ("KEY", "INDEX", "FULLTEXT", "SPATIAL"), "sqlserver": ("INDEX", "DEFAULT")}
_ACTIONS = {
    "CASCADE": "CASCADE",
    "RESTRICT": "RESTRICT",
    "NO ACTION": "RESTRICT",
    "SET NULL": "CLEAR",
    "SET DEFAULT": "",
}
_STORAGE = (
    "CLUSTERED",
    "NONCLUSTERED",
    "HASH",
    "USING BTREE",
    "USING HASH",
    "NULLS NOT DISTINCT",
    "NULLS DISTINCT",
)


def starts_constraint(tokens: Tokens, catalog: Catalog) -> bool:
    return bool(tokens.sees(*_STARTS, "PERIOD FOR", *_DIALECT_STARTS.get(catalog.dialect.name, ())))


def read_constraints(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    """Read table constraints. SQLite needs no comma between them."""
    while tokens:
        _read_constraint(tokens, table, catalog)
        while tokens and not tokens.sees(*_STARTS):
            if tokens.take("WHERE"):
                return
            if not skip_option(tokens):
                raise tokens.unexpected("a comma", "put one after each constraint but the last")


def _read_constraint(tokens: Tokens, table: Table, catalog: Catalog) -> None:
    name = constraint_name(tokens) if tokens.take("CONSTRAINT") else ""
    if tokens.take("FOREIGN KEY"):
        tokens.until(["("])
        columns = [table.column(it.peek().text, it.at) for it in tokens.brackets().items()]
        tokens.expect("REFERENCES")
        read_reference(tokens, name, columns, table, catalog)
    elif tokens.take("CHECK"):
        read_check(tokens, name, table, catalog)
    elif tokens.take("DEFAULT"):
        default = default_of(tokens.expression())
        tokens.expect("FOR")
        column = read_column_name(tokens, table)
        column.default, column.default_name = default, name
    elif tokens.take("EXCLUDE", "PERIOD FOR", "NOT NULL"):
        table.constraints.append(Constraint(name, tokens.at, []))
        tokens.until(())
    else:
        _read_key(tokens, name, table, catalog)


def constraint_name(tokens: Tokens) -> str:
    """Read the name after CONSTRAINT, which MySQL lets be left out."""
    return "" if tokens.sees(*_STARTS) else tokens.name("the constraint's name")


def read_column_name(tokens: Tokens, table: Table) -> Column:
    at = tokens.at
    return table.column(tokens.name("a column's name"), at)


def _read_key(tokens: Tokens, name: str, table: Table, catalog: Catalog) -> None:
    at = tokens.at
    sort = tokens.take("PRIMARY KEY", "UNIQUE", "FULLTEXT", "SPATIAL")
    if not tokens.take("KEY", "INDEX") and not sort:
        raise tokens.unexpected("PRIMARY KEY, UNIQUE, FOREIGN KEY or CHECK")
    key = Key(name, at, [], primary=sort == "PRIMARY KEY", unique=sort == "UNIQUE")
    if tokens.take("USING INDEX"):
        index = tokens.name()
        promoted = next((it for it in table.keys if same(it.name, index)), None)
        if promoted is None:
            raise mismatch(f"table {table.name.name} has no index {index}", at, "create it first")
        table.constraints.remove(promoted)
        key.name, key.columns = name or index, promoted.columns
        add_constraint(key, table, catalog)
        return
    tokens.take("IF NOT EXISTS")
    if not tokens.sees("(", *_STORAGE):
        key.name = tokens.name()
    key.unique |= bool(tokens.take("UNIQUE"))
    while tokens.take(*_STORAGE):
        pass
    if tokens.take("COLUMNSTORE"):
        tokens.until(())
    else:
        read_index_columns(tokens, key, table, catalog)


def read_index_columns(tokens: Tokens, key: Key, table: Table, catalog: Catalog) -> None:
    brackets = tokens.brackets()
    if not brackets:
        raise brackets.unexpected("a column's name")
    for item in brackets.items():
        if _is_expression(item, table):
            add_constraint(
                ExpressionIndex(key.name, key.at, list(_mentioned(list(item), table))), table, catalog
            )
            return
        key.columns.append(read_column_name(item, table))
        if any(token.keyword == "DESC" for token in item):
            key.descending.add(key.columns[-1])
    if any(token.keyword == "WHERE" for token in tokens):
        key.unique = False  # only some of the rows differ
    add_constraint(key, table, catalog)


def _is_expression(item: Tokens, table: Table) -> bool:
    """True if an index's item is an expression. In MySQL, `name(10)` is a prefix of a column."""
    first, second = item.peek(), item.peek(1)
    if second.kind == "(":
        return not (table.find(first.text) and [token.kind for token in second.inner] == ["number"])
    return first.kind == "(" or first.keyword == "CASE" or (second.kind == "sign" and bool(second.text))


def read_reference(tokens: Tokens, name: str, columns: list[Column], table: Table, catalog: Catalog) -> None:
    target = tokens.qualified()
    if not target.schema and (catalog.exactly(target) or catalog.dialect.name == "mysql"):
        target = target._replace(schema=catalog.current)
    names = [item.name("a column's name") for item in tokens.brackets().items()] if tokens.sees("(") else []
    key = ForeignKey(name, target.at, columns, target, names)
    while clause := tokens.take("ON DELETE", "ON UPDATE", "MATCH FULL", "MATCH PARTIAL", "MATCH SIMPLE"):
        if clause == "ON DELETE":
            key.on_delete = _action(tokens, catalog)
        elif clause == "ON UPDATE":
            key.on_update = _action(tokens, catalog)
    add_constraint(key, table, catalog)


def _action(tokens: Tokens, catalog: Catalog) -> str:
    at, action = tokens.at, tokens.expect(*_ACTIONS)
    tokens.take("(")
    if not _ACTIONS[action]:
        catalog.warn(f"the model has no action {action}", at, "the relation is kept without one")
    return _ACTIONS[action]


def read_check(tokens: Tokens, name: str, table: Table, catalog: Catalog) -> None:
    at = tokens.at
    tokens.take("NOT FOR REPLICATION")
    condition = tokens.brackets()
    columns = list(dict.fromkeys(_mentioned(list(condition), table)))
    choices = listed_values(condition) if len(columns) == 1 else []
    add_constraint(Check(name, at, columns, choices), table, catalog)


def _mentioned(tokens: Sequence[Token], table: Table) -> Iterator[Column]:
    for position, token in enumerate(tokens):
        is_type = position and tokens[position - 1].keyword == "::"
        if token.kind in ("word", "quoted") and not is_type and (column := table.find(token.text)):
            yield column
        yield from _mentioned(token.inner, table)


def add_constraint(constraint: Constraint, table: Table, catalog: Catalog) -> None:
    if isinstance(constraint, Key) and constraint.primary:
        if first := table.primary_key:
            raise mismatch(
                f"table {table.name.name} has a primary key already", constraint.at, f"see {first.at}"
            )
        for column in constraint.columns:
            column.nullable = False
    taken = [it for it in table.constraints if type(it) is type(constraint)]
    if not constraint.name:
        names = _mysql_names if catalog.dialect.name == "mysql" else _postgres_names
        free = (name for name in names(constraint, table) if not any(same(name, it.name) for it in taken))
        constraint.name = next(free)
    elif duplicate := next((it for it in taken if same(it.name, constraint.name)), None):
        message = f"table {table.name.name} has a constraint or index {duplicate.name} already"
        raise mismatch(message, constraint.at, f"see {duplicate.at}")
    table.constraints.append(constraint)


# A later migration drops a nameless constraint by the name that the database gave it.


def _postgres_names(constraint: Constraint, table: Table) -> Iterator[str]:
    columns = "_".join(column.name for column in constraint.columns)
    match constraint:
        case Key(primary=True):
            columns, label = "", "pkey"
        case Key(unique=True, is_index=False):
            label = "key"
        case ForeignKey():
            label = "fkey"
        case Check():
            columns, label = columns if len(constraint.columns) == 1 else "", "check"
        case _:
            label = "idx"
    for number in count():
        parts = [table.name.name, columns, f"{label}{number or ''}"]
        while len(name := "_".join(filter(None, parts))) > POSTGRES_NAME_LENGTH:
            longer = 0 if len(parts[0]) > len(parts[1]) else 1
            parts[longer] = parts[longer][: min(len(parts[longer]) - 1, POSTGRES_NAME_LENGTH)]
        yield name


def _mysql_names(constraint: Constraint, table: Table) -> Iterator[str]:
    if isinstance(constraint, ForeignKey | Check):
        label = "ibfk" if isinstance(constraint, ForeignKey) else "chk"
        yield from (f"{table.name.name}_{label}_{number}" for number in count(1))
    elif isinstance(constraint, Key):
        first = "PRIMARY" if constraint.primary else constraint.columns[0].name
        yield first
        yield from (f"{first}_{number}" for number in count(2))
    yield from (f"functional_index_{number}" for number in count(1))
