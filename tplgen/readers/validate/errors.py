"""Mistakes in a document. They are gathered by pointer, and placed only if there are any."""

from functools import lru_cache
from typing import Any, NamedTuple

from tplgen.diagnostics import did_you_mean
from tplgen.model.elements import Pointer


@lru_cache(maxsize=256)
def one_of(word: str, known: tuple[str, ...], plural: str) -> str:
    """A hint for a word that is not known. A large model makes the same mistake many times."""
    return did_you_mean(word, known, f"the {plural} are {', '.join(known)}")


class Mistake(NamedTuple):
    pointer: Pointer
    message: str
    hint: str
    at_key: bool = False  # rather than at the key's value
    line: int = 0  # within a value of several lines, from 1


class Mistakes(list[Mistake]):
    def __init__(self) -> None:
        super().__init__()
        self._survivors: dict[Pointer, list[int]] = {}

    def add(self, pointer: Pointer, message: str, hint: str, at_key: bool = False, line: int = 0) -> Any:
        """Gives None, so that a check can report and fail in one statement."""
        self.append(Mistake(pointer, message, hint, at_key, line))

    def without_failures(self, items: list[Any], pointer: Pointer) -> list[Any]:
        """Drop the items that failed, so that the checks can go on with the others."""
        self._survivors[pointer] = [position for position, item in enumerate(items) if item is not None]
        return [item for item in items if item is not None]

    def item(self, pointer: Pointer, position: int) -> Pointer:
        """The pointer to an item of a checked list, in the list as it was written."""
        survivors = self._survivors.get(pointer)
        return (*pointer, survivors[position] if survivors else position)
