"""The two indexes that keep a statement's cost independent of the number of tables."""

from collections.abc import Container, Hashable, Sequence

from tplgen.readers.sql.syntax.names import Identifier, Name


class Namespace:
    """The ids of things, by schema and name."""

    def __init__(self) -> None:
        self._by_key: dict[tuple[str, str], int] = {}
        self._by_text: dict[str, dict[int, Name]] = {}

    def add(self, name: Name, id: int) -> None:
        self._by_key[name.schema.key, name.name.key] = id
        self._by_text.setdefault(name.name.text.upper(), {})[id] = name

    def remove(self, name: Name, id: int) -> None:
        if self._by_key.get((name.schema.key, name.name.key)) == id:
            del self._by_key[name.schema.key, name.name.key]
        self._by_text.get(name.name.text.upper(), {}).pop(id, None)

    def find(self, name: Identifier, schemas: Sequence[Identifier]) -> int | None:
        """Return what the database would find in the first of the schemas that has the name."""
        for schema in schemas:
            if id := self._by_key.get((schema.key, name.key)):
                return id
        return None

    def namesakes(self, name: Identifier) -> dict[int, Name]:
        """Return everything with this name, in any schema and any letter case."""
        return self._by_text.get(name.text.upper(), {})


class Candidates:
    """For each key, the ids of the things that may have to do with it.

    Nothing is taken out when a thing changes, so the caller checks each one.
    """

    def __init__(self) -> None:
        self._ids: dict[Hashable, dict[int, None]] = {}

    def add(self, key: Hashable, id: int) -> None:
        self._ids.setdefault(key, {})[id] = None

    def get(self, key: Hashable, existing: Container[int]) -> list[int]:
        ids = self._ids.get(key, {})
        for gone in [id for id in ids if id not in existing]:
            del ids[gone]
        return list(ids)
