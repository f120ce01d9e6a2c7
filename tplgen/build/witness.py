"""A disk that remembers what it was asked, so that a run can leave a receipt."""

import contextlib
import os

from tplgen.build import receipt
from tplgen.build.disk import CACHE_FOLDER, Disk
from tplgen.config import FILE_NAMES
from tplgen.diagnostics import TplgenError


class WitnessedDisk(Disk):
    def __init__(self, root: str, started_ns: int) -> None:
        """`started_ns` is a moment before the configuration was read."""
        super().__init__(root)
        self._started_ns = started_ns
        self._files: dict[str, os.stat_result | None] = {}
        self._written: dict[str, os.stat_result | None] = {}
        self._folders: dict[str, str] = {}

    def status(self, path: str) -> os.stat_result | None:
        status = super().status(path)
        self._files.setdefault(path, status)
        return status

    def exists(self, path: str) -> bool:
        return bool(self.status(path)) or super().exists(path)

    def entries(self, folder: str) -> dict[str, bool]:
        entries = super().entries(folder)
        self._folders.setdefault(folder, receipt.listing(entries))
        return entries

    def write(self, path: str, content: bytes) -> os.stat_result | None:
        status = self._written[path] = super().write(path, content)
        return status

    def leave_receipt(self, modules: int) -> None:
        """There is none if someone else has changed a file since the run began, or just before."""
        for name in FILE_NAMES:
            self.status(name)
        seen = {}
        for path, status in (self._files | self._written).items():
            if path.startswith(CACHE_FOLDER):
                continue
            if status and path not in self._written and not receipt.is_final(status, self._started_ns):
                return
            seen[path] = receipt.stamp(status) if status else ""
        absolute = {self.absolute(path): what for path, what in (seen | self._folders).items()}
        with contextlib.suppress(TplgenError):
            self.write(receipt.PATH, receipt.content(self.root, modules, absolute))
