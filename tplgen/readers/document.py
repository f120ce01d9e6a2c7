"""The document that a reader returns: data shaped like a YAML model, with the location of each value."""

from typing import Any

from tplgen.diagnostics import Location, TplgenError, error
from tplgen.limits import NESTING
from tplgen.model.elements import Pointer

TOO_DEEP = f"this is nested more than {NESTING} levels deep", "flatten the model"


class Node(dict[str, Any]):
    """A mapping that starts at `at`. `marks` holds the locations of its values, `key_marks` of its keys."""

    __slots__ = ("at", "key_marks", "marks")

    def __init__(self, at: Location, /, **values: Any) -> None:
        super().__init__(values)
        self.at = at
        self.marks: dict[str | int, Location] = {}
        self.key_marks: dict[str, Location] = {}

    def add(self, key: str, item: Any) -> None:
        """Append to the list under `key`."""
        self.setdefault(key, []).append(item)

    def put(self, key: str, value: Any) -> None:
        """Set `key`, unless the value is empty, zero or false: exports leave their defaults out."""
        if value:
            self[key] = value


class Items(list[Any]):
    """A list with the locations of its items in `marks`.

    A list of nodes needs none, and can be a plain list.
    """

    __slots__ = ("marks",)

    def __init__(self) -> None:
        super().__init__()
        self.marks: dict[str | int, Location] = {}


def locate(document: Node, pointer: Pointer, at_key: bool = False) -> Location:
    """Return the location that `pointer` leads to, or the last one known on the way there."""
    location = document.at
    held: Any = document
    for position, step in enumerate(pointer, 1):
        if isinstance(held, dict):
            step = _as_written(held, str(step))
            if step not in held:
                break
            if at_key and position == len(pointer) and isinstance(held, Node) and step in held.key_marks:
                return held.key_marks[step]
        elif not (isinstance(held, list) and isinstance(step, int) and step < len(held)):
            break
        marks = getattr(held, "marks", {})
        held = held[step]
        location = marks.get(step) or getattr(held, "at", location)
    return location


def _as_written(mapping: dict[str, Any], key: str) -> str:
    if key in mapping:
        return key
    return next((written for written in mapping if written.lstrip("%").lower() == key.lower()), key)


def too_deep(location: Location) -> TplgenError:
    message, hint = TOO_DEEP
    return error(message, location, hint)


def repeated_key(key: str, location: Location, first: Location) -> TplgenError:
    return error(f"the key {key} is given twice", location, f"it is first given on line {first.line}")


def not_a_model(location: Location) -> TplgenError:
    return error("a model is a mapping", location, "start it with `tables:` or `application:`")


def file_stem(path: str) -> str:
    name = path.replace("\\", "/").rpartition("/")[2]
    return name.rpartition(".")[0] or name
