"""`.tplgen/`, the folder of uncommitted files, and the format of the JSON files in it.

Each JSON file starts with a line that holds a key and the CRC-32 of the rest. A reader names the key it
expects, and treats a file with another key as missing. The files are data, and are never executed.
"""

import contextlib
import json
from binascii import crc32
from collections.abc import Callable
from typing import Any, TypeVar, cast

from tplgen.diagnostics import TplgenError
from tplgen.engine.fs.disk import LOCAL_FOLDER, TEMPORARY_PREFIX, Disk
from tplgen.language import Json

T = TypeVar("T")

BACKUP_FOLDER = f"{LOCAL_FOLDER}/overwritten"
"""State, not cache: the copies of hand edits that `--force` replaced. tplgen never deletes them."""

RUN_LOCK = f"{LOCAL_FOLDER}/turn"  # every version must use this name, or their runs would overlap
WATCHER_LOCK = f"{LOCAL_FOLDER}/watcher"

_IGNORE_FILE = f"{LOCAL_FOLDER}/.gitignore"
_IGNORE_ALL = (
    b"# tplgen's local files. Before you delete them, see whether overwritten/ holds your work.\n*\n"
)


class LocalFolder:
    def __init__(self, disk: Disk) -> None:
        self._disk = disk
        self.is_damaged = False  # a file failed its checksum
        self._converted: dict[str, tuple[bytes | None, Any]] = {}  # by name: the content, and the result

    def create(self) -> None:
        with contextlib.suppress(TplgenError):
            # A link that came with a checkout must not lead our writes elsewhere.
            if self._disk.is_link(LOCAL_FOLDER) or self._disk.status(LOCAL_FOLDER):
                self._disk.remove(LOCAL_FOLDER)
            self._disk.make_folder(LOCAL_FOLDER)

    def hide_from_git(self) -> None:
        with contextlib.suppress(TplgenError):
            if self._disk.read(_IGNORE_FILE) != _IGNORE_ALL:
                self._disk.write(_IGNORE_FILE, _IGNORE_ALL)

    def remove_temporary_files(self) -> None:
        """Remove what killed runs were writing. The caller must hold the run lock."""
        with contextlib.suppress(TplgenError):
            for name in self._disk.entries(LOCAL_FOLDER):
                if name.startswith(TEMPORARY_PREFIX):
                    self._disk.remove(f"{LOCAL_FOLDER}/{name}")

    def has(self, name: str) -> bool:
        return self._disk.status(f"{LOCAL_FOLDER}/{name}") is not None

    def read(self, name: str, key: str) -> Json:
        """Return the data written under this name and key; None if it is missing or damaged."""
        return self._decode(self._content(name), key)

    def read_shared(self, name: str, key: str, convert: Callable[[Json], T]) -> T:
        """Return `convert(read(name, key))`: the same object while the file is unchanged, for a watcher."""
        content = self._content(name)
        if name not in self._converted or self._converted[name][0] != content:
            self._converted[name] = content, convert(self._decode(content, key))
        return cast(T, self._converted[name][1])

    def _content(self, name: str) -> bytes | None:
        try:
            return self._disk.read(f"{LOCAL_FOLDER}/{name}")
        except TplgenError:
            return None

    def _decode(self, content: bytes | None, key: str) -> Json:
        if content is None:
            return None
        header, _, body = content.partition(b"\n")
        saved_key, _, checksum = header.decode("latin-1").rpartition(" ")
        if checksum != str(crc32(body)):
            self.is_damaged = True
            return None
        return json.loads(body) if saved_key == key else None

    def write(self, name: str, key: str, data: Json) -> None:
        body = json.dumps(data, separators=(",", ":"), check_circular=False).encode()
        self._disk.write(f"{LOCAL_FOLDER}/{name}", f"{key} {crc32(body)}\n".encode() + body)
