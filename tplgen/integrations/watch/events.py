"""Waking the watcher when something may have changed. Events are lost and doubled, so they never say what."""

import contextlib
import os
import queue
import sys
import time
from collections.abc import Callable, Collection
from typing import TYPE_CHECKING

from tplgen.engine.fs.disk import LOCAL_FOLDER

if TYPE_CHECKING:
    from watchdog.events import FileSystemEvent
    from watchdog.observers.api import BaseObserver

POLL_SECONDS = 0.3
_SAFETY_POLL_SECONDS = 3.0  # some mounts send no events, and nothing says so
_QUIET_SECONDS = 0.003
_BUSY_QUIET_SECONDS = 0.1  # after a burst, such as a branch switch
_BURST = 20
_OPEN_FILE_SECONDS = 0.5
_LONGEST_WAIT_SECONDS = 2.0


class Events:
    """File system events from watchdog, with a timer for those that never come."""

    def __init__(self, root: str, *, poll: bool, on_fallback: Callable[[OSError], None]) -> None:
        self._root = root
        self._is_polling = poll
        self._on_fallback = on_fallback
        self._events: queue.SimpleQueue[FileSystemEvent] = queue.SimpleQueue()
        self._observer: BaseObserver | None = None
        self._watched: dict[str, tuple[bool, int]] = {}
        self._files: Collection[str] = ()

    def watch(self, folders: Collection[str], files: Collection[str]) -> None:
        """Watch these folders, given from the root. In them, only writes to `files` count."""
        self._files = files
        wanted = self._watches_for(folders)
        if self._is_polling or wanted == self._watched:
            return
        self.close()
        self._watched = wanted
        try:
            self._start()
        except FileNotFoundError:  # the folder is gone; the next call starts again
            self.close()
        except OSError as failure:
            self.close()
            self._is_polling = True
            self._on_fallback(failure)

    def wait(self, seconds: float) -> None:
        """Return after an event, once the activity has died down, or when the time is up."""
        event = self._next(max(0.0, min(seconds, _SAFETY_POLL_SECONDS if self._observer else POLL_SECONDS)))
        give_up_at = time.monotonic() + _LONGEST_WAIT_SECONDS
        being_written: set[str | bytes] = set()
        count = 0
        while event and time.monotonic() < give_up_at:
            count += 1
            if event.is_directory and event.src_path in self._watched:
                self._watched = {}  # a watch dies with its folder, whose number a new folder may get
            elif event.event_type == "modified" and sys.platform == "linux":  # which alone reports closing
                being_written.add(event.src_path)
            else:
                being_written.discard(event.src_path)
            quiet = _BUSY_QUIET_SECONDS if count > _BURST else _QUIET_SECONDS
            event = self._next(_OPEN_FILE_SECONDS if being_written else quiet)

    def close(self) -> None:
        observer, self._observer, self._watched = self._observer, None, {}
        if observer:
            observer.stop()

    def dispatch(self, event: "FileSystemEvent") -> None:
        """Called by watchdog, on its own thread."""
        is_about_content = event.event_type not in ("created", "deleted", "moved")
        is_our_write = LOCAL_FOLDER + os.sep in os.fsdecode(event.src_path)
        if not is_our_write and (event.src_path in self._files or not is_about_content):
            self._events.put(event)

    def _next(self, seconds: float) -> "FileSystemEvent | None":
        try:
            return self._events.get(timeout=seconds)
        except queue.Empty:
            return None

    def _watches_for(self, folders: Collection[str]) -> dict[str, tuple[bool, int]]:
        """Return whether each watch is recursive, and its inode. Watches cost threads, so they are few."""
        is_recursive = {self._root: False}
        for folder in folders:
            first = folder.partition("/")[0]
            is_inside = first not in ("", ".", "..") and not first.endswith(":")
            path = os.path.normpath(os.path.join(self._root, first if is_inside else folder))
            is_recursive.setdefault(path, is_inside)
        watches = {}
        for path, recursive in is_recursive.items():
            with contextlib.suppress(OSError):
                watches[path] = recursive, os.stat(path).st_ino
        return watches

    def _start(self) -> None:
        from watchdog import events
        from watchdog.observers import Observer

        # Reads are left out, or each run would wake the next.
        kinds: list[type[FileSystemEvent]] = [
            *(events.FileCreatedEvent, events.FileDeletedEvent, events.FileMovedEvent),
            *(events.DirCreatedEvent, events.DirDeletedEvent, events.DirMovedEvent),
            *(events.FileModifiedEvent, events.FileClosedEvent),
        ]
        handler = events.FileSystemEventHandler()
        handler.dispatch = self.dispatch  # type: ignore[method-assign]
        self._observer = Observer()
        self._observer.start()
        for path, (recursive, _) in self._watched.items():
            self._observer.schedule(handler, path, recursive=recursive, event_filter=kinds)
