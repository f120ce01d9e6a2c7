"""The files in `.tplgen/` that only save time. Any of them may be missing, damaged or unwritable."""

import contextlib
from collections.abc import Callable
from typing import TypeVar

from tplgen.diagnostics import TplgenError
from tplgen.engine.state.local_folder import LocalFolder
from tplgen.language import Json

T = TypeVar("T")


class Cache:
    """Named slots that each hold one value under one key. Unlike the journal, a failed write is no error."""

    def __init__(self, folder: LocalFolder) -> None:
        self._folder = folder

    def has(self, name: str) -> bool:
        return self._folder.has(name)

    def load(self, name: str, key: str) -> Json:
        """Return what was saved under this name and key, else None."""
        return self._folder.read(name, key)

    def load_shared(self, name: str, key: str, convert: Callable[[Json], T]) -> T:
        """Return `convert(load(name, key))`. The caller must not change the result."""
        return self._folder.read_shared(name, key, convert)

    def save(self, name: str, key: str, data: Json) -> None:
        with contextlib.suppress(TplgenError):
            self._folder.write(name, key, data)
