"""Recording what a run saw on disk, to tell later whether another run could have a different result.

The watcher uses this to decide when to run again, doit to notice that an earlier task changed an input,
and the command line to save a snapshot.

A recording keeps the first thing seen of each file and folder, so an edit in the middle of the run counts
as a change. The run's own writes and removals replace what was seen, so they do not. A file is compared by
its stamp; if the stamp was racy (see `snapshot.is_reliable`), by its content too.
"""

import contextlib
import os
import time
from collections.abc import Iterator
from operator import methodcaller

from tplgen.config import FILE_NAMES
from tplgen.diagnostics import TplgenError
from tplgen.engine.fs import snapshot
from tplgen.engine.fs.disk import LOCAL_FOLDER, PACKAGE, Disk, DiskError


class Recording:
    """The files and folders that one run saw, by their paths in the project."""

    def __init__(self, disk: Disk, started_ns: int) -> None:
        self.files: dict[str, os.stat_result | None] = {}  # None: there was no such file
        self.folders: dict[str, dict[str, bool]] = {}
        self.racy: dict[str, int] = {}  # the hash of each content that its stamp does not prove
        self.not_regular: set[str] = set()  # folders and broken links found where a file was looked for
        self.written: set[str] = set()
        self.met_disk_error = False  # so another run may differ, even if nothing has changed
        self.started_ns = started_ns
        self._disk = disk

    def has_changed(self) -> bool:
        """Return whether any file or folder differs from what was seen."""
        folders = self.folders.items()
        is_same = all(
            snapshot.is_unchanged(self._disk.absolute(it), snapshot.listing(seen)) for it, seen in folders
        )
        return not is_same or self.has_changed_file()

    def has_changed_file(self) -> bool:
        """Return whether a file was edited, removed, or created where one was looked for."""
        return not (
            all(_stamp(self._disk.status(path)) == _stamp(status) for path, status in self.files.items())
            and all(map(self._has_same_content, list(self.racy)))
            and all(map(self._disk.exists, self.not_regular))
        )

    def has_lost_file(self, later: "Recording") -> bool:
        """Return whether a file that was there is gone. Those that `later` has just seen are not."""
        unseen = (path for path, status in self.files.items() if status and not later.files.get(path))
        return not all(map(self._disk.exists, unseen))

    def note_change(self, path: str, status: os.stat_result | None) -> None:
        """Record the run's own write, or with no `status` its removal, and the effect on the folders."""
        self.files[path] = status
        self.written.add(path)
        self.racy.pop(path, None)
        self.not_regular.discard(path)
        is_folder = False
        while path:
            parent, _, name = path.rpartition("/")
            if (entries := self.folders.get(parent or ".")) is not None:
                if status or (is_folder and self._disk.exists(path)):
                    entries[name] = is_folder
                else:
                    entries.pop(name, None)
            path, is_folder = parent, True

    def _has_same_content(self, path: str) -> bool:
        status = self.files[path]
        is_reliable = status is not None and snapshot.is_reliable(status, time.time_ns())
        try:
            is_same = hash(self._disk.read(path)) == self.racy[path]
        except TplgenError:
            return False
        if is_same and is_reliable:
            del self.racy[path]
        return is_same


class RecordingDisk(Disk):
    """A disk that adds each access outside `.tplgen/` to its current recording."""

    def __init__(self, root: str) -> None:
        super().__init__(root)
        self.recording = Recording(Disk(root), 0)

    def start_recording(self, started_ns: int) -> Recording:
        """Begin a new recording. `started_ns` is a moment before the configuration is read."""
        self.recording = Recording(Disk(self.root), started_ns)
        for name in FILE_NAMES:  # the configuration is not read through a disk
            with contextlib.suppress(TplgenError):
                self.read(name)
        return self.recording

    def save_snapshot(self, modules: int) -> None:
        """Save the recording as the snapshot, unless someone changed a file during or just before the run."""
        recording = self.recording
        for path, status in recording.files.items():
            if path in recording.written:
                if path in recording.racy:
                    return
            elif status and not snapshot.is_reliable(status, recording.started_ns):
                return
        absolute, stamp = self.absolute, snapshot.stamp
        # The next check ends at the first difference, so what changes most comes first: tplgen's code last.
        seen = {absolute(folder): snapshot.listing(entries) for folder, entries in recording.folders.items()}
        for path in sorted(recording.files, key=methodcaller("startswith", PACKAGE)):
            status = recording.files[path]
            seen.setdefault(absolute(path), stamp(status) if status else "")
        content = snapshot.content(self.root, modules, seen)
        with contextlib.suppress(TplgenError):
            self.write(snapshot.PATH, content)

    def status(self, path: str) -> os.stat_result | None:
        status = super().status(path)
        if path[:1] != "." or not _is_local(path):  # the first test is quicker, and this runs for every file
            self.recording.files.setdefault(path, status)
        return status

    def exists(self, path: str) -> bool:
        if self.status(path):
            return True
        exists = super().exists(path)
        if exists and not _is_local(path):
            self.recording.not_regular.add(path)
        return exists

    def read(self, path: str) -> bytes | None:
        moment_ns = time.time_ns()
        with self._noting_errors():
            content = super().read(path)
        status = self.recording.files.get(path)
        if status and path not in self.recording.written and not snapshot.is_reliable(status, moment_ns):
            self.recording.racy.setdefault(path, hash(content))
        return content

    def entries(self, folder: str) -> dict[str, bool]:
        entries = super().entries(folder)
        if not _is_local(folder):
            self.recording.folders.setdefault(folder, dict(entries))
        return entries

    def write(self, path: str, content: bytes, *, is_new: bool = False) -> os.stat_result | None:
        with self._noting_errors():
            status = super().write(path, content, is_new=is_new)
        if not _is_local(path):
            self.recording.note_change(path, status or super().status(path))
            if status is None:
                self.recording.racy[path] = hash(content)
        return status

    def rename(self, old: str, new: str) -> None:
        with self._noting_errors():
            super().rename(old, new)

    def remove(self, path: str) -> None:
        with self._noting_errors():
            super().remove(path)
        if not _is_local(path):
            self.recording.note_change(path, None)

    @contextlib.contextmanager
    def _noting_errors(self) -> Iterator[None]:
        try:
            yield
        except DiskError:
            self.recording.met_disk_error = True
            raise


def _stamp(status: os.stat_result | None) -> str:
    return snapshot.stamp(status) if status else ""


def _is_local(path: str) -> bool:
    return path.startswith(LOCAL_FOLDER) and path.partition("/")[0] == LOCAL_FOLDER
