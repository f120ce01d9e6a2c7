"""What all symbols can do, and the single-valued ones that templates declare.

A dependent symbol keeps its values in records, one for each *value* of its parent list. So equal
instances of a list share their dependants, as in Clarion, and an export's answers load by value.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Protocol

from tplgen.diagnostics import TplgenError, error
from tplgen.languages.clarion.runtime.budget import Budget
from tplgen.notation.values import Value, to_text

Record = dict[Any, Any]
Store = Callable[[Value], Value] | None


class Parent(Protocol):
    """What a symbol can depend on."""

    def record(self) -> Record:
        """That of the current instance."""

    def record_at(self, keys: Sequence[str]) -> Record:
        """That of the instance with these values, outermost first; any missing are the current ones."""

    def lists(self) -> list["List"]:
        """The lists that have to be fixed, outermost first."""


class Symbol:
    """What no kind of symbol can do unless it says so."""

    __slots__ = ("name",)
    name: str
    is_prompt = False

    def get(self) -> Value:
        raise NotImplementedError

    def set(self, value: Value) -> None:
        raise self.read_only()

    def purge(self) -> None:
        raise self.read_only()

    def parents(self) -> list["List"]:
        return []

    def as_list(self) -> "List":
        raise error(f"%{self.name} has a single value", hint="a list is declared with MULTI or UNIQUE")

    def read_only(self) -> TplgenError:
        return error(f"%{self.name} is built in, and cannot be changed", hint="#DECLARE a symbol of your own")


class List(Symbol):
    """A multi-valued symbol. Positions count from 1, and 0 means that it is not fixed."""

    __slots__ = ()

    def as_list(self) -> "List":
        return self

    def values(self) -> Sequence[Value]:
        raise NotImplementedError

    def count(self) -> int:
        return len(self.values())

    def position(self) -> int:
        raise NotImplementedError

    def select(self, position: int) -> None:
        raise NotImplementedError

    def position_of(self, value: Value) -> int:
        raise NotImplementedError

    def keys(self) -> Sequence[Value]:
        """Return the values by which `fix` finds the instances."""
        return self.values()

    def fix(self, value: Value) -> bool:
        """Whether there is such an instance."""
        self.select(position := self.position_of(value))
        return position > 0

    def bookmark(self) -> Callable[[], object]:
        """A function that fixes the current instance again."""
        value = self.get()
        return lambda: self.fix(value)

    def each(self, reverse: bool = False) -> Iterator[None]:
        """Fix each instance in turn, and then the one from before. A loop left early stays where it is."""
        raise NotImplementedError

    def record(self) -> Record:
        raise NotImplementedError

    def record_at(self, keys: Sequence[str]) -> Record:
        raise NotImplementedError

    def lists(self) -> list["List"]:
        return [*self.parents(), self]


class Independent:
    """The parent of a symbol that has none."""

    __slots__ = ("_record",)

    def __init__(self) -> None:
        self._record: Record = {}

    def record(self) -> Record:
        return self._record

    def record_at(self, keys: Sequence[str]) -> Record:
        return self._record

    def lists(self) -> list[List]:
        return []


class Both:
    """Two parents, neither of which depends on the other."""

    def __init__(self, first: Parent, second: List) -> None:
        self._first = first
        self._more = [each for each in second.lists() if each not in first.lists()]

    def record(self) -> Record:
        return self.record_at(())

    def record_at(self, keys: Sequence[str]) -> Record:
        current = [to_text(each.get()) for each in self._more]
        own = [*current, *keys][-len(current) :]
        record: Record = self._first.record_at(keys[: -len(current)]).setdefault((*self._more, *own), {})
        return record

    def lists(self) -> list[List]:
        return [*self._first.lists(), *self._more]


def combined(parent: Parent, added: List) -> Parent:
    if added in parent.lists():
        return parent
    return added if all(each in added.lists() for each in parent.lists()) else Both(parent, added)


class Variable(Symbol):
    __slots__ = ("_store", "_value")

    def __init__(self, name: str, value: Value = "", store: Store = None) -> None:
        self.name = name
        self._store = store
        self._value = store(value) if store else value

    def get(self) -> Value:
        return self._value

    def set(self, value: Value) -> None:
        self._value = self._store(value) if self._store else value

    def purge(self) -> None:
        self.set("")


class Dependent(Symbol):
    """One value for each instance of its parent."""

    def __init__(self, name: str, parent: Parent, budget: Budget, store: Store = None) -> None:
        self.name = name
        self.parent = parent
        self.default: Callable[[], Value] | None = None
        self._only_record = parent.record() if type(parent) is Independent else None
        self._budget = budget
        self._store = store
        self._slot = object()  # its key in the records; a new one forgets all values at once

    def get(self) -> Value:
        record = self._only_record
        value: Value | None = (self.parent.record() if record is None else record).get(self._slot)
        if value is not None:
            return value
        value = self.default() if self.default else ""
        return self._store(value) if self._store else value

    def set(self, value: Value) -> None:
        self.put(self.parent.record(), value)

    def put(self, record: Record, value: Value) -> None:
        if type(value) is str:
            self._budget.store(len(value) - len(f"{record.get(self._slot, '')}"))
        record[self._slot] = self._store(value) if self._store else value

    def purge(self) -> None:
        self._slot, self.default = object(), None

    def parents(self) -> list[List]:
        return self.parent.lists()
