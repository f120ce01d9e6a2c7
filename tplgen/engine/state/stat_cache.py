"""Digests of files. A file is read again only if its status says that it may have changed."""

import os
import time
from collections.abc import Callable

from tplgen import __version__
from tplgen.engine.fs import snapshot as receipt
from tplgen.engine.fs.disk import PACKAGE, Disk
from tplgen.engine.state.cache import Cache
from tplgen.text import digest

_CACHE_NAME, _CACHE_KEY = "digests", "1"


class FileDigests:
    def __init__(self, disk: Disk, cache: Cache | None = None) -> None:
        self._disk = disk
        self._cache = cache
        self._saved: dict[str, list[str]] = (cache and cache.load(_CACHE_NAME, _CACHE_KEY)) or {}
        self._used: dict[str, list[str]] = {}

    def of(self, path: str, kind: str = "", summarise: Callable[[bytes], str] = digest) -> str:
        """`summarise` of the file's bytes, remembered under `kind`; empty if there is no such file."""
        status = self._disk.status(path)
        if status is None:
            return ""
        key = f"{kind}:{path}"
        stamp = receipt.stamp(status)
        known = self._used.get(key) or self._saved.get(key)
        if known and known[0] == stamp:
            self._used[key] = known
            return known[1]
        stamp_is_final = receipt.is_final(status, time.time_ns())
        content = self._disk.read(path)
        summary = "" if content is None else summarise(content)
        if stamp_is_final:
            self._used[key] = [stamp, summary]
        return summary

    def learn(self, path: str, kind: str, status: os.stat_result, summary: str) -> None:
        """Spare the next run reading a file that we have just written."""
        self._used[f"{kind}:{path}"] = [receipt.stamp(status), summary]

    def of_tplgen(self) -> str:
        """The version and the code, as two installs from git can share a version number."""
        digests = [__version__]
        for folder, subfolders, names in os.walk(PACKAGE):
            subfolders[:] = sorted(set(subfolders) - {"__pycache__", "kits"})
            digests += (self.of(f"{folder}/{name}".replace(os.sep, "/")) for name in sorted(names))
        return digest(" ".join(digests))

    def save(self) -> None:
        if self._cache and self._used != self._saved:
            self._cache.save(_CACHE_NAME, _CACHE_KEY, self._used)
            self._saved = dict(self._used)
