"""The keys that each type of element accepts, taken from its annotations."""

from functools import cache
from typing import Annotated, Any, NamedTuple, get_args, get_origin, get_type_hints


class KeySpec(NamedTuple):
    shape: Any  # the annotated type
    meaning: str
    required: bool
    default: Any


@cache
def keys_of(kind: Any) -> dict[str, KeySpec]:
    keys = {}
    for name, hint in get_type_hints(kind, include_extras=True).items():
        if get_origin(hint) is Annotated:
            shape, meaning = get_args(hint)
            keys[name] = KeySpec(shape, meaning, name in kind.required, getattr(kind, name, None))
    return keys
