"""Parses keys, indexes, foreign keys and checks, whether beside a column or on their own."""

from dataclasses import dataclass, field
from itertools import chain

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import Check, Constraint, Default, ForeignKey, Key
from tplgen.readers.sql.statements.options import skip_option
from tplgen.readers.sql.syntax.expressions import default_of
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier
from tplgen.readers.sql.syntax.tokens import Tokens

_STARTS = (
    "CONSTRAINT",
    "PRIMARY KEY",
    "FOREIGN KEY",
    "UNIQUE",
    "CHECK",
    "EXCLUDE USING",
    "EXCLUDE (",
    "NOT NULL",
)
# Elsewhere these are fair names for a column.
_DIALECT_STARTS = {"mysql": ("KEY", "INDEX", "FULLTEXT", "SPATIAL"), "sqlserver": ("INDEX", "DEFAULT")}
_FIRST_WORDS = {phrase.split()[0] for phrase in chain(_STARTS, ["PERIOD"], *_DIALECT_STARTS.values())}
_ACTIONS = ("CASCADE", "RESTRICT", "NO ACTION", "SET NULL", "SET DEFAULT")
_BEFORE_COLUMNS = (
    "CLUSTERED", "NONCLUSTERED", "HASH", "USING BTREE", "USING HASH", "NULLS NOT DISTINCT", "NULLS DISTINCT",
)  # fmt: skip
_DEFERRING = {"DEFERRABLE": "IMMEDIATE", "INITIALLY DEFERRED": "DEFERRED"}


@dataclass(eq=False)
class ConstraintDefinition:
    """A constraint as written. Its columns are looked up later, since they may be defined after it."""

    constraint: Constraint
    items: list[Tokens] = field(default_factory=list)  # its columns or expressions
    include: list[Tokens] = field(default_factory=list)
    condition: Tokens | None = None  # of a check or a partial index
    index: Identifier = NO_NAME  # the one that a key is made from, or that MySQL makes for a foreign key
    may_exist: bool = False
    is_bound: bool = False  # it is a copy, whose columns are set already
    # These two are written as constraints, and kept in the column.
    not_null: bool = False
    default: Default | None = None


def starts_constraint(tokens: Tokens) -> bool:
    if tokens.peek().keyword not in _FIRST_WORDS:  # a column, as a rule
        return False
    return bool(tokens.sees(*_STARTS, "PERIOD FOR", *_DIALECT_STARTS.get(tokens.dialect.name, ())))


def read_constraints(tokens: Tokens, catalog: Catalog) -> list[ConstraintDefinition]:
    """Read table constraints. SQLite and SQL Server need no comma between them."""
    definitions = []
    while tokens:
        definitions.append(_read_constraint(tokens, catalog))
        while tokens and not tokens.sees(*_STARTS):
            if not read_option(tokens, definitions[-1]):
                raise tokens.unexpected("a comma", "put one after each constraint but the last")
    return definitions


def read_option(tokens: Tokens, definition: ConstraintDefinition | None) -> bool:
    """Read one option that follows a constraint or a column. Return False if none comes next."""
    constraint = definition.constraint if definition else None
    if isinstance(constraint, ForeignKey) and (deferring := tokens.take(*_DEFERRING)):
        if constraint.deferrable != "DEFERRED":
            constraint.deferrable = _DEFERRING[deferring]
    elif (
        definition and isinstance(constraint, Key) and tokens.sees("INCLUDE (", "NULLS NOT DISTINCT", "WHERE")
    ):
        if tokens.take("INCLUDE"):
            definition.include = tokens.brackets().items()
        elif tokens.take("WHERE"):
            definition.condition = tokens.until(["WITH", "ON"])
        else:
            constraint.nulls_not_distinct = bool(tokens.take("NULLS NOT DISTINCT"))
    else:
        return skip_option(tokens)
    return True


def _read_constraint(tokens: Tokens, catalog: Catalog) -> ConstraintDefinition:
    may_exist = tokens.take("CONSTRAINT IF NOT EXISTS")
    name = constraint_name(tokens) if may_exist or tokens.take("CONSTRAINT") else NO_NAME
    at = tokens.at
    if tokens.take("FOREIGN KEY"):
        may_exist = may_exist or tokens.take("IF NOT EXISTS")
        index = NO_NAME if tokens.sees("(") else tokens.name()
        items = _read_column_list(tokens)
        tokens.expect("REFERENCES")
        definition = read_reference(tokens, name, items, catalog)
        definition.index = name or index
    elif tokens.take("CHECK"):
        definition = read_check(tokens, name)
    elif tokens.take("DEFAULT"):
        default = read_default(tokens.expression())._replace(name=name)
        tokens.expect("FOR")
        definition = ConstraintDefinition(Constraint(name, at), [_read_name(tokens)], default=default)
    elif tokens.take("NOT NULL"):
        definition = ConstraintDefinition(Constraint(name, at), [_read_name(tokens)], not_null=True)
    elif tokens.take("EXCLUDE", "PERIOD FOR"):
        definition = ConstraintDefinition(Constraint(name, at), condition=tokens.until(()))
    else:
        definition = _read_key(tokens, name)
    definition.may_exist |= bool(may_exist)
    return definition


def _read_column_list(tokens: Tokens) -> list[Tokens]:
    """Read the columns of a foreign key. In a temporal one, PERIOD stands before the last."""
    items = read_key_items(tokens)
    if items[-1].peek(1).text:
        items[-1].take("PERIOD")
    return items


def _read_name(tokens: Tokens) -> Tokens:
    name = tokens.copy(1)
    tokens.name("a column's name")
    return name


def constraint_name(tokens: Tokens) -> Identifier:
    """Read the name after CONSTRAINT, which MySQL lets be left out."""
    return NO_NAME if tokens.sees(*_STARTS) else tokens.name("the constraint's name")


def _read_key(tokens: Tokens, name: Identifier) -> ConstraintDefinition:
    at = tokens.at
    sort = tokens.take("PRIMARY KEY", "UNIQUE", "FULLTEXT", "SPATIAL")
    if not tokens.take("KEY", "INDEX") and not sort:
        raise tokens.unexpected("PRIMARY KEY, UNIQUE, FOREIGN KEY or CHECK")
    key = Key(name, at, primary=sort == "PRIMARY KEY", unique=sort == "UNIQUE")
    key.is_index = not (key.primary or key.unique)
    key.method = sort if key.is_index else ""
    if tokens.take("USING INDEX"):
        return ConstraintDefinition(key, index=tokens.name())
    definition = ConstraintDefinition(key, may_exist=bool(tokens.take("IF NOT EXISTS")))
    if not tokens.sees("(", *_BEFORE_COLUMNS):
        key.name = tokens.name()
    key.unique |= bool(tokens.take("UNIQUE"))
    read_key_prefix(tokens, key)
    if tokens.take("COLUMNSTORE"):
        tokens.until(())
        return ConstraintDefinition(Constraint(key.name, at))
    definition.items = read_key_items(tokens)
    return definition


def read_key_prefix(tokens: Tokens, key: Key) -> None:
    """Read the options that stand before a key's columns."""
    while option := tokens.take(*_BEFORE_COLUMNS):
        key.nulls_not_distinct |= option == "NULLS NOT DISTINCT"


def read_key_items(tokens: Tokens) -> list[Tokens]:
    brackets = tokens.brackets()
    if not brackets:
        raise brackets.unexpected("a column's name")
    return brackets.items()


def read_reference(
    tokens: Tokens, name: Identifier, items: list[Tokens], catalog: Catalog
) -> ConstraintDefinition:
    """Read what follows REFERENCES."""
    target = tokens.qualified()
    key = ForeignKey(name, target.at, target=target, schema=catalog.search_path[0])
    if len(catalog.search_path) > 1 and (table := catalog.find(target)):
        key.schema = table.name.schema
    if tokens.sees("("):
        key.target_columns = [item.name("a column's name") for item in _read_column_list(tokens)]
    while clause := tokens.take("ON DELETE", "ON UPDATE", "MATCH FULL", "MATCH PARTIAL", "MATCH SIMPLE"):
        if clause == "ON DELETE":
            key.on_delete = _action(tokens, catalog)
        elif clause == "ON UPDATE":
            key.on_update = _action(tokens, catalog)
    return ConstraintDefinition(key, items, index=name)


def _action(tokens: Tokens, catalog: Catalog) -> str:
    at, action = tokens.at, tokens.expect(*_ACTIONS)
    tokens.take("(")
    if action == "SET DEFAULT":
        hint = "only %RelationOnDelete and %RelationOnUpdate have it"
        catalog.warn(f"Clarion's relations have no action {action}", at, hint)
    return action


def read_check(tokens: Tokens, name: Identifier) -> ConstraintDefinition:
    at = tokens.at
    tokens.take("NOT FOR REPLICATION")
    return ConstraintDefinition(Check(name, at), condition=tokens.brackets())


def read_default(tokens: Tokens) -> Default:
    """Read a default. One that draws from a sequence is how pg_dump writes SERIAL."""
    written, value = tokens.text, default_of(tokens.copy())
    if value.upper().startswith("NEXT VALUE FOR"):
        return Default(sequence=value[len("NEXT VALUE FOR") :].strip() or value)
    if value.upper().startswith("NEXTVAL("):
        quoted = value.split("'")
        return Default(sequence=(quoted[1] if quoted[1:] else value[len("NEXTVAL(") : -1]) or value)
    return Default(value, written)
