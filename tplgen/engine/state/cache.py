"""`.tplgen/`: JSON files that only save time. Any of them may be missing, garbled or unwritable."""

import contextlib
import json
from binascii import crc32

from tplgen.diagnostics import TplgenError
from tplgen.engine.fs.disk import CACHE_FOLDER, TEMPORARY, Disk
from tplgen.language import Json

_IGNORE_FILE = f"{CACHE_FOLDER}/.gitignore"
_IGNORE_ALL = b"# tplgen's cache: deleting it costs only time.\n*\n"


class Cache:
    """Each file starts with a line that holds its key and the checksum of the rest."""

    def __init__(self, disk: Disk) -> None:
        self._disk = disk
        self.was_garbled = False

    def make_folder(self) -> None:
        with contextlib.suppress(TplgenError):
            # A link that came with a checkout must not lead our writes elsewhere.
            if self._disk.is_link(CACHE_FOLDER) or self._disk.status(CACHE_FOLDER):
                self._disk.remove(CACHE_FOLDER)
            self._disk.make_folder(CACHE_FOLDER)

    def hide_from_git(self) -> None:
        with contextlib.suppress(TplgenError):
            if self._disk.read(_IGNORE_FILE) != _IGNORE_ALL:
                self._disk.write(_IGNORE_FILE, _IGNORE_ALL)

    def drop_leftovers(self) -> None:
        """Remove what killed runs were writing. Only for the run whose turn it is."""
        with contextlib.suppress(TplgenError):
            for name in self._disk.entries(CACHE_FOLDER):
                if name.startswith(TEMPORARY):
                    self._disk.remove(f"{CACHE_FOLDER}/{name}")

    def has(self, name: str) -> bool:
        return self._disk.status(f"{CACHE_FOLDER}/{name}") is not None

    def load(self, name: str, key: str) -> Json:
        """What was saved under this name and key, else None."""
        try:
            content = self._disk.read(f"{CACHE_FOLDER}/{name}")
        except TplgenError:
            return None
        if content is None:
            return None
        header, _, body = content.partition(b"\n")
        saved_key, _, checksum = header.decode("latin-1").rpartition(" ")
        if checksum != str(crc32(body)):
            self.was_garbled = True
            return None
        return json.loads(body) if saved_key == key else None

    def save(self, name: str, key: str, data: Json) -> None:
        with contextlib.suppress(TplgenError):
            self.save_or_fail(name, key, data)

    def save_or_fail(self, name: str, key: str, data: Json) -> None:
        body = json.dumps(data, separators=(",", ":"), check_circular=False).encode()
        self._disk.write(f"{CACHE_FOLDER}/{name}", f"{key} {crc32(body)}\n".encode() + body)
