"""The state of the database, as the statements so far have left it.

Every change goes through a method here. The methods keep the indexes, apply what the database does in
passing (a dropped column takes its indexes along), and note in `touched` which tables changed.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from tplgen.diagnostics import Diagnostic, Location, warning
from tplgen.readers.sql.catalog.namespace import Candidates, Namespace
from tplgen.readers.sql.catalog.objects import (
    Column,
    ColumnId,
    ColumnType,
    Constraint,
    ForeignKey,
    Key,
    NamedType,
    Routine,
    Table,
    mismatch,
)
from tplgen.readers.sql.dialects import Dialect
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier, Name

TEMPORARY = Identifier("pg_temp", "pg_temp")
"""The schema of temporary tables, which hide others of the same name."""

_DEFAULT_SCHEMAS = {"postgres": ("public",), "sqlite": ("main",), "sqlserver": ("dbo",)}
_ANY_DEFAULT_SCHEMA = ("public", "dbo", "main")
_TEMPORARY_SCHEMAS = {"postgres": "pg_temp", "sqlite": "temp"}


class Settings(NamedTuple):
    """What a catalog holds beside its tables, types and routines."""

    flags: tuple[bool, ...]
    search_path: tuple[Identifier, ...]


class Catalog:
    def __init__(
        self, dialect: Dialect, warnings: list[Diagnostic], whole: bool, views: bool = False
    ) -> None:
        self.dialect = dialect
        self.warnings = warnings
        self.whole = whole  # else the scripts may alter tables that they do not create
        self.views = views  # whether views belong in the model
        self.tables: dict[int, Table] = {}  # by id, oldest first
        self.types: dict[int, NamedType] = {}
        self.routines: dict[str, dict[int, Routine]] = {}  # by name in upper case, and number of parameters
        self.touched: set[int] = set()  # the tables and types that were created, changed or dropped
        self.is_incomplete = False  # something that may change tables was reported, and not applied
        self.search_path: tuple[Identifier, ...] = (NO_NAME,)  # NO_NAME is the default schema
        self.renames_references = True  # SQLite's legacy_alter_table turns that off
        self.has_types = False
        self.columns_by_text: dict[str, Any] = {}  # a cache for reading columns; see `forms`
        self.fields_by_form: dict[tuple[Any, ...], Any] = {}  # and one for converting them
        self._last_id = 0
        self._table_names = Namespace()
        self._type_names = Namespace()
        self._candidates = Candidates()
        self._uses_default_schema = False

    # The session

    def settings(self) -> Settings:
        flags = self.is_incomplete, self.renames_references, self.has_types, self._uses_default_schema
        return Settings(flags, self.search_path)

    def restore(self, settings: Settings) -> None:
        self.is_incomplete, self.renames_references, self.has_types, self._uses_default_schema = (
            settings.flags
        )
        self.search_path = settings.search_path

    def warn(self, message: str, at: Location, hint: str) -> None:
        self.warnings.append(warning(message, at, hint))

    def warn_not_applied(self, message: str, at: Location, hint: str) -> None:
        """Report something that may have changed tables. From here on, a mismatch is only a warning."""
        self.warn(message, at, hint)
        self.is_incomplete = True

    def set_search_path(self, schemas: Sequence[Identifier]) -> None:
        self.search_path = tuple(map(self.schema, schemas)) or (NO_NAME,)

    @property
    def is_search_path_known(self) -> bool:
        """False if no table was ever in the default schema: a migration tool may then set another."""
        return self._uses_default_schema or self.search_path != (NO_NAME,)

    def set_legacy_renames(self, is_legacy: bool) -> None:
        self.renames_references = not is_legacy

    def end_script(self) -> None:
        """Drop the temporary tables, and reset the settings. MySQL's USE lasts for later scripts."""
        for table in self.tables_in(TEMPORARY):
            self.drop(table)
        self.renames_references = True
        if self.dialect.name != "mysql":
            self.search_path = (NO_NAME,)

    # Names

    def schema(self, schema: Identifier) -> Identifier:
        """Return a schema's name as the catalog spells it."""
        text = schema.text.lower()
        if text in _DEFAULT_SCHEMAS.get(self.dialect.name, _ANY_DEFAULT_SCHEMA):
            return NO_NAME
        return TEMPORARY if text == _TEMPORARY_SCHEMAS.get(self.dialect.name) else schema

    def qualify(self, name: Name) -> Name:
        """Return the name under which a new thing is kept."""
        return name._replace(schema=self.schema(name.schema) if name.schema else self.search_path[0])

    def _lookup(self, names: Namespace, name: Name, path: Sequence[Identifier], exact: bool) -> int:
        """Return the id that the database would find, or 0.

        Unless `exact`, go on to guess. Letter case may differ, and a name without a schema finds the only
        thing so called, since a migration tool may set a search path that the scripts do not show.
        """
        schemas = [self.schema(name.schema)] if name.schema else path
        if (found := names.find(name.name, schemas)) or exact:
            return found or 0
        namesakes = {
            id: it for id, it in names.namesakes(name.name).items()
            if id not in self.tables or self.tables[id].kind != "external"
        }  # fmt: skip
        wanted = [schema.text.upper() for schema in schemas]
        if self.dialect.name == "mysql":  # a script need not say which database it is run in
            wanted.append("")
        for id, it in namesakes.items():
            if it.schema.text.upper() in wanted:
                return id
        return next(iter(namesakes)) if len(namesakes) == 1 and not name.schema else 0

    def _tables_for(self, *key: Hashable) -> list[Table]:
        return [self.tables[id] for id in self._candidates.get(key, self.tables)]

    # Tables

    def find(self, name: Name, exact: bool = False, path: Sequence[Identifier] = ()) -> Table | None:
        return self.tables.get(
            self._lookup(self._table_names, name, (TEMPORARY, *(path or self.search_path)), exact)
        )

    def find_if_exists(self, name: Name) -> Table | None:
        """Find a table for IF EXISTS, which means no namesake elsewhere, unless the schema is in doubt."""
        return self.find(name, exact=self.is_search_path_known and self.dialect.name != "mysql")

    def occupant(self, name: Name) -> Table | None:
        """Return the table that has this name, which is spelt as the catalog keeps it."""
        return self.tables.get(self._table_names.find(name.name, [name.schema]) or 0)

    def table(self, name: Name) -> Table:
        """Return the table. One that no statement created is external, and reported at the end."""
        return self.find(name) or self.add(Table(self.qualify(name), "external"))

    def namesakes(self, table: Table) -> list[Table]:
        """Return the other tables of this name, in any schema and any letter case."""
        return [self.tables[id] for id in self._table_names.namesakes(table.name.name) if id != table.id]

    def tables_in(self, schema: Identifier) -> list[Table]:
        return [it for it in self._tables_for("schema", schema.key) if it.name.schema.key == schema.key]

    def children(self, parent: Table) -> list[Table]:
        return [it for it in self._tables_for("parent", parent.id) if parent.id in it.parents]

    def descendants(self, table: Table) -> list[Table]:
        """Return the tables that inherit from this one, nearest first, without its partitions."""
        found = [table]
        for each in found:
            found += [it for it in self.children(each) if it.kind != "partition" and it not in found]
        return found[1:]

    def partitioned(self, table: Table) -> Table:
        """Return the table that a partition belongs to, or else the table itself."""
        seen = {table.id}
        while table.kind == "partition" and table.parents and table.parents[0] not in seen:
            seen.add(table.parents[0])
            table = self.tables.get(table.parents[0], table)
        return table

    def add(self, table: Table) -> Table:
        """Add a table that has no columns yet. Its name must be qualified."""
        self._make_room(table.name, table)
        self._last_id = table.id = self._last_id + 1
        self.tables[table.id] = table
        self._register_name(table)
        self.change(table)
        return table

    def change(self, table: Table, **changes: Any) -> None:
        """Set attributes of a table, other than its name, columns and constraints."""
        for attribute, value in changes.items():
            setattr(table, attribute, value)
        for parent in table.parents:
            self._candidates.add(("parent", parent), table.id)
        for source, _ in table.reads:
            self._candidates.add(("read", source), table.id)
        self.touched.add(table.id)

    def rename(self, table: Table, name: Name) -> None:
        """Give a table another qualified name. The foreign keys to it follow."""
        self._make_room(name, table)
        references = self.references_to(table) if self.renames_references else []
        self._table_names.remove(table.name, table.id)
        table.name = name
        self._register_name(table)
        for holder, key in references:
            self.change_constraint(holder, key, target=self._reference_to(table, key.target.at))

    def drop(self, table: Table, cascades: bool = False) -> None:
        """Drop a table and its partitions. With `cascades`, drop all that depends on it too."""
        pending = [table]
        for each in pending:
            if each.id not in self.tables:
                continue
            pending += [child for child in self.children(each) if cascades or child.kind == "partition"]
            pending += self._readers(each, 0) if cascades else ()
            for holder, key in self.references_to(each):
                self.touched.add(holder.id)
                if cascades:
                    holder.constraints.remove(key)
            self._table_names.remove(each.name, each.id)
            self.touched.add(self.tables.pop(each.id).id)

    def _register_name(self, table: Table) -> None:
        self._table_names.add(table.name, table.id)
        self._candidates.add(("schema", table.name.schema.key), table.id)
        self._uses_default_schema |= table.kind == "table" and not table.name.schema
        self.touched.add(table.id)

    def _make_room(self, name: Name, table: Table) -> None:
        taken = self.occupant(name)
        if taken is None or taken is table:
            return
        if taken.kind == "table":
            hint = f"it is created at {taken.name.at}; give the job either a dump or its migrations"
            raise mismatch(f"there is a table {name} already", name.at, hint, taken)
        if taken.kind == "external" and table.kind == "table" and self.whole:
            hint = f"it is created later, at {name.at}; if the files run in another order, list them in it"
            self.warn(f"there is no table {name} yet, so this is not applied", taken.name.at, hint)
        self.drop(taken)  # a view, say, that a CASCADE has dropped unseen

    def _readers(self, table: Table, number: int) -> list[Table]:
        return [view for view in self._tables_for("read", table.id) if (table.id, number) in view.reads]

    # Columns

    def add_column(self, table: Table, column: Column) -> None:
        self._check_name_is_free(table, column.name, column.at)
        table.last_number = column.number = table.last_number + 1
        table.columns.append(column)
        self._register_column(table, column)

    def replace_columns(self, table: Table, columns: Sequence[Column]) -> None:
        """Give a view or a partition new columns, numbered from 1. Its constraints go."""
        table.columns, table.constraints, table.last_number = [], [], 0
        self.touched.add(table.id)
        for column in columns:
            self.add_column(table, column)

    def change_column(self, table: Table, column: Column, /, **changes: Any) -> None:
        """Set attributes of a column, other than its name."""
        for attribute, value in changes.items():
            setattr(column, attribute, value)
        self._register_column(table, column)

    def move_column(self, table: Table, column: Column, after: Column | None) -> None:
        if after is not column:
            table.columns.remove(column)
            table.columns.insert(table.columns.index(after) + 1 if after else 0, column)
            self.touched.add(table.id)

    def rename_columns(self, table: Table, names: Mapping[Column, Identifier], at: Location) -> None:
        """Rename columns all at once, so that two can swap names. The foreign keys to them follow."""
        for name in names.values():
            if table.find(name, exact=True) not in names:
                self._check_name_is_free(table, name, at)
        for holder, key in self.references_to(table):
            renamed = [names.get(it, old) if (it := table.find(old)) else old for old in key.target_columns]
            self.change_constraint(holder, key, target_columns=renamed)
        for column, name in names.items():
            column.name, column.at = name, at
        self.touched.add(table.id)

    def drop_column(self, table: Table, column: Column) -> None:
        """Drop a column and all that depends on it. MySQL keeps the rest of an index."""
        if column not in table.columns:
            return
        for holder, key in self.references_to(table) if self.dialect.name != "sqlite" else ():
            if column in map(table.find, key.target_columns):
                self.drop_constraint(holder, key)
        for constraint in [it for it in table.constraints if it.needs(column)]:
            rest = [it for it in constraint.columns if it is not column]
            if (
                self.dialect.name == "mysql"
                and isinstance(constraint, Key)
                and rest
                and not constraint.expressions
            ):
                constraint.columns = rest
                constraint.descending = [it for it in constraint.descending if it in rest]
                constraint.options = {it: text for it, text in constraint.options.items() if it in rest}
            else:
                self.drop_constraint(table, constraint, cascades=self.dialect.name == "postgres")
        table.columns.remove(column)
        self.touched.add(table.id)
        if self.dialect.name == "postgres":
            for computed in [it for it in table.columns if it.computed and column in it.computed.columns]:
                self.drop_column(table, computed)
            for view in self._readers(table, column.number):
                self.drop(view, cascades=True)

    def is_nullable(self, column: Column) -> bool:
        """True if the column may hold NULL, given its domain, or in a view the columns that it comes from."""
        pending, seen = [column], set[ColumnId]()
        for each in pending:
            if each.nullable and not self._domain_forbids_null(each):
                return True
            for id, number in set(each.sources) - seen:
                seen.add((id, number))
                source = (
                    [it for it in self.tables[id].columns if it.number == number] if id in self.tables else []
                )
                if not source:
                    return True
                pending += source
        return False

    def _domain_forbids_null(self, column: Column) -> bool:
        """An array of a NOT NULL domain may be NULL, and so may a view's column behind an outer join."""
        column_type = column.type
        while (
            column_type.declared
            and not column_type.rank
            and self.dialect.name != "sqlserver"
            and not column.is_selected
        ):
            named = self.types[column_type.declared]
            if named.not_null:
                return True
            column_type = named.base
        return False

    def columns_drawing_from(self, sequence: Identifier) -> list[tuple[Table, Column]]:
        """Return the columns whose default is the next value of a sequence of this name, in any schema."""
        wanted = sequence.text.upper()
        columns = ((table, it) for table in self._tables_for("sequence", wanted) for it in table.columns)
        return [(table, it) for table, it in columns if _last_part(it.default.sequence) == wanted]

    def _register_column(self, table: Table, column: Column) -> None:
        if column.type.declared:
            self._candidates.add(("type", column.type.declared), table.id)
        if column.default.sequence:
            self._candidates.add(("sequence", _last_part(column.default.sequence)), table.id)
        if column.default.name:
            self._candidates.add(("constraint", column.default.name.text.upper()), table.id)
        self.touched.add(table.id)

    def _check_name_is_free(self, table: Table, name: Identifier, at: Location) -> None:
        key = name.key
        for taken in table.columns:
            if taken.name.key == key:
                message = f"table {table.name.name} has a column {name} already"
                raise mismatch(message, at, f"see {taken.at}", table)

    # Constraints and indexes

    def add_constraint(self, table: Table, constraint: Constraint) -> None:
        table.last_number += 1
        constraint.number = (
            constraint.number or table.last_number
        )  # an index that becomes a key keeps its age
        table.constraints.append(constraint)
        self.change_constraint(table, constraint)

    def change_constraint(self, table: Table, constraint: Constraint, /, **changes: Any) -> None:
        for attribute, value in changes.items():
            setattr(constraint, attribute, value)
        self._candidates.add(("constraint", constraint.name.text.upper()), table.id)
        if isinstance(constraint, ForeignKey):
            self._candidates.add(("target", constraint.target.name.text.upper()), table.id)
        self.touched.add(table.id)

    def drop_constraint(self, table: Table, constraint: Constraint, cascades: bool = False) -> None:
        """Drop a constraint. With `cascades`, the foreign keys that depend on a key go too."""
        if cascades and isinstance(constraint, Key) and (constraint.primary or constraint.unique):
            for holder, key in self.references_to(table):
                if _referenced_key(key, table) is constraint:
                    self.drop_constraint(holder, key)
        if constraint in table.constraints:
            table.constraints.remove(constraint)
            self.touched.add(table.id)

    def tables_with_constraint(self, name: Identifier) -> list[Table]:
        """Return the tables that may have a constraint, an index or a default of this name."""
        return self._tables_for("constraint", name.text.upper())

    def _reference_to(self, table: Table, at: Location) -> Name:
        """Return a name for a foreign key that can mean no table but this one."""
        default = _DEFAULT_SCHEMAS.get(self.dialect.name, _ANY_DEFAULT_SCHEMA)[0]
        return Name(table.name.schema or Identifier(default, default), table.name.name, at)

    def target_of(self, key: ForeignKey) -> Table | None:
        return self.tables.get(
            self._lookup(self._table_names, key.target, (key.schema, NO_NAME), exact=False)
        )

    def references_to(self, target: Table) -> list[tuple[Table, ForeignKey]]:
        holders = self._tables_for("target", target.name.name.text.upper())
        keys = ((holder, key) for holder in holders for key in holder.foreign_keys)
        return [(holder, key) for holder, key in keys if self.target_of(key) is target]

    # Types

    def find_type(self, name: Name, exact: bool = False) -> NamedType | None:
        return self.types.get(self._lookup(self._type_names, name, self.search_path, exact))

    def types_in(self, schema: Identifier) -> list[NamedType]:
        types = [self.types[id] for id in self._candidates.get(("types", schema.key), self.types)]
        return [it for it in types if self._type_names.find(it.name.name, [schema]) == it.id]

    def add_type(self, named: NamedType) -> None:
        """Add a type. Its name must be qualified."""
        if old := self._type_names.find(named.name.name, [named.name.schema]):
            self.drop_type(self.types[old], cascades=False)
        self._last_id = named.id = self._last_id + 1
        self.types[named.id], self.has_types = named, True
        self._candidates.add(("domain", named.base.declared), named.id)
        self.change_type(named)

    def change_type(self, named: NamedType, **changes: Any) -> None:
        self._type_names.remove(named.name, named.id)
        for attribute, value in changes.items():
            setattr(named, attribute, value)
        self._type_names.add(named.name, named.id)
        self.touched.add(named.id)
        self._candidates.add(("types", named.name.schema.key), named.id)
        self.touched.update(table.id for table, _ in self.columns_of_type(named))

    def drop_type(self, named: NamedType, cascades: bool) -> None:
        """Free a type's name. Without `cascades`, columns that still have the type keep it."""
        for table, column in self.columns_of_type(named) if cascades else ():
            if table.kind == "view":
                self.drop(table, cascades=True)
            else:
                self.drop_column(table, column)
        for each in self._with_domains(named) if cascades else [named]:
            self._type_names.remove(each.name, each.id)

    def columns_of_type(self, named: NamedType) -> list[tuple[Table, Column]]:
        """Return the columns that have this type, or a domain over it."""
        ids = [it.id for it in self._with_domains(named)]
        tables = dict.fromkeys(table for id in ids for table in self._tables_for("type", id))
        return [(table, it) for table in tables for it in table.columns if it.type.declared in ids]

    def _with_domains(self, named: NamedType) -> list[NamedType]:
        found = [named]
        for each in found:
            found += [self.types[id] for id in self._candidates.get(("domain", each.id), self.types)]
        return found

    def declarations(self, column_type: ColumnType) -> Iterator[NamedType]:
        """Yield a column's named type, then the one that it is a domain over, and so on."""
        while column_type.declared:
            named = self.types[column_type.declared]
            yield named
            column_type = named.base

    def resolve(self, column_type: ColumnType) -> ColumnType:
        """Return the built-in type or the enum under a named type, with the dimensions of all of them."""
        for named in self.declarations(column_type):
            column_type = named.base._replace(rank=column_type.rank + named.base.rank)
        return column_type

    # Routines

    def add_routine(self, name: str, parameters: int, routine: Routine) -> None:
        self.routines.setdefault(name.upper(), {})[parameters] = routine

    def find_routine(self, name: str, arguments: int) -> Routine | None:
        """Return the routine of this name that takes the arguments, with the fewest left to defaults."""
        overloads = self.routines.get(name.upper(), {})
        fitting = [count for count in overloads if count >= arguments] or list(overloads)
        return overloads[min(fitting)] if fitting else None


def _referenced_key(key: ForeignKey, target: Table) -> Key | None:
    """Return the unique key that a foreign key depends on: of several that would do, the oldest."""
    if not key.target_columns:
        return target.primary_key
    columns = set(map(target.find, key.target_columns))
    usable = (it for it in target.keys if (it.primary or it.unique) and not (it.where or it.expressions))
    return min((it for it in usable if set(it.columns) == columns), key=lambda it: it.number, default=None)


def _last_part(sequence: str) -> str:
    return sequence.rpartition(".")[2].strip('"[]`').upper()
