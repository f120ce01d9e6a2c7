"""Trees of named tuples as JSON data, which is what the build's cache of parses holds."""

from collections.abc import Mapping
from types import ModuleType
from typing import Any

from tplgen.diagnostics import Diagnostic, Location
from tplgen.language import Json


def to_json(value: Any) -> Json:
    if not isinstance(value, tuple):
        return value
    items = [to_json(item) for item in value]
    return {type(value).__name__: items} if hasattr(value, "_fields") else items


def from_json(data: Json, home: ModuleType) -> Any:
    """Rebuild a tree from `to_json`'s result, using the classes of the module `home`."""
    classes = {name: value for name, value in vars(home).items() if hasattr(value, "_fields")}
    return _restore(data, {**classes, "Diagnostic": Diagnostic, "Location": Location})


def _restore(data: Json, classes: Mapping[str, Any]) -> Any:
    if isinstance(data, list):
        return tuple([_restore(item, classes) for item in data])
    if isinstance(data, dict):
        ((name, items),) = data.items()
        return classes[name](*_restore(items, classes))
    return data
