"""The files in `.tplgen/` that only save time. Any of them may be missing, damaged or unwritable."""

import contextlib

from tplgen.diagnostics import TplgenError
from tplgen.engine.state.local_folder import LocalFolder
from tplgen.language import Json


class Cache:
    """Named slots that each hold one value under one key. Unlike the journal, a failed write is no error."""

    def __init__(self, folder: LocalFolder) -> None:
        self._folder = folder

    def has(self, name: str) -> bool:
        return self._folder.has(name)

    def load(self, name: str, key: str) -> Json:
        """Return what was saved under this name and key, else None."""
        return self._folder.read(name, key)

    def save(self, name: str, key: str, data: Json) -> None:
        with contextlib.suppress(TplgenError):
            self._folder.write(name, key, data)
