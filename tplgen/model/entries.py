"""The unit of reading: a table, module or procedure, kept as JSON text until a template looks at it."""

import json
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from tplgen.model.elements import Data, Element, Place
from tplgen.text import digest

E = TypeVar("E", bound=Element)


class Stored(NamedTuple):
    """An element in the form that is cached. Its digest covers what it says, not where or how.

    `text` is JSON with backticks for its quotes: the cache is JSON too, and escaped quotes are slow.
    """

    name: str
    digest: str
    text: str
    path: str

    @classmethod
    def of(cls, data: Data, path: str) -> "Stored":
        text = json.dumps(data, separators=(",", ":"), check_circular=False)
        text = text.replace("`", "\\u0060").replace('"', "`")
        return cls(data.get("name", ""), digest(text), text, path)

    def decoded(self) -> Data:
        data: Data = json.loads(self.text.replace("`", '"'))
        return data

    def mentions(self, key: str) -> int:
        """Count the occurrences of a key at any depth, without decoding. The count may be too high."""
        return self.text.count(f"`{key}`")


class Recorder:
    """Passes each fact that is read to whoever is rendering."""

    def __init__(self) -> None:
        self.record: Callable[[str], object] = _ignore


def _ignore(_fact: str) -> None:
    pass


class Entry(Generic[E]):
    """A table, module or procedure that is decoded on first use.

    Reading `name` records nothing: the list or look-up that returned the entry has recorded it.
    """

    __slots__ = ("_element", "_facts", "fact", "name", "place", "recorder", "stored")

    def __init__(self, recorder: Recorder, kind: str, name: str, stored: Stored, place: Place | None) -> None:
        self.recorder = recorder
        self.name = name
        self.fact = f"{kind}:{name.upper()}"
        self.stored = stored
        self.place = place
        self._element: E | None = None
        self._facts: tuple[str, ...] = ()

    def data(self) -> Data:
        """Return a new copy of the data as written, without recording a read."""
        return self.stored.decoded()

    def written(self) -> Data:
        """Return the same as `data`, and record the read."""
        self.recorder.record(self.fact)
        return self.data()

    def read(self) -> E:
        """Return the element, and record a read of it and of what it uses, such as an alias's table."""
        element = self._element
        if element is None:
            element = self._element = self._decode()
        for fact in self._facts:
            self.recorder.record(fact)
        return element

    def build(self, data: Data) -> E:
        raise NotImplementedError

    def _decode(self) -> E:
        facts = [self.fact]
        outer, self.recorder.record = self.recorder.record, facts.append
        try:
            element = self.build(self.data())
        finally:
            self.recorder.record = outer
        element.place = self.place
        self._facts = tuple(dict.fromkeys(facts))
        return element
