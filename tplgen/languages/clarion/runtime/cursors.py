"""The built-in symbols of one run: which instance each built-in list is fixed to."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from tplgen.languages.clarion import symbols as model_symbols
from tplgen.languages.clarion.runtime.budget import Budget, too_many_steps
from tplgen.languages.clarion.runtime.symbols import List, Record, Symbol
from tplgen.notation.values import Value, to_text

BuiltIn = model_symbols.Symbol
Fixes = list[tuple["Cursor", object, int]]


class Cursor(List):
    """A built-in list. Compiled code reads `current`, the model's own object, directly."""

    __slots__ = ("_below", "_left", "_position", "_records", "current", "cursors", "definition", "parent")

    def __init__(self, definition: BuiltIn, cursors: "Cursors") -> None:
        self.name = definition.name
        self.definition = definition
        self.cursors = cursors
        self.parent = cursors[definition.parent.upper()] if definition.parent else None
        self.current: object = None
        self._position = 0  # worked out when asked for, since that reads the whole list
        self._below: list[Cursor] = []
        self._left: dict[int, tuple[object, Fixes]] = {}  # where the lists below were under other instances
        self._records: dict[tuple[str, ...], Record] = {}
        above = self.parent
        while above:
            above._below.append(self)
            above = above.parent

    def _subject(self) -> object:
        return self.parent.current if self.parent else self.cursors.scope

    def instances(self) -> Sequence[object]:
        subject = self._subject()
        return () if subject is None else self.definition.get(subject)

    def move(self, instance: object, position: int = 0) -> None:
        if self._below and instance is not self.current:
            fixes = [(each, each.current, each._position) for each in self._below if each.current is not None]
            if fixes:
                self._left[id(self.current)] = self.current, fixes
                _restore([(each, None, 0) for each, _, _ in fixes])
            if id(instance) in self._left:
                _restore(self._left.pop(id(instance))[1])
        self.current, self._position = instance, position

    def get(self) -> Value:
        if self.current is not None:
            label: Value = self.definition.label(self.current)
            return label
        unfixed, subject = self.definition.unfixed, self._subject()
        return "" if unfixed is None or subject is None else unfixed(subject)

    def keys(self) -> Sequence[Value]:
        return list(map(self.definition.key or self.definition.label, self.instances()))

    def values(self) -> Sequence[Value]:
        return [self.definition.label(instance) for instance in self.instances()]

    def count(self) -> int:
        return len(self.instances())

    def position(self) -> int:
        if not self._position and self.current is not None:
            instances = self.instances()
            self._position = instances.index(self.current) + 1 if self.current in instances else 0
        return self._position

    def select(self, position: int) -> None:
        instances = self.instances()
        if 0 < position <= len(instances):
            self.move(instances[position - 1], position)
        else:
            self.move(None)

    def seek(self, value: Value) -> object:
        subject = self._subject()
        return None if subject is None else self.definition.seek(subject, to_text(value).rstrip(" "))

    def position_of(self, value: Value) -> int:
        found, instances = self.seek(value), self.instances()
        return instances.index(found) + 1 if found is not None and found in instances else 0

    def fix(self, value: Value) -> bool:
        self.move(self.seek(value))
        return self.current is not None

    def find(self, value: Value) -> bool:
        """Fix it and its parents, for a list whose definition knows a quick way."""
        assert self.definition.find
        found = self.definition.find(self.cursors.scope, to_text(value).rstrip(" "))
        for name, instance in (found or {self.name: None}).items():
            self.cursors[name.upper()].move(instance)
        return found is not None

    def each(self, reverse: bool = False) -> Iterator[None]:
        instances, budget, parent = self.instances(), self.cursors.budget, self.parent
        owner = parent.current if parent else None
        before = self._path()
        if not parent:
            budget.allow_for(self.name, len(instances))
        for position in range(len(instances), 0, -1) if reverse else range(1, len(instances) + 1):
            budget.steps -= 1
            if budget.steps < 0:
                raise too_many_steps()
            if parent and parent.current is not owner:
                _move(before[:-1])
            if self._below:
                self.move(instances[position - 1], position)
            else:
                self.current, self._position = instances[position - 1], position
            yield
        _move(before)

    def bookmark(self) -> Callable[[], object]:
        current, position = self.current, self._position
        return lambda: self.move(current, position)

    def _path(self) -> Fixes:
        own = (self, self.current, self._position)
        return [*self.parent._path(), own] if self.parent else [own]

    def parents(self) -> list[List]:
        return self.parent.lists() if self.parent else []

    def record(self) -> Record:
        return self.record_at(())

    def record_at(self, keys: Sequence[str]) -> Record:
        key = self._key(keys)
        record = self._records.get(key)
        if record is None:
            record = self._records[key] = {}
        return record

    def _key(self, keys: Sequence[str]) -> tuple[str, ...]:
        own = (keys[-1] if keys else str(self.get())).upper()
        return (*self.parent._key(keys[:-1]), own) if self.parent else (own,)


class Property(Symbol):
    """A single-valued built-in symbol."""

    __slots__ = ("_cursors", "_get", "_parent")

    def __init__(self, definition: BuiltIn, cursors: "Cursors") -> None:
        self.name = definition.name
        self._get = definition.get
        self._cursors = cursors
        self._parent = cursors[definition.parent.upper()] if definition.parent else None

    def get(self) -> Value:
        subject = self._parent.current if self._parent else self._cursors.scope
        return "" if subject is None else self._get(subject)

    def parents(self) -> list[List]:
        return self._parent.lists() if self._parent else []


class Cursors(dict[str, Cursor]):
    """By name in capitals. Each is made on first use, so a module pays only for the lists that it reads."""

    def __init__(
        self, definitions: Mapping[str, BuiltIn], scope: model_symbols.Scope, budget: Budget
    ) -> None:
        self.definitions = definitions
        self.scope = scope
        self.budget = budget

    def __missing__(self, name: str) -> Cursor:
        cursor = self[name] = Cursor(self.definitions[name], self)
        return cursor

    def symbol(self, name: str) -> Symbol | None:
        definition = self.definitions.get(name)
        if definition is None:
            return None
        return self[name] if definition.multi else Property(definition, self)

    def save(self) -> Fixes:
        return [(cursor, cursor.current, cursor._position) for cursor in self.values()]

    def restore(self, saved: Fixes) -> None:
        if len(self) > len(saved):
            _restore([(cursor, None, 0) for cursor in self.values()])
        _restore(saved)


def _restore(fixes: Fixes) -> None:
    for cursor, current, position in fixes:
        cursor.current, cursor._position = current, position


def _move(fixes: Fixes) -> None:
    for cursor, current, position in fixes:
        cursor.move(current, position)
