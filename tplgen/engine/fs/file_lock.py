"""Runs take turns through a lock of the operating system's, which ends with its process however that dies."""

import contextlib
import errno
import os
import sys
import time
from collections.abc import Callable, Iterator

_PATIENCE_SECONDS = 2.0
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
def attempt(path: str) -> Iterator[bool]:
    """Hold the lock unless another process does. Where none can be had (a read-only disk), go on without."""
    with contextlib.ExitStack() as cleanup:
        is_ours = True
        with contextlib.suppress(OSError):
            descriptor = os.open(path, os.O_RDWR | os.O_CREAT | getattr(os, "O_NOFOLLOW", 0), 0o666)
            cleanup.callback(os.close, descriptor)
            try:
                _lock(descriptor)
            except OSError as fault:
                is_ours = fault.errno not in (errno.EACCES, errno.EAGAIN)
        yield is_ours


@contextlib.contextmanager
def turn(path: str, on_long_wait: Callable[[], None]) -> Iterator[None]:
    speak_at: float | None = time.monotonic() + _PATIENCE_SECONDS
    while True:
        with attempt(path) as is_ours:
            if is_ours:
                yield
                return
        if speak_at and time.monotonic() > speak_at:
            speak_at = None
            on_long_wait()
        time.sleep(_RETRY_SECONDS)
