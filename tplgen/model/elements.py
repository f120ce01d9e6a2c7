"""What the types of the model have in common.

Each type's `Annotated` attributes are the keys of a YAML model, with their meaning. The checks, the
JSON Schema and the manual's tables all come from them.
"""

from collections.abc import Sequence
from types import MappingProxyType
from typing import Any, ClassVar, NamedTuple, Protocol, Self

from tplgen.diagnostics import Location

Data = dict[str, Any]
"""An element as checked JSON data."""

Pointer = tuple[str | int, ...]
"""The keys and list positions that lead to something in a document."""

EMPTY: Any = MappingProxyType({})


class Locator(Protocol):
    def locate(self, pointer: Pointer) -> Location:
        """Return the location of `pointer`. This is slow, and is called only for errors and blame."""


class Place(NamedTuple):
    """Where an outermost element was written."""

    file: Locator
    pointer: Pointer

    def locate(self, *keys: str | int) -> Location:
        return self.file.locate((*self.pointer, *keys))


class Element:
    """The base of the model's types. An element uses its data as its `__dict__`, so creating one is cheap."""

    noun: ClassVar[str]
    required: ClassVar[tuple[str, ...]] = ()
    nested: ClassVar["dict[str, type[Element]]"] = {}
    """The keys that hold another element, or a list of them."""

    container: "Element | None" = None
    place: Place | None = None

    @classmethod
    def adopt(cls, data: Data, container: "Element | None" = None) -> Self:
        """Return an element that wraps `data` without copying it. Nested data becomes elements too."""
        element = cls.__new__(cls)
        element.__dict__ = data
        data["container"] = container
        for key, kind in cls.nested.items():
            if key in data:
                held = data[key]
                if type(held) is list:
                    data[key] = [kind.adopt(item, element) for item in held]
                else:
                    data[key] = kind.adopt(held, element)
        return element

    def locate(self, *keys: str | int) -> Location | None:
        if self.place is not None:
            return self.place.locate(*keys)
        if self.container is None:
            return None
        for key in self.container.nested:
            held = getattr(self.container, key)
            if held is self:
                return self.container.locate(key, *keys)
            if isinstance(held, Sequence) and self in held:
                return self.container.locate(key, held.index(self), *keys)
        return self.container.locate()

    def title(self) -> str:
        """Return a description for messages, such as "field Age of table Cat"."""
        own = f"{self.noun} {getattr(self, 'name', '')}".rstrip()
        return f"{own} of {self.container.title()}" if self.container else own
