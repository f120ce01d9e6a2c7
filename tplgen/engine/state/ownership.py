"""Which files are tplgen's, according to the committed lock and the local journal."""

import os
from collections.abc import Mapping, Set
from functools import partial

from tplgen.diagnostics import TplgenError
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.git import tracked_files
from tplgen.engine.fs.letter_case import Spellings
from tplgen.engine.fs.paths import LOCK_FILE, file_of, fold, output_root, split_block
from tplgen.engine.state.blocks import block_fingerprint, find_block
from tplgen.engine.state.fingerprint import EDITABLE, UNREADABLE, fingerprint, fingerprints_match, line_ends
from tplgen.engine.state.journal import Journal
from tplgen.engine.state.lockfile import Entry, Lock, parse_lock
from tplgen.engine.state.stat_cache import StatCache

_PLAIN = "output"


class Ownership:
    """The owner of each output, and whether its file still holds what tplgen wrote."""

    def __init__(
        self, lock: Lock, journal: Journal, disk: Disk, digests: StatCache, encodings: Mapping[str, str]
    ) -> None:
        self.lock = lock
        self.journal = journal
        self.owners: dict[str, Entry] = {}  # by path; `load_ownership` fills it
        self.spellings = Spellings(disk.root)
        self._disk = disk
        self._digests = digests
        self._encodings = encodings  # by job
        self._paths_by_folded: dict[str, str] | None = None
        self._paths_by_inode: dict[object, str] | None = None

    def entries(self, path: str) -> list[Entry]:
        """Return every entry for the path: the lock's, then the journal's."""
        return [*self.lock.entries.get(path, ()), *self.journal.entries(path)]

    def matching_entry(self, path: str) -> Entry | None:
        """Return an entry that the file on disk matches. None means that it is missing or was edited."""
        for entry in self.entries(path):
            actual, _ = self.fingerprint_on_disk(path, entry.fingerprint, entry.job)
            if fingerprints_match(entry.fingerprint, actual):
                return entry
        return None

    def fingerprint_on_disk(self, path: str, recorded: str, job: str) -> tuple[str, str]:
        """Return the file's fingerprint, of the same kind as the `recorded` one, and its line ends.

        Both are empty if there is no such file.
        """
        try:
            if ":" in path:
                summary = self._block_fingerprint(path, recorded, job)
            elif recorded.startswith(EDITABLE):
                encoding = self._encodings.get(job, "utf-8")
                summary = self._digests.of(
                    path, self._kind(recorded, job), partial(_summary, editable_in=encoding)
                )
            else:
                summary = self._digests.of(path, _PLAIN, _summary)
        except TplgenError:
            summary = UNREADABLE
        actual, _, ends = summary.partition(" ")
        return actual, ends

    def cache_fingerprint(self, path: str, entry: Entry, content: bytes, status: os.stat_result) -> None:
        """Cache the fingerprint of a file that was just written, so that the next run need not read it."""
        kind = self._kind(entry.fingerprint, entry.job)
        self._digests.add(path, kind, status, f"{entry.fingerprint} {line_ends(content)}")

    def is_tidied_form(self, path: str, generated: str, actual: str) -> bool:
        """Return whether the file is the generated text after white-space fixers, and so may stay."""
        locked = [entry.fingerprint for entry in self.lock.entries.get(path, ())]
        is_as_written = actual in (generated, self.journal.last_written(path))
        is_locked = not locked or generated in locked
        return not is_as_written and fingerprints_match(generated, actual) and is_locked

    def owned_path(self, path: str) -> str:
        """Return the path under which the file is owned, as a link or its letter case may give it two."""
        if path in self.owners:
            return path
        if self._paths_by_folded is None:
            self._paths_by_folded = {fold(owned): owned for owned in self.owners}
        owned = self._paths_by_folded.get(fold(path))
        if owned and self.spellings.of(owned) == self.spellings.of(path):
            return owned  # on FAT and on shares, each spelling may have an inode of its own
        if self._paths_by_inode is None:
            self._paths_by_inode = {inode: owned for owned in self.owners if (inode := self._inode(owned))}
        return self._paths_by_inode.get(self._inode(path), path)

    def write_journal(
        self, new: Mapping[str, Entry], replaced: Mapping[str, Entry], released: Set[str]
    ) -> None:
        """Journal the entries of a run before it writes their files. `released` paths are owned no more."""
        self.journal.write(new, replaced, keep=self.owners.keys() - released)

    def _block_fingerprint(self, output: str, recorded: str, job: str) -> str:
        """Return the fingerprint of a block; "" if its markers are gone, or if its text was deleted."""
        (path, name), encoding = split_block(output), self._encodings.get(job, "utf-8")

        def summarise(content: bytes) -> str:
            try:
                return block_fingerprint(find_block(content, path, name, encoding).body())
            except TplgenError:
                return ""

        actual, empty = self._digests.of(path, f"block {name} {encoding}", summarise), block_fingerprint("")
        is_emptied = fingerprints_match(empty, actual) and not fingerprints_match(recorded, actual)
        return "" if is_emptied else actual

    def _inode(self, path: str) -> tuple[int, int] | None:
        status = self._disk.status(path)
        return (status.st_dev, status.st_ino) if status and status.st_ino and status.st_nlink == 1 else None

    def _kind(self, recorded: str, job: str) -> str:
        """Return the stat cache's name for the way that such a fingerprint is taken."""
        return f"kept {self._encodings.get(job)}" if recorded.startswith(EDITABLE) else _PLAIN


def _summary(content: bytes, editable_in: str = "") -> str:
    """Return a file's fingerprint and line ends. `editable_in` is the encoding of one that has regions."""
    return f"{fingerprint(content, bool(editable_in), editable_in or 'utf-8')} {line_ends(content)}"


def load_ownership(
    disk: Disk, journal: Journal, digests: StatCache, encodings: Mapping[str, str]
) -> Ownership:
    """Read the lock, and add the untracked files that only the journal lists and that still match it."""
    lock = parse_lock(disk.read(LOCK_FILE))
    ownership = Ownership(lock, journal, disk, digests, encodings)
    ownership.owners = {path: entries[-1] for path, entries in lock.entries.items()}
    root = output_root(disk)
    # The same path may be a person's own file on this branch, so the journal alone claims only its bytes.
    unlocked = {
        path: entry
        for path in journal.paths() - lock.entries.keys()
        if not root.why_forbidden(file_of(path)) and (entry := ownership.matching_entry(path))
    }
    tracked = tracked_files([root.resolver.resolve(file_of(path)) for path in unlocked])
    for path, entry in unlocked.items():
        if root.resolver.resolve(file_of(path)) in tracked:
            journal.forget(path)
        else:
            ownership.owners[path] = entry
    return ownership
