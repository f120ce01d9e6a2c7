"""Collects a document's errors by pointer. Lines and columns are looked up only if there are any."""

from functools import lru_cache
from typing import Any, NamedTuple

from tplgen.diagnostics import UnlocatedError, did_you_mean
from tplgen.model.elements import Pointer


@lru_cache(maxsize=256)
def one_of(word: str, known: tuple[str, ...], plural: str) -> str:
    """Return a hint for an unknown word. Cached, since a large model repeats the same error many times."""
    return did_you_mean(word, known, f"the {plural} are {', '.join(known)}")


class Position(NamedTuple):
    """Where in a document an error is: the `at` of its `UnlocatedError`."""

    pointer: Pointer
    at_key: bool = False  # rather than at the key's value
    line: int = 0  # within a value of several lines, from 1


class ErrorList(list[UnlocatedError]):
    """The errors found in one document. They are collected, not raised, so that all are reported."""

    def __init__(self) -> None:
        super().__init__()
        self._valid_positions: dict[Pointer, list[int]] = {}

    def add(self, pointer: Pointer, message: str, hint: str, at_key: bool = False, line: int = 0) -> Any:
        """Record an error and return None, so that a check can report and fail in one statement."""
        self.append(UnlocatedError(message, hint, Position(pointer, at_key, line)))

    def without_failures(self, items: list[Any], pointer: Pointer) -> list[Any]:
        """Return the items that passed, so that later checks can go on with them."""
        self._valid_positions[pointer] = [position for position, item in enumerate(items) if item is not None]
        return [item for item in items if item is not None]

    def item(self, pointer: Pointer, position: int) -> Pointer:
        """Return the pointer, in the list as written, of an item of the list without its failures."""
        positions = self._valid_positions.get(pointer)
        return (*pointer, positions[position] if positions else position)
