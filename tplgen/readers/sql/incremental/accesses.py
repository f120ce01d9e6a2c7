"""Records what each statement reads and writes in the catalog.

A key names one piece of the catalog: a table or a type by its id, a name in one of the two namespaces, an
entry of the candidates index, or the routines of one name. A few settings are tracked by value instead.
"""

from collections.abc import Container, Hashable, Iterator, Sequence
from typing import Any, NoReturn, TypeVar

from tplgen.diagnostics import Diagnostic
from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.namespace import Candidates, Namespace
from tplgen.readers.sql.dialects import Dialect
from tplgen.readers.sql.syntax.names import Identifier, Name

K = TypeVar("K", bound=int | str)
V = TypeVar("V")

Key = int | str


class Accesses:
    def __init__(self) -> None:
        self.reads: set[Key] = set()
        self.writes: set[Key] = set()


class TracedCatalog(Catalog):
    def __init__(self, dialect: Dialect, warnings: list[Diagnostic], whole: bool, views: bool) -> None:
        super().__init__(dialect, warnings, whole, views)
        self._accesses = Accesses()
        self.tables = _TracedDict(self._accesses)
        self.types = _TracedDict(self._accesses)
        self.routines = _TracedDict(self._accesses)
        self._table_names = _TracedNamespace(self._accesses, "table")
        self._type_names = _TracedNamespace(self._accesses, "type")
        self._candidates = _TracedCandidates(self._accesses)

    def number_from(self, first_id: int) -> None:
        """Choose the ids of the next things, so that they do not depend on which statements were applied."""
        self._last_id = first_id

    def table_ids(self) -> list[int]:
        return list(dict.keys(self.tables))

    def take_accesses(self) -> tuple[set[Key], set[Key]]:
        """Return the keys that were read and written since the last call. Changing a thing reads it too."""
        accesses = self._accesses
        taken = accesses.reads | self.touched, accesses.writes | self.touched
        accesses.reads.clear()
        accesses.writes.clear()
        self.touched.clear()
        return taken


class _TracedDict(dict[K, V]):
    def __init__(self, accesses: Accesses) -> None:
        self._read, self._write = accesses.reads.add, accesses.writes.add

    def __getitem__(self, key: K) -> V:
        self._read(key)
        return super().__getitem__(key)

    def __contains__(self, key: Any) -> bool:
        self._read(key)
        return super().__contains__(key)

    def get(self, key: K, default: Any = None) -> Any:
        if key:  # the id 0 stands for nothing
            self._read(key)
        return super().get(key, default)

    def setdefault(self, key: K, default: Any = None) -> Any:
        self._write(key)
        return super().setdefault(key, default)

    def __iter__(self) -> Iterator[K]:
        self.values()

    def values(self) -> NoReturn:
        raise AssertionError("a statement that looks at everything cannot be replayed alone")

    items = values


class _TracedNamespace(Namespace):
    def __init__(self, accesses: Accesses, kind: str) -> None:
        super().__init__()
        self._accesses = accesses
        self._kind = kind

    def add(self, name: Name, id: int) -> None:
        self._accesses.writes.add(f"{self._kind} {name.name.key.upper()}")
        super().add(name, id)

    def remove(self, name: Name, id: int) -> None:
        self._accesses.writes.add(f"{self._kind} {name.name.key.upper()}")
        super().remove(name, id)

    def find(self, name: Identifier, schemas: Sequence[Identifier]) -> int | None:
        self._accesses.reads.add(f"{self._kind} {name.key.upper()}")
        return super().find(name, schemas)

    def namesakes(self, name: Identifier) -> dict[int, Name]:
        self._accesses.reads.add(f"{self._kind} {name.key.upper()}")
        return super().namesakes(name)


class _TracedCandidates(Candidates):
    def __init__(self, accesses: Accesses) -> None:
        super().__init__()
        self._accesses = accesses

    def add(self, key: Hashable, id: int) -> None:
        self._accesses.writes.add(str(key))
        super().add(key, id)

    def get(self, key: Hashable, existing: Container[int]) -> list[int]:
        self._accesses.reads.add(str(key))
        return super().get(key, existing)
