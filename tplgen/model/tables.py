"""A job's tables, found by name or prefix, and the fields that they take from one another."""

from collections.abc import Iterator, Sequence

from tplgen.model.dictionary import Field, Key, Table
from tplgen.model.elements import Data, Place
from tplgen.model.entries import Entry, Recorder, Stored
from tplgen.model.relations import Relations

# What makes a field this one and not its origin, or an alias this one and not its table.
_OWN_TO_FIELD = frozenset(("name", "ident", "guid", "over", "external_name", "prefix"))
_OWN_TO_TABLE = frozenset(("name", "prefix", "ident", "triggers", "trigger_data", "modified"))


class TableEntry(Entry[Table]):
    __slots__ = ("prefixes", "tables", "usage")

    def __init__(
        self, tables: "Tables", stored: Stored, place: Place, usage: str, prefixes: Sequence[str]
    ) -> None:
        super().__init__(tables.recorder, "table", stored.name, stored, place)
        self.tables = tables
        self.usage = usage
        self.prefixes = prefixes  # in upper case: the table's own, then its groups'

    def path(self) -> str:
        """Return the table's file.

        It is a separate fact, so moving a table re-renders only what reads the path.
        """
        self.recorder.record(f"path:{self.name.upper()}")
        return self.stored.path

    def build(self, data: Data) -> Table:
        original = self.tables.named(data["alias_of"]) if "alias_of" in data else None
        if original is not None:
            data = _as_alias(original.data(), data)
        if (original or self).stored.mentions("derived_from"):
            self.tables.derive(data.get("fields", ()))
        return Table.adopt(data)


def _as_alias(original: Data, alias: Data) -> Data:
    prefix = original.get("prefix", "")
    for key in original.get("keys", ()):
        key["fields"] = [without_prefix(name, prefix) for name in key.get("fields", ())]
    shared = {key: value for key, value in original.items() if key not in _OWN_TO_TABLE}
    return {**shared, **alias, "alias_of": original["name"]}


def without_prefix(label: str, prefix: str) -> str:
    """Return a label without its prefix, keeping the `-` of a descending key field."""
    name = label.removeprefix("-")
    if not prefix or not name.upper().startswith(f"{prefix.upper()}:"):
        return label
    return label.removesuffix(name) + name[len(prefix) + 1 :]


class Tables:
    """The index of tables. Every look-up records what it reads, even when it finds nothing."""

    def __init__(self, recorder: Recorder) -> None:
        self.recorder = recorder
        self.by_name: dict[str, TableEntry] = {}
        self.by_usage: dict[str, list[TableEntry]] = {"FILE": [], "GLOBAL": [], "POOL": []}
        self.by_prefix: dict[str, list[TableEntry]] = {}
        self.relations = Relations(recorder, self.by_name)

    def add(self, entry: TableEntry) -> None:
        self.by_name[entry.name.upper()] = entry
        self.by_usage[entry.usage].append(entry)
        for prefix in entry.prefixes:
            self.by_prefix.setdefault(prefix, []).append(entry)

    def clear(self) -> None:
        """Remove every table and relation."""
        self.by_name.clear()
        self.by_prefix.clear()
        for entries in self.by_usage.values():
            entries.clear()
        self.relations.clear()

    def listed(self, usage: str = "FILE") -> Sequence[TableEntry]:
        self.recorder.record(f"tables:{usage}")
        return self.by_usage[usage]

    def named(self, name: str) -> TableEntry | None:
        wanted = name.upper()
        self.recorder.record(f"table:{wanted}")
        return self.by_name.get(wanted)

    def find_field(self, label: str, first: TableEntry | None = None) -> tuple[TableEntry, Field] | None:
        """Return the table and field with this label.

        Labels without a prefix repeat, so `first` is tried first.
        """
        wanted = label.upper()
        for entry in self._holders(wanted, first):
            field = entry.read().fields_by_name.get(wanted)
            if field is not None and field.label.upper() == wanted:
                return entry, field
        return None

    def find_key(self, label: str, first: TableEntry | None = None) -> tuple[TableEntry, Key] | None:
        wanted = label.upper()
        for entry in self._holders(wanted, first):
            key = entry.read().key(wanted)
            if key is not None and key.label.upper() == wanted:
                return entry, key
        return None

    def derive(self, fields: Sequence[Data]) -> None:
        """Fill in each field that has no type from the field that it is derived from."""
        for field in fields:
            self.derive(field.get("fields", ()))
            if "type" not in field:
                for origin in self.origins(field):
                    for key in origin.keys() - _OWN_TO_FIELD:
                        field.setdefault(key, origin[key])

    def origins(self, field: Data) -> Iterator[Data]:
        """Yield the fields that `field` is derived from, up to the first with a type.

        A cycle ends the chain.
        """
        seen = set()
        reference = field.get("derived_from")
        while reference and reference.upper() not in seen:
            seen.add(reference.upper())
            origin = self.written_field(reference)
            if origin is None:
                return
            yield origin
            reference = None if "type" in origin else origin.get("derived_from")

    def written_field(self, reference: str) -> Data | None:
        """Return the data of the field that `Table.Field` or `PRE:Field` names."""
        found = self.written_member(reference)
        return found[1] if found else None

    def written_member(self, reference: str) -> tuple[TableEntry, Data] | None:
        """Return the same as `written_field`, with the field's table."""
        qualifier, dot, name = reference.upper().rpartition(".")
        if not dot:
            qualifier, _, name = name.partition(":")
        holders = [] if dot else self._prefixed(qualifier)
        if not holders and (entry := self.named(qualifier)):
            holders = [entry]
        for holder in holders:
            self.recorder.record(holder.fact)
            for field in walk(holder.data().get("fields", ())):
                if field["name"].upper() == name:
                    return holder, field
        return None

    def _holders(self, label: str, first: TableEntry | None) -> Iterator[TableEntry]:
        prefix, colon, _ = label.partition(":")
        if colon:
            yield from self._prefixed(prefix)
        if first is not None:
            yield first
        if label:
            yield from self._prefixed("")

    def _prefixed(self, prefix: str) -> list[TableEntry]:
        self.recorder.record(f"prefix:{prefix}")
        return self.by_prefix.get(prefix, [])


def walk(fields: Sequence[Data]) -> Iterator[Data]:
    for field in fields:
        yield field
        if "fields" in field:
            yield from walk(field["fields"])
