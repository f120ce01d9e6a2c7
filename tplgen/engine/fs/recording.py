"""A disk that remembers what it was asked, and so can tell whether its answers still hold."""

import contextlib
import os

from tplgen.config import FILE_NAMES
from tplgen.diagnostics import TplgenError
from tplgen.engine.fs import snapshot as receipt
from tplgen.engine.fs.disk import CACHE_FOLDER, Disk


class WitnessedDisk(Disk):
    def __init__(self, root: str, started_ns: int) -> None:
        """`started_ns` is a moment before the configuration was read."""
        super().__init__(root)
        self._started_ns = started_ns
        self._files: dict[str, os.stat_result | None] = {}
        self._written: dict[str, os.stat_result | None] = {}
        self._folders: dict[str, dict[str, bool]] = {}
        for name in FILE_NAMES:
            self.status(name)

    def status(self, path: str) -> os.stat_result | None:
        status = super().status(path)
        self._files.setdefault(path, status)
        return status

    def exists(self, path: str) -> bool:
        return bool(self.status(path)) or super().exists(path)

    def entries(self, folder: str) -> dict[str, bool]:
        entries = super().entries(folder)
        self._folders.setdefault(folder, dict(entries))
        return entries

    def write(self, path: str, content: bytes, *, is_new: bool = False) -> os.stat_result | None:
        status = self._written[path] = super().write(path, content, is_new=is_new)
        self._note_in_folders(path)
        return status

    def has_changed(self) -> bool:
        return not all(receipt.is_unchanged(*pair) for pair in self._seen().items())

    def leave_receipt(self, modules: int) -> None:
        """There is none if someone else has changed a file since the run began, or just before."""
        read = (status for path, status in self._files.items() if path not in self._written and _counts(path))
        if all(receipt.is_final(status, self._started_ns) for status in read if status):
            with contextlib.suppress(TplgenError):
                self.write(receipt.PATH, receipt.content(self.root, modules, self._seen()))

    def _note_in_folders(self, path: str) -> None:
        """Our own new files, and the folders made for them, are no change."""
        is_folder = False
        while path:
            path, _, name = path.rpartition("/")
            if (entries := self._folders.get(path or ".")) is not None:
                entries[name] = is_folder
            is_folder = True

    def _seen(self) -> dict[str, str]:
        files = {
            path: receipt.stamp(status) if status else ""
            for path, status in (self._files | self._written).items()
        }
        folders = {folder: receipt.listing(entries) for folder, entries in self._folders.items()}
        return {self.absolute(path): seen for path, seen in (files | folders).items() if _counts(path)}


def _counts(path: str) -> bool:
    return not path.startswith(CACHE_FOLDER)
