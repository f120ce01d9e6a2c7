"""What a database holds: tables, columns, constraints, types and routines.

All of it is plain data, which can be pickled. Within a table, things refer to each other directly. Between
tables they go by id or by name, so one table can be saved or loaded without the others.
Once a thing is in the catalog, only the catalog's methods change it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Protocol, TypeVar

from tplgen.diagnostics import Diagnostic, Location, TplgenError, did_you_mean
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier, Name
from tplgen.readers.sql.syntax.scanner import Statement


class MismatchError(TplgenError):
    """A sound statement that does not fit the schema: what it makes is there, or what it needs is not."""

    table: "Table | None" = None


def mismatch(message: str, at: Location, hint: str, table: "Table | None" = None) -> MismatchError:
    failure = MismatchError(Diagnostic(message, at, hint))
    failure.table = table
    return failure


class _Named(Protocol):
    @property
    def name(self) -> Identifier: ...


Named = TypeVar("Named", bound=_Named)


def find_named(things: Iterable[Named], name: Identifier, exact: bool = False) -> Named | None:
    """Return the thing with this name. Unless `exact`, one that differs only in letter case will do."""
    things = list(things)
    for thing in things:
        if thing.name.key == name.key:
            return thing
    return None if exact else next((it for it in things if it.name.text.upper() == name.text.upper()), None)


class ColumnType(NamedTuple):
    sql: str = ""
    clarion: str = "ANY"
    kind: str = ""  # where the Clarion type does not tell
    size: int = 0
    places: int = 0
    rank: int = 0  # the dimensions of an array
    serial: bool = False
    choices: tuple[str, ...] = ()
    declared: int = 0  # the id of a `NamedType`, which holds the rest: see `Catalog.resolve`


ColumnId = tuple[int, int]
"""The id of a table and the number of its column."""


class Default(NamedTuple):
    value: str = ""  # with literals and the clock in standard SQL
    written: str = ""
    sequence: str = ""  # the one that it draws from, in place of a value
    name: Identifier = NO_NAME  # in SQL Server a default is a constraint
    owner: ColumnId | None = None  # the SERIAL column that the sequence belongs to


@dataclass(eq=False, slots=True)
class Column:
    name: Identifier
    at: Location  # of the statement that last changed it
    type: ColumnType = ColumnType()  # noqa: RUF009
    nullable: bool = True
    not_null_name: Identifier = NO_NAME  # in PostgreSQL 18 that is a constraint
    default: Default = Default()  # noqa: RUF009
    owned_sequence: str = ""
    auto_increment: bool = False
    identity: str = ""  # ALWAYS or BY DEFAULT
    identity_options: str = ""
    computed: "Expression | None" = None
    virtual: bool = False
    on_update: str = ""
    collation: str = ""
    description: str = ""
    is_local: bool = True  # it stays when the parent table drops it
    number: int = 0  # it survives renaming
    is_selected: bool = False  # it belongs to a view or a query
    sources: tuple[ColumnId, ...] = ()  # in a view: it is also nullable if one of these is

    @property
    def is_numbered(self) -> bool:
        return bool(self.auto_increment or self.identity or self.default.sequence)


class Mention(NamedTuple):
    column: Column
    name: Identifier  # the column's, at the time
    written: str


class Expression(NamedTuple):
    """An expression's text, cut at the names of its columns so that it can follow their renaming."""

    parts: tuple[str | Mention, ...]

    @property
    def columns(self) -> list[Column]:
        return list(dict.fromkeys(part.column for part in self.parts if isinstance(part, Mention)))

    def over(self, table: "Table") -> "Expression":
        """Return the same expression over the columns of another table that have the same names."""
        return Expression(
            tuple(
                part
                if isinstance(part, str)
                else part._replace(column=table.find(part.column.name) or part.column)
                for part in self.parts
            )
        )


@dataclass(eq=False, slots=True)
class Constraint:
    """A table's constraint. Those that the model has no place for are kept too, to be dropped by name."""

    name: Identifier
    at: Location
    columns: list[Column] = field(default_factory=list)
    number: int = 0
    is_inline: bool = False  # it is part of its column's definition

    def needs(self, column: Column) -> bool:
        return column in self.columns


@dataclass(eq=False, slots=True)
class Key(Constraint):
    """A primary key, a unique constraint or an index."""

    primary: bool = False
    unique: bool = False
    is_index: bool = False  # it is no constraint
    is_implicit: bool = False  # MySQL made it for a foreign key, and drops it once another index will do
    descending: list[Column] = field(default_factory=list)
    options: dict[Column, str] = field(default_factory=dict)  # a prefix length, an operator class...
    expressions: list[Expression] = field(default_factory=list)  # all its items, if one is not a column
    include: list[Column] = field(default_factory=list)
    where: Expression | None = None
    method: str = ""
    nulls_not_distinct: bool = False
    item_names: tuple[Identifier, ...] = ()  # as they were at first: PostgreSQL names a copy after those

    def needs(self, column: Column) -> bool:
        return (
            column in self.columns
            or column in self.include
            or bool(self.where and column in self.where.columns)
        )


@dataclass(eq=False, slots=True)
class Check(Constraint):
    condition: Expression = Expression(())  # noqa: RUF009
    choices: tuple[str, ...] = ()  # if it only lists the values of its one column
    mariadb_name: Identifier = NO_NAME  # of a nameless one; `name` is MySQL's


@dataclass(eq=False, slots=True)
class ForeignKey(Constraint):
    # By name, since the target may come later, or be dropped and made again, as SQLite's migrations do.
    target: Name = Name(NO_NAME, NO_NAME, Location(""))  # noqa: RUF009
    target_columns: list[Identifier] = field(default_factory=list)
    schema: Identifier = NO_NAME  # where the target is, if its name does not say
    on_delete: str = ""
    on_update: str = ""
    deferrable: str = ""  # IMMEDIATE or DEFERRED


class Query(NamedTuple):
    """The query of a view or a temporary table, with what it takes to work out its columns later."""

    text: str
    names: tuple[Identifier, ...]  # of the columns, where they are listed
    search_path: tuple[Identifier, ...]


TableKind = Literal[
    "table",
    "view",
    "partition",
    "temporary",
    "external",  # statements refer to it, and none created it
    "unreadable",  # it exists, and its columns are not known
]


@dataclass(eq=False, slots=True)
class Table:
    name: Name
    kind: TableKind = "table"
    id: int = 0
    columns: list[Column] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    description: str = ""
    parents: tuple[int, ...] = ()  # the tables that it inherits from, or is a partition of
    query: Query | None = None
    reads: frozenset[ColumnId] = frozenset()  # what a view depends on; column 0 stands for the table
    is_uncertain: bool = False  # the database's table may differ, so a mismatch is only a warning
    diagnostic: Diagnostic | None = None  # to be reported if the table is still there at the end
    last_number: int = 0  # of its columns and constraints

    def find(self, name: Identifier, exact: bool = False) -> Column | None:
        return find_named(self.columns, name, exact)

    def column(self, name: Identifier, at: Location) -> Column:
        if column := self.find(name):
            return column
        hint = did_you_mean(name.text, [column.name.text for column in self.columns], "add it first")
        raise mismatch(f"table {self.name.name} has no column {name}", at, hint, self)

    @property
    def keys(self) -> Iterator[Key]:
        return (key for key in self.constraints if isinstance(key, Key))

    @property
    def primary_key(self) -> Key | None:
        return next((key for key in self.keys if key.primary), None)

    @property
    def foreign_keys(self) -> Iterator[ForeignKey]:
        return (key for key in self.constraints if isinstance(key, ForeignKey))


class DomainCheck(NamedTuple):
    name: Identifier
    condition: str
    choices: tuple[str, ...]


@dataclass(eq=False, slots=True)
class NamedType:
    """An enum, a domain or an alias type. Of a composite or a range, only the name is kept."""

    name: Name
    base: ColumnType
    is_enum: bool = False
    not_null: bool = False
    default: Default = Default()  # noqa: RUF009
    checks: tuple[DomainCheck, ...] = ()
    id: int = 0


class Routine(NamedTuple):
    """A function or a procedure."""

    returns: str  # the text after RETURNS
    definition: Statement | None  # kept only if a call might change tables
