"""Which files are tplgen's, by the committed lock and by the local journal.

The journal holds the last few fingerprints that tplgen wrote to each path, and is saved before the files
are. It vouches for them when a kill, a stash or a branch switch has parted the lock from the files.
"""

import os
from collections.abc import Mapping, Set
from functools import cached_property

from tplgen.diagnostics import TplgenError
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.paths import LOCK_FILE, Fence
from tplgen.engine.state.cache import Cache
from tplgen.engine.state.fingerprint import EDITABLE, UNREADABLE, fingerprint, line_ends, vouches
from tplgen.engine.state.lockfile import Entry, Lock
from tplgen.engine.state.stat_cache import FileDigests

_JOURNAL_NAME, _JOURNAL_KEY = "journal", "1"
_JOURNAL_DEPTH = 4


class Ownership:
    def __init__(self, disk: Disk, cache: Cache, digests: FileDigests, encodings: Mapping[str, str]) -> None:
        """`encodings` has each job's."""
        self._disk = disk
        self._cache = cache
        self._digests = digests
        self._encodings = encodings
        self.lock_content = disk.read(LOCK_FILE)
        self.lock = Lock(self.lock_content)
        self._journal: dict[str, list[list[str]]] = cache.load(_JOURNAL_NAME, _JOURNAL_KEY) or {}
        self.owners = {path: entries[-1] for path, entries in self.lock.entries.items()}
        fence = Fence(disk)
        # The same path may be somebody's own file on this branch, so the journal alone claims only its bytes.
        for path in self._journal.keys() - self.owners.keys():
            if not fence.fault(path) and (entry := self.voucher(path)):
                self.owners[path] = entry

    def entries(self, path: str) -> list[Entry]:
        return [*self.lock.entries.get(path, ()), *(Entry(*entry) for entry in self._journal.get(path, ()))]

    def last_written(self, path: str) -> str:
        return self._journal[path][-1][0] if path in self._journal else ""

    def voucher(self, path: str) -> Entry | None:
        """The entry that shows the file on disk to be tplgen's work."""
        for entry in self.entries(path):
            if vouches(entry.fingerprint, self.look_at(path, entry)[0]):
                return entry
        return None

    def look_at(self, path: str, entry: Entry) -> tuple[str, str]:
        """The file's fingerprint, of the entry's kind, and its line ends; both empty if there is no file."""
        editable = entry.fingerprint.startswith(EDITABLE)
        encoding = self._encodings.get(entry.job, "utf-8")

        def summarise(content: bytes) -> str:
            return f"{fingerprint(content, editable, encoding)} {line_ends(content)}"

        try:
            summary = self._digests.of(path, self._kind(entry), summarise)
        except TplgenError:
            summary = UNREADABLE
        actual, _, ends = summary.partition(" ")
        return actual, ends

    def has_written(self, path: str, entry: Entry, content: bytes, status: os.stat_result) -> None:
        self._digests.learn(path, self._kind(entry), status, f"{entry.fingerprint} {line_ends(content)}")

    def is_tidied_form(self, path: str, generated: str, actual: str) -> bool:
        """Whether white-space fixers made the file from what is still generated, so that it may stay."""
        locked = [entry.fingerprint for entry in self.lock.entries.get(path, ())]
        is_as_written = actual in (generated, self.last_written(path))
        return not is_as_written and vouches(generated, actual) and (not locked or generated in locked)

    def known_name(self, path: str) -> str:
        """The name under which we own this file, if a link or its letter case gives it two."""
        return path if path in self.owners else self._names_by_identity.get(self._identity(path), path)

    def promise(
        self, entries: Mapping[str, Entry], vouchers: Mapping[str, Entry], given_up: Set[str]
    ) -> None:
        """Journal the entries before their files are written. `vouchers` are for the files as they are."""
        journal = {
            path: self._journal[path] for path in (self.owners.keys() & self._journal.keys()) - given_up
        }
        for path, entry in entries.items():
            history = journal.get(path, [])
            if history[-1:] != [list(entry)]:
                newest = [list(vouchers[path]), list(entry)] if path in vouchers else [list(entry)]
                journal[path] = [*(old for old in history if old not in newest), *newest][-_JOURNAL_DEPTH:]
        if journal != self._journal:
            self._cache.save_or_fail(_JOURNAL_NAME, _JOURNAL_KEY, journal)
            self._journal = journal

    @cached_property
    def _names_by_identity(self) -> dict[object, str]:
        return {identity: path for path in self.owners if (identity := self._identity(path))}

    def _identity(self, path: str) -> tuple[int, int] | None:
        status = self._disk.status(path)
        return (status.st_dev, status.st_ino) if status and status.st_ino and status.st_nlink == 1 else None

    def _kind(self, entry: Entry) -> str:
        """How a file's fingerprint is taken."""
        return (
            f"kept {self._encodings.get(entry.job)}" if entry.fingerprint.startswith(EDITABLE) else "output"
        )
