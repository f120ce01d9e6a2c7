"""Applies a job's `include_tables`, `exclude_tables` and `exclude_columns` to its assembled model.

It runs after the references are checked, so it works the same for every format, and no cached parse depends
on it. Only the tables that may lose something are decoded.
"""

import re
from collections.abc import Iterator, Sequence
from fnmatch import translate
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, did_you_mean, warning
from tplgen.job import Job
from tplgen.model.elements import Data, Locator, Place, Pointer
from tplgen.model.entries import Stored
from tplgen.model.tables import TableEntry, Tables, walk

_DEFAULT_SCHEMAS = ("public", "dbo", "main")
# A name in an SQL expression. Strings, and the names of functions and of types after `::`, match no group.
_SQL_NAME = r"""'[^']*'|::\s*"?\w+"?|\w+\(|"([^"]+)"|`([^`]+)`|(?<!ARRAY)\[([^\]']+)\]|([\w$]+)"""

Members = dict[str, set[str]]
"""Names of columns or keys, by the name of their table; all in upper case."""


def apply_filters(job: Job, tables: Tables) -> list[Diagnostic]:
    """Remove what the job leaves out, and whatever needs it. Report the patterns that match nothing."""
    chooser = _Chooser(job, tables.by_usage["FILE"])
    left_out, columns = chooser.tables_left_out(), chooser.columns_left_out()
    _Remover(tables, left_out, columns).remove()
    if left_out and not tables.by_usage["FILE"] and all(it.severity != "error" for it in chooser.found):
        location = job.locate("exclude_tables" if job.exclude_tables else "include_tables")
        hint = "keep at least one; an alias or a view needs its table too"
        chooser.found.append(Diagnostic(f"job {job.name} leaves every table out", location, hint))
    return chooser.found


def tables_matching(pattern: str, entries: Sequence[TableEntry]) -> list[TableEntry]:
    """Return the tables that match. Only a pattern with a dot is matched against the schema too."""
    matches = _compile(pattern).match
    if "." in pattern:
        return [entry for entry in entries if any(map(matches, _qualified_names(entry)))]
    return [entry for entry in entries if matches(entry.name.rpartition(".")[2])]


def _compile(pattern: str) -> re.Pattern[str]:
    """Return a regular expression for a pattern. A name that holds brackets also matches as written."""
    return re.compile(rf"{re.escape(pattern)}\Z|{translate(pattern)}", re.IGNORECASE)


def _qualified_names(entry: TableEntry) -> list[str]:
    """Return the ways to write a table's name with its schema."""
    if "." in entry.name:
        return [entry.name]
    table = entry.data() if entry.stored.mentions("schema") or entry.stored.mentions("external_name") else {}
    if schema := table.get("schema"):
        return [f"{schema}.{entry.name}"]
    external = table.get("external_name", "")
    if external.upper().endswith(f".{entry.name.upper()}"):
        return [external]
    return [f"{schema}.{entry.name}" for schema in _DEFAULT_SCHEMAS]


class _Chooser:
    """Matches the job's patterns against the tables."""

    def __init__(self, job: Job, entries: Sequence[TableEntry]) -> None:
        self.job = job
        self.entries = entries
        self.found: list[Diagnostic] = []

    def tables_left_out(self) -> set[str]:
        left_out = self._matched_by("exclude_tables")
        if self.job.include_tables:
            left_out |= {entry.name.upper() for entry in self.entries} - self._matched_by("include_tables")
        return left_out

    def columns_left_out(self) -> Members:
        left_out: Members = {}
        for pattern in self.job.exclude_columns:
            matches = list(self._columns(pattern))
            for table, column in matches:
                left_out.setdefault(table.upper(), set()).add(column.upper())
            if not matches:
                known = map(".".join, self._columns(f"{pattern.rpartition('.')[0]}.*"))
                hint = did_you_mean(pattern, known, "`tplgen model` lists the columns")
                self.found.append(
                    warning(f"no column matches {pattern}", self.job.locate("exclude_columns"), hint)
                )
        return left_out

    def _matched_by(self, key: str) -> set[str]:
        names = set()
        for pattern in getattr(self.job, key):
            matches = tables_matching(pattern, self.entries)
            names |= {entry.name.upper() for entry in matches}
            if not matches:
                hint = did_you_mean(pattern, [entry.name for entry in self.entries], "check its spelling")
                found = warning(f"no table matches {pattern}", self.job.locate(key), hint)
                self.found.append(found._replace(severity="error") if key == "include_tables" else found)
        return names

    def _columns(self, pattern: str) -> Iterator[tuple[str, str]]:
        """Yield the table and name of each column that matches, and of a group's members with it."""
        table_pattern, _, column_pattern = pattern.rpartition(".")
        matches = _compile(column_pattern).match
        # A table whose text lacks this part of the name need not be decoded.
        fragment = re.findall(r"^\*?([0-9a-z_]*)", column_pattern.lower())[0]
        for entry in tables_matching(table_pattern, self.entries):
            if fragment in entry.stored.text.lower():
                fields = [it for it in walk(entry.data().get("fields", ())) if matches(it["name"])]
                yield from ((entry.name, field["name"]) for field in walk(fields) if field["name"])


class _Renumbered(NamedTuple):
    """Locates the elements of a table that has lost some, by their positions in its file."""

    file: Locator
    table: Pointer
    positions: dict[Pointer, list[int]]  # for each list, by its pointer in the file: the items that remain

    def locate(self, pointer: Pointer) -> Location:
        written: Pointer = ()
        for step in pointer[len(self.table) :]:
            remaining = self.positions.get(written, ())
            written += (remaining[step] if isinstance(step, int) and step < len(remaining) else step,)
        return self.file.locate((*self.table, *written))


class _Remover:
    """Rebuilds the index of tables without the given tables and columns."""

    def __init__(self, tables: Tables, left_out: set[str], columns: Members) -> None:
        self.tables = tables
        self.left_out = set(left_out)
        self.columns = columns
        self.keys: Members = {}
        self.originals: dict[str, str] = {}  # by alias

    def remove(self) -> None:
        known = self.tables.by_name
        for name, entry in known.items():
            if entry.stored.mentions("alias_of"):
                self.originals[name] = entry.data().get("alias_of", name).upper()
        self.left_out |= {alias for alias, table in self.originals.items() if table in self.left_out}
        self.left_out |= {name for name, entry in known.items() if not self._has_its_tables(entry)}
        entries = [self._reduced(entry) for entry in known.values() if self._stays(entry.name)]
        relations = [(data, place) for data, place in self.tables.relations.written if self._holds(data)]
        self.tables.clear()
        for entry in entries:
            self.tables.add(entry)
        for data, place in relations:
            self.tables.relations.add(data, place)

    def _stays(self, table: str) -> bool:
        return table.upper() not in self.left_out

    def _is_lost(self, members: Members, table: str, label: str) -> bool:
        """Return whether a column or key is left out. Its label may have a prefix, and a `-` in a key."""
        lost = members.get(self.originals.get(table.upper(), table.upper()))
        spellings = (label, label.removeprefix("-"), label.rpartition(":")[2])
        return lost is not None and any(name.upper() in lost for name in spellings)

    def _has_its_tables(self, entry: TableEntry) -> bool:
        """Return whether a view still has the tables that it joins; True for any other table."""
        view = entry.data().get("view") if entry.stored.mentions("view") else None
        return not view or all(self._stays(part["table"]) for part in (view, *view.get("joins", ())))

    def _holds(self, relation: Data) -> bool:
        """Return whether a relation still has its tables, keys and columns."""
        pairs = [*relation.get("link", ()), *(pair[::-1] for pair in relation.get("back_link", ()))]
        return all(
            self._stays(relation[end])
            and not self._is_lost(self.keys, relation[end], relation.get(f"{end}_key", ""))
            and not any(self._is_lost(self.columns, relation[end], pair[side]) for pair in pairs)
            for side, end in enumerate(("one", "many"))
        )

    def _reduced(self, entry: TableEntry) -> TableEntry:
        """Return the table without its lost columns, and without references to what is left out."""
        refers = any(map(entry.stored.mentions, ("derived_from", "lookup", "view")))
        assert entry.place
        if not (refers or entry.name.upper() in self.columns):
            # A new entry, since the old one may hold an element that was built from other tables.
            return TableEntry(self.tables, entry.stored, entry.place, entry.usage, entry.prefixes)
        table, positions = entry.data(), dict[Pointer, list[int]]()
        self._remove_columns(entry.name, table, (), positions)
        self._remove_keys(table, positions)
        self._remove_expressions(table, positions)
        for field in walk(table.get("fields", ())):
            self._detach(entry.name, field)
        for part in (table["view"], *table["view"].get("joins", ())) if "view" in table else ():
            if "fields" in part:
                part["fields"] = [
                    name for name in part["fields"] if not self._is_lost(self.columns, part["table"], name)
                ]
        place = Place(_Renumbered(*entry.place, positions), entry.place.pointer)
        return TableEntry(
            self.tables, Stored.of(table, entry.stored.path), place, entry.usage, entry.prefixes
        )

    def _remove_columns(
        self, table: str, holder: Data, at: Pointer, positions: dict[Pointer, list[int]]
    ) -> None:
        kept = {}
        for position, field in enumerate(holder.get("fields", ())):
            if field["name"].upper() not in self.columns.get(table.upper(), ()):
                kept[position] = field
                self._remove_columns(table, field, (*at, "fields", position), positions)
        if "fields" in holder:
            holder["fields"], positions[*at, "fields"] = list(kept.values()), list(kept)

    def _remove_keys(self, table: Data, positions: dict[Pointer, list[int]]) -> None:
        kept = {}
        for position, key in enumerate(table.get("keys", ())):
            lost = [self._is_lost(self.columns, table["name"], name) for name in key.get("fields", ())]
            if not any(lost) and not self._needs_lost_column(table, key.get("where", "")):
                kept[position] = key
                if "include" in key:
                    key["include"] = [
                        it for it in key["include"] if not self._is_lost(self.columns, table["name"], it)
                    ]
                continue
            self.keys.setdefault(table["name"].upper(), set()).add(key["name"].upper())
            # Only a key can say that a column is numbered, and an ORDER does no more than that.
            if key.get("auto") and not lost[-1]:
                kept[position] = {
                    "name": key["name"],
                    "fields": key["fields"][-1:],
                    "kind": "ORDER",
                    "auto": True,
                }
        if "keys" in table:
            table["keys"], positions["keys",] = list(kept.values()), list(kept)

    def _remove_expressions(self, table: Data, positions: dict[Pointer, list[int]]) -> None:
        """Remove the checks, and the indexes on expressions, that name a lost column."""
        for key in table.keys() & {"checks", "indexes"}:
            kept = {
                position: item
                for position, item in enumerate(table[key])
                if not self._needs_lost_column(
                    table, item.get("condition", ""), item.get("where", ""), *item.get("parts", ())
                )
            }
            table[key], positions[key,] = list(kept.values()), list(kept)

    def _needs_lost_column(self, table: Data, *expressions: str) -> bool:
        names = (
            found[found.lastindex]
            for sql in expressions
            for found in re.finditer(_SQL_NAME, sql)
            if found.lastindex
        )
        return not self.columns.get(table["name"].upper(), set()).isdisjoint(map(str.upper, names))

    def _detach(self, table: str, field: Data) -> None:
        """Remove a field's references to what is left out. What it derives from there is copied in first."""
        if (reference := field.get("derived_from")) and self._is_origin_lost(reference):
            self.tables.derive([field])
            del field["derived_from"]
        if field.get("lookup") and not self._stays(field["lookup"]):
            del field["lookup"]
            if field.get("validation") == "INFILE":
                del field["validation"]
        if self._is_lost(self.columns, table, field.get("over", "")):
            del field["over"]

    def _is_origin_lost(self, reference: str) -> bool:
        found = self.tables.written_member(reference)
        return found is not None and (
            not self._stays(found[0].name) or self._is_lost(self.columns, found[0].name, found[1]["name"])
        )
