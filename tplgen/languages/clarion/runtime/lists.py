"""Lists that templates declare."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from operator import methodcaller
from typing import Any

from tplgen.diagnostics import error
from tplgen.languages.clarion.runtime.budget import Budget, too_many_steps
from tplgen.languages.clarion.runtime.symbols import Independent, List, Parent, Record, Store, Symbol
from tplgen.notation.values import Value, equal, sort_key, to_text

_INSTANCES_A_STEP = 64
_MOVES_A_STEP = 4096

_without_trailing_blanks = methodcaller("rstrip", " ")


class _Mark:
    """A position that follows its instance as others are added and deleted."""

    __slots__ = ("deleted", "position")

    def __init__(self, position: int) -> None:
        self.position = position
        self.deleted = False  # then `position` is that of the instance after it


class _Instances:
    """A declared list under one instance of its parent."""

    __slots__ = ("fill", "marks", "position", "records", "values")

    def __init__(self) -> None:
        self.values: list[Value] = []
        self.position = 0
        self.records: dict[str, Record] = {}
        self.marks: list[_Mark] = []
        self.fill: Callable[[str, Record], None] | None = None  # gives a new record its first values

    def record(self, value: Value) -> Record:
        key = value if type(value) is str else to_text(value)
        record = self.records.get(key)
        if record is None:
            record = self.records[key] = {}
            if self.fill:
                self.fill(key, record)
        return record


class DeclaredList(List):
    def __init__(self, name: str, parent: Parent, budget: Budget, unique: bool, store: Store = None) -> None:
        self.name = name
        self.parent = parent
        self._budget = budget
        self._unique = unique
        self._store = store
        self._slot = object()
        # Most lists depend on no other, and so need not look their instances up.
        self._only = _Instances() if type(parent) is Independent else None

    def parents(self) -> list[List]:
        return self.parent.lists()

    def _within(self, record: Record) -> _Instances:
        instances: _Instances | None = self._only or record.get(self._slot)
        if instances is None:
            instances = record[self._slot] = _Instances()
        return instances

    def _instances(self) -> _Instances:
        return self._within(self.parent.record())

    def get(self) -> Value:
        instances = self._only or self._instances()
        return instances.values[instances.position - 1] if instances.position else ""

    def values(self) -> Sequence[Value]:
        return (self._only or self._instances()).values

    def position(self) -> int:
        return (self._only or self._instances()).position

    def select(self, position: int) -> None:
        instances = self._only or self._instances()
        instances.position = position if 0 < position <= len(instances.values) else 0

    def position_of(self, value: Value) -> int:
        values = self.values()
        if self._unique:
            index = _sorted_index(values, value)
            if index < len(values) and values[index] == value:
                return index + 1
            if _is_all_text(values, value):  # then an equal one would stand here
                return index + 1 if index < len(values) and equal(values[index], value) else 0
        self._budget.step(len(values) // _INSTANCES_A_STEP)
        if value in values:
            return values.index(value) + 1
        text = to_text(value).rstrip(" ")
        return next((index for index, own in enumerate(values, 1) if to_text(own).rstrip(" ") == text), 0)

    def record(self) -> Record:
        instances = self._only or self._instances()
        value = instances.values[instances.position - 1] if instances.position else ""
        return instances.records.get(f"{value}") or instances.record(value)

    def record_at(self, keys: Sequence[str]) -> Record:
        return self._within(self.parent.record_at(keys[:-1])).record(keys[-1]) if keys else self.record()

    def each(self, reverse: bool = False) -> Iterator[None]:
        instances, budget = self._only or self._instances(), self._budget
        before = _Mark(instances.position)
        mark = _Mark(len(instances.values) if reverse else 1)
        instances.marks += (before, mark)
        parents = () if self._only else [parent.bookmark() for parent in self.parents()]
        try:
            while 0 < mark.position <= len(instances.values):
                budget.steps -= 1
                if budget.steps < 0:
                    raise too_many_steps()
                instances.position, mark.deleted = mark.position, False
                yield
                if parents and self._instances() is not instances:
                    for fix_again in parents:
                        fix_again()
                if reverse:
                    mark.position -= 1
                elif not mark.deleted:
                    mark.position += 1
            instances.position = 0 if before.deleted else before.position
        finally:
            instances.marks.remove(before)
            instances.marks.remove(mark)

    def put(self, record: Record, values: Sequence[Value]) -> None:
        stored = [self._store(value) for value in values] if self._store else list(values)
        self._within(record).values = sorted(dict.fromkeys(stored), key=sort_key) if self._unique else stored

    def supply(self, record: Record, values: list[Value], fill: Callable[[str, Record], None]) -> None:
        """Replace the instances with values that are already in order."""
        instances = record[self._slot] = _Instances()
        instances.values, instances.fill = values, fill
        self._only = self._only and instances

    def add(self, value: Value, position: int = 0) -> None:
        value = self._store(value) if self._store else value
        instances = self._only or self._instances()
        values = instances.values
        index = position - 1 if 0 < position <= len(values) else len(values)
        if self._unique:
            index = _sorted_index(values, value)
            if index < len(values) and (values[index] == value or sort_key(values[index]) == sort_key(value)):
                instances.position = index + 1
                return
            # Numbers sort before text, so the same value in the other form stands elsewhere.
            is_mixed = values and not type(values[0]) is type(values[-1]) is type(value)
            if is_mixed and (position := self.position_of(value)):
                instances.position = position
                return
        self._budget.store(len(f"{value}"))
        if len(values) >= _MOVES_A_STEP:
            self._budget.step((len(values) - index) // _MOVES_A_STEP)
        values.insert(index, value)
        instances.position = index + 1
        for mark in instances.marks:
            mark.position += mark.position > index

    def set(self, value: Value) -> None:
        """Change the current instance; its dependants stay with it."""
        instances = self._only or self._instances()
        if not instances.position:
            raise error(f"%{self.name} is a list with no current instance", hint="#ADD gives it one")
        record = self.record()
        if self._unique:
            self.delete(instances.position)
            self.add(value)
        else:
            self._budget.store(len(str(value)) - len(str(self.get())))
            instances.values[instances.position - 1] = self._store(value) if self._store else value
        instances.records[to_text(self.get())] = record

    def delete(self, position: int) -> None:
        instances = self._only or self._instances()
        if not 0 < position <= len(instances.values):
            return
        value = instances.values.pop(position - 1)
        self._budget.characters += len(str(value))
        if instances.records and (self._unique or value not in instances.values):
            instances.records.pop(to_text(value), None)
        instances.position = 0 if instances.position == position else instances.position
        instances.position -= instances.position > position
        for mark in instances.marks:
            mark.deleted |= mark.position == position
            mark.position -= mark.position > position

    def delete_all(self, value: Value) -> None:
        values = self.values()
        self._budget.step(len(values) // _INSTANCES_A_STEP)
        for position in range(len(values), 0, -1):
            if equal(values[position - 1], value):
                self.delete(position)

    def pop(self) -> None:
        self.delete(self.count())
        self.select(self.count())

    def free(self) -> None:
        instances = self._only or self._instances()
        self._budget.characters += sum(len(str(value)) for value in instances.values)
        instances.values, instances.records, instances.position, instances.fill = [], {}, 0, None
        for mark in instances.marks:
            mark.deleted = True

    def purge(self) -> None:
        self.free()
        self._slot, self._only = object(), self._only and _Instances()


def _is_all_text(values: Sequence[Value], value: Value) -> bool:
    """Return whether the value and a UNIQUE list's values are all text. Numbers would come first."""
    return type(value) is str and (not values or type(values[0]) is str)


def _sorted_index(values: Sequence[Any], value: Any) -> int:
    """Return where the value belongs among those of a UNIQUE list."""
    if _is_all_text(values, value):
        return bisect_left(values, value.rstrip(" "), key=_without_trailing_blanks)
    return bisect_left(values, sort_key(value), key=sort_key)


def as_declared_list(symbol: Symbol) -> DeclaredList:
    if isinstance(symbol, DeclaredList):
        return symbol
    raise symbol.as_list().read_only()
