"""The cache of file digests. A file is read again only if its stamp has changed, or was racy."""

import os
import time
from collections.abc import Callable, Iterator

from tplgen import __version__
from tplgen.engine.fs import snapshot
from tplgen.engine.fs.disk import PACKAGE, Disk
from tplgen.engine.state.cache import Cache
from tplgen.text import digest

_CACHE_NAME, _CACHE_KEY = "digests", "1"


class StatCache:
    def __init__(self, disk: Disk, cache: Cache | None = None) -> None:
        self._disk = disk
        self._cache = cache
        self._saved: dict[str, list[str]] = {}
        self._used: dict[str, list[str]] = {}

    def load(self) -> None:
        self._saved = (self._cache and self._cache.load(_CACHE_NAME, _CACHE_KEY)) or {}

    def of(self, path: str, kind: str = "", summarise: Callable[[bytes], str] = digest) -> str:
        """Return `summarise` of the file's bytes, cached under `kind`; "" if there is no such file."""
        status = self._disk.status(path)
        if status is None:
            return ""
        key = f"{kind}:{path}"
        stamp = snapshot.stamp(status)
        known = self._used.get(key) or self._saved.get(key)
        if known and known[0] == stamp:
            self._used[key] = known
            return known[1]
        is_reliable = snapshot.is_reliable(status, time.time_ns())
        content = self._disk.read(path)
        summary = "" if content is None else summarise(content)
        if is_reliable:
            self._used[key] = [stamp, summary]
        return summary

    def add(self, path: str, kind: str, status: os.stat_result, summary: str) -> None:
        """Cache the summary of a file that was just written."""
        self._used[f"{kind}:{path}"] = [snapshot.stamp(status), summary]

    def tplgen_version(self) -> str:
        """Return a digest of tplgen's own code, as two installs from git can share a version number."""
        return digest(" ".join([__version__, *map(self._code_digest, _code_files(PACKAGE))]))

    def _code_digest(self, file: os.DirEntry[str]) -> str:
        if os.name != "nt":
            return self.of(file.path)
        # No stamp is cached on Windows. Installing sets the time, and the folder's listing has it for free.
        return f"{file.stat().st_size} {file.stat().st_mtime_ns}"

    def save(self) -> None:
        if self._cache and self._used != self._saved:
            self._cache.save(_CACHE_NAME, _CACHE_KEY, self._used)
            self._saved = dict(self._used)


def _code_files(folder: str) -> Iterator[os.DirEntry[str]]:
    with os.scandir(folder) as found:
        entries = sorted(found, key=lambda entry: entry.name)
    for entry in entries:
        if not entry.is_dir():
            yield entry
        elif entry.name not in ("__pycache__", "kits"):
            yield from _code_files(entry.path)
