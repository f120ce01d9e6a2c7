"""The state of the database, as the statements so far have left it."""

from dataclasses import dataclass, field
from typing import Generic, TypeVar

from tplgen.diagnostics import Diagnostic, Location, TplgenError, did_you_mean, warning
from tplgen.readers.sql.dialects import Dialect
from tplgen.readers.sql.syntax.tokens import Name

_DEFAULT_SCHEMAS = ("public", "dbo", "main")


class MismatchError(TplgenError):
    """A sound statement that does not fit the schema: what it makes is there, or what it needs is not."""


def mismatch(message: str, at: Location, hint: str) -> MismatchError:
    return MismatchError(Diagnostic(message, at, hint))


def same(one: str, other: str) -> bool:
    return one.upper() == other.upper()


@dataclass(eq=False)
class Enumeration:
    name: str
    choices: list[str]


@dataclass(frozen=True)
class ColumnType:
    sql: str = ""
    clarion: str = "ANY"
    kind: str = ""  # where the Clarion type does not tell
    size: int = 0
    places: int = 0
    rank: int = 0  # the dimensions of an array
    serial: bool = False
    enumeration: Enumeration | None = None
    declared: "Column | None" = None  # the pattern that CREATE TYPE or CREATE DOMAIN made


@dataclass(eq=False)
class Column:
    name: str
    at: Location
    type: ColumnType
    nullable: bool = True
    default: str = ""
    default_name: str = ""  # in SQL Server a default is a constraint
    numbered: bool = False
    description: str = ""


@dataclass(eq=False)
class Constraint:
    """A table's constraint. Those that the model has no place for are kept too, to be dropped by name."""

    name: str
    at: Location
    columns: list[Column]


@dataclass(eq=False)
class Key(Constraint):
    descending: set[Column] = field(default_factory=set)
    primary: bool = False
    unique: bool = False
    is_index: bool = False  # made by CREATE INDEX


@dataclass(eq=False)
class ExpressionIndex(Constraint):
    pass


@dataclass(eq=False)
class Check(Constraint):
    choices: list[str]  # if it only lists the values of its one column


@dataclass(eq=False)
class ForeignKey(Constraint):
    # By name, since the target may come later, or be dropped and made again, as SQLite's migrations do.
    target: Name
    target_columns: list[str]
    on_delete: str = ""
    on_update: str = ""


@dataclass(eq=False)
class Table:
    name: Name
    columns: list[Column] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    description: str = ""
    children: "list[Table]" = field(default_factory=list)
    hidden: bool = False  # a view, a partition or a temporary table
    diagnostic: Diagnostic | None = None  # to be made if the table is still there at the end

    def find(self, name: str) -> Column | None:
        wanted = name.upper()
        return next((column for column in self.columns if column.name.upper() == wanted), None)

    def column(self, name: str, at: Location) -> Column:
        if column := self.find(name):
            return column
        hint = did_you_mean(name, [column.name for column in self.columns], "add it first")
        raise mismatch(f"table {self.name.name} has no column {name}", at, hint)

    def check_free(self, name: str, at: Location, but: Column | None = None) -> None:
        if (taken := self.find(name)) and taken is not but:
            raise mismatch(f"table {self.name.name} has a column {name} already", at, f"see {taken.at}")

    def remove(self, column: Column) -> None:
        self.columns.remove(column)
        self.constraints = [constraint for constraint in self.constraints if column not in constraint.columns]

    @property
    def keys(self) -> list[Key]:
        return [key for key in self.constraints if isinstance(key, Key)]

    @property
    def primary_key(self) -> Key | None:
        return next((key for key in self.keys if key.primary), None)

    @property
    def foreign_keys(self) -> list[ForeignKey]:
        return [key for key in self.constraints if isinstance(key, ForeignKey)]


T = TypeVar("T")


class Namespace(Generic[T]):
    """Things by schema and name. A name without a schema also finds the only thing that is so called."""

    def __init__(self) -> None:
        self._by_name: dict[str, dict[str, T]] = {}

    def exactly(self, name: Name) -> T | None:
        return self._by_name.get(name.name.upper(), {}).get(name.schema.upper())

    def find(self, name: Name) -> T | None:
        by_schema = self._by_name.get(name.name.upper(), {})
        if not name.schema and len(by_schema) == 1:
            return next(iter(by_schema.values()))
        return self.exactly(name)

    def add(self, name: Name, thing: T) -> None:
        self._by_name.setdefault(name.name.upper(), {})[name.schema.upper()] = thing

    def remove(self, name: Name) -> None:
        thing = self.find(name)
        by_schema = self._by_name.get(name.name.upper(), {})
        self._by_name[name.name.upper()] = {key: it for key, it in by_schema.items() if it is not thing}


class Catalog:
    def __init__(self, dialect: Dialect, warnings: list[Diagnostic], whole: bool) -> None:
        self.dialect = dialect
        self.warnings = warnings
        self.whole = whole
        self.tables: list[Table] = []
        self.types: Namespace[Column] = Namespace()  # each as the pattern for a column of that type
        self.current = ""  # the schema that takes what is created without one
        self._tables: Namespace[Table] = Namespace()

    def warn(self, message: str, at: Location, hint: str) -> None:
        self.warnings.append(warning(message, at, hint))

    @property
    def knows_current_schema(self) -> bool:
        return self.dialect.name != "mysql" or bool(self.current)

    def qualify(self, name: Name) -> Name:
        """Return the name with the current schema filled in. The default schema is spelt as ""."""
        schema = name.schema or self.current
        return name._replace(schema="" if schema.lower() in _DEFAULT_SCHEMAS else schema)

    def exactly(self, name: Name) -> Table | None:
        return self._tables.exactly(self.qualify(name))

    def find(self, name: Name) -> Table | None:
        if table := self.exactly(name):
            return table
        if not name.schema:
            return self._tables.find(name)
        # MySQL has databases for schemas, and a script need not say which one it is run in.
        return self._tables.exactly(name._replace(schema="")) if self.dialect.name == "mysql" else None

    def find_type(self, name: Name) -> Column | None:
        return self.types.exactly(self.qualify(name)) or (None if name.schema else self.types.find(name))

    def table(self, name: Name) -> Table:
        if table := self.find(name):
            return table
        known = [table.name.name for table in self.tables if not same(table.name.name, name.name)]
        hint = did_you_mean(
            name.name, known, "the file that creates it must come earlier in the job's models"
        )
        raise mismatch(f"there is no table {dotted(name)}", name.at, hint)

    def add(self, table: Table) -> None:
        self._check_name_is_free(table.name)
        table.name = self.qualify(table.name)
        self._tables.add(table.name, table)
        self.tables.append(table)

    def drop(self, table: Table) -> None:
        self._tables.remove(table.name)
        self.tables.remove(table)

    def rename(self, table: Table, name: Name) -> None:
        self._check_name_is_free(name, but=table)
        for _, key in self.references_to(table):
            key.target = name._replace(at=key.target.at)
        self._tables.remove(table.name)
        table.name = self.qualify(name)._replace(at=table.name.at)
        self._tables.add(table.name, table)

    def rename_column(self, table: Table, column: Column, name: str, at: Location) -> None:
        table.check_free(name, at, but=column)
        for _, key in self.references_to(table):
            key.target_columns = [name if same(old, column.name) else old for old in key.target_columns]
        column.name = name

    def drop_constraint(self, table: Table, constraint: Constraint, cascades: bool) -> None:
        """With CASCADE, the foreign keys that rest on a key go too."""
        if cascades and isinstance(constraint, Key):
            names = {column.name.upper() for column in constraint.columns}
            for holder, key in self.references_to(table):
                if set(map(str.upper, key.target_columns)) == names or (
                    constraint.primary and not key.target_columns
                ):
                    holder.constraints.remove(key)
        table.constraints.remove(constraint)

    def references_to(self, target: Table) -> list[tuple[Table, ForeignKey]]:
        keys = ((table, key) for table in self.tables for key in table.foreign_keys)
        return [(table, key) for table, key in keys if self.find(key.target) is target]

    def _check_name_is_free(self, name: Name, but: Table | None = None) -> None:
        taken = self.exactly(name)
        if taken and taken is not but and taken.hidden:  # such as a view that has been dropped since
            self.drop(taken)
        elif taken and taken is not but:
            hint = f"it is created at {taken.name.at}; give the job either a dump or its migrations"
            raise mismatch(f"there is a table {dotted(name)} already", name.at, hint)


def dotted(name: Name) -> str:
    return f"{name.schema}.{name.name}" if name.schema else name.name
