"""Relations, as each of their two tables sees them."""

import json
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tplgen.model.dictionary import Field, Key, Links, Relation, Table
from tplgen.model.elements import Data, Place
from tplgen.model.entries import Entry, Recorder
from tplgen.text import digest


class Link(NamedTuple):
    """A component of one table's key, and the other table's field that supplies its value, if any."""

    field: Field
    source: Field | None


class End(NamedTuple):
    """One of a relation's two tables."""

    entry: Entry[Table]
    key_name: str | None
    incoming: Links  # the other table's fields, each with the field here that it supplies

    def key(self) -> Key | None:
        table = self.entry.read()
        if self.key_name is not None:
            return table.key(self.key_name)
        return _key_that_starts_with({table.fields_by_name[own.upper()] for _, own in self.incoming}, table)

    def links(self, other: "End") -> list[Link]:
        own, others = self.entry.read().fields_by_name, other.entry.read().fields_by_name
        sources = {own[target.upper()]: others[source.upper()] for source, target in self.incoming}
        key = self.key()
        fields = [component.field for component in key.components] if key else list(sources)
        return [Link(field, sources.get(field)) for field in fields]


def _key_that_starts_with(fields: set[Field], table: Table) -> Key | None:
    fitting = [
        key
        for key in table.keys
        if fields and {component.field for component in key.components[: len(fields)]} == fields
    ]
    return min(fitting, key=lambda key: (len(key.fields), not key.primary), default=None)


class Side(NamedTuple):
    """A relation, seen from the table `here`."""

    relation: Relation
    here: End
    there: End
    is_one: bool


class Relations:
    def __init__(self, recorder: Recorder, tables: Mapping[str, Entry[Table]]) -> None:
        self.recorder = recorder
        self.tables = tables
        self.written: list[tuple[Data, Place]] = []
        self._by_table: dict[str, list[tuple[Data, Place]]] = {}
        self._sides: dict[str, list[Side]] = {}

    def add(self, data: Data, place: Place) -> None:
        self.written.append((data, place))
        for name in {data["one"].upper(), data["many"].upper()}:
            self._by_table.setdefault(name, []).append((data, place))

    def clear(self) -> None:
        for index in (self.written, self._by_table, self._sides):
            index.clear()

    def of(self, entry: Entry[Table]) -> Sequence[Side]:
        name = entry.name.upper()
        self.recorder.record(f"relations:{name}")
        if name not in self._sides:
            both = [side for written in self._by_table.get(name, ()) for side in self.sides(*written)]
            self._sides[name] = [side for side in both if side.here.entry is entry]
        return self._sides[name]

    def all(self) -> list[Side]:
        """Return every relation, seen from its `one` table."""
        self.recorder.record("all-relations:")
        return [self.sides(*written)[0] for written in self.written]

    def whole_digest(self) -> str:
        return digest(json.dumps([data for data, _ in self.written]))

    def sides(self, data: Data, place: Place) -> tuple[Side, Side]:
        relation = Relation.adopt({**data, "place": place})
        back_link = relation.back_link
        if back_link is None:
            back_link = [(many, one) for one, many in relation.link]
        one = End(self.tables[relation.one.upper()], relation.one_key, back_link)
        many = End(self.tables[relation.many.upper()], relation.many_key, relation.link)
        return Side(relation, one, many, True), Side(relation, many, one, False)

    def digest(self, table: str) -> str:
        """Return the digest of a table's relations.

        It includes the spelling of the related tables' names, which a `Side` exposes without recording a
        read.
        """
        named = self.tables
        described = [
            (data, named[data["one"].upper()].name, named[data["many"].upper()].name)
            for data, _ in self._by_table.get(table, ())
        ]
        return digest(json.dumps(described)) if described else ""
