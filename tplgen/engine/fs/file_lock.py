"""An exclusive lock on a file, held through the operating system.

A lock is either free or held by one live process. The system releases it when that process ends, however
it ends, so there is never a stale lock to clean up, and the file's existence and content mean nothing.
Where no lock can be had at all (a read-only disk), the caller goes on without: it cannot write either.

This is not the `filelock` package because importing that takes as long as a whole idle run.
"""

import contextlib
import errno
import os
import sys
import time
from collections.abc import Callable, Iterator

_LONG_WAIT_SECONDS = 2.0
_RETRY_SECONDS = 0.01

if sys.platform == "win32":
    import msvcrt

    def _lock(descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)

else:
    import fcntl

    def _lock(descriptor: int) -> None:
        # Unlike flock, lockf is not inherited by forked workers, which might outlive a killed run.
        fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


@contextlib.contextmanager
def try_acquire(path: str) -> Iterator[bool]:
    """Hold the lock for the block and yield True, or yield False at once if another process holds it."""
    with contextlib.ExitStack() as cleanup:
        acquired = True
        with contextlib.suppress(OSError):
            descriptor = os.open(path, os.O_RDWR | os.O_CREAT | getattr(os, "O_NOFOLLOW", 0), 0o666)
            cleanup.callback(os.close, descriptor)
            try:
                _lock(descriptor)
            except OSError as failure:
                acquired = failure.errno not in (errno.EACCES, errno.EAGAIN)
        yield acquired


@contextlib.contextmanager
def acquire(path: str, on_long_wait: Callable[[], None]) -> Iterator[None]:
    """Wait for the lock and hold it for the block. `on_long_wait` is called at most once."""
    notify_at: float | None = time.monotonic() + _LONG_WAIT_SECONDS
    while True:
        with try_acquire(path) as acquired:
            if acquired:
                yield
                return
        if notify_at and time.monotonic() > notify_at:
            notify_at = None
            on_long_wait()
        time.sleep(_RETRY_SECONDS)
