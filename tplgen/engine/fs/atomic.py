"""Writing a whole file in one step, through a temporary file. Only `Disk` uses this."""

import contextlib
import os
import stat
import time

_PAUSES_SECONDS = (0.01, 0.04, 0.15) if os.name == "nt" else ()


class FileAppearedError(Exception):
    """Another program created the file between the check for it and the write."""


def write(target: str, content: bytes, temporary: str, *, is_new: bool) -> os.stat_result | None:
    """Write `target` atomically. Return its stat result if that is safe to cache, else None."""
    try:
        _write_new(temporary, content)
        if not is_new:
            _copy_permissions(temporary, target)
        # Set back by a nanosecond, the mtime differs from that of any edit, even one in the same clock tick.
        written = os.stat(temporary)
        with contextlib.suppress(OSError):
            os.utime(temporary, ns=(written.st_atime_ns, written.st_mtime_ns - 1))
        (_create if is_new else _replace)(temporary, target)
    except BaseException:
        with contextlib.suppress(OSError):
            os.unlink(temporary)
        raise
    with contextlib.suppress(FileNotFoundError):
        status = os.stat(target)
        if status.st_ino == written.st_ino and status.st_mtime_ns < written.st_mtime_ns and os.name != "nt":
            return status
    return None


def make_writable(path: str) -> None:
    """Clear the read-only flag on Windows, where it prevents replacing or deleting the file."""
    if os.name == "nt":
        os.chmod(path, stat.S_IWRITE)


def _write_new(path: str, content: bytes) -> None:
    """Create the file anew, so that it neither inherits a leftover's mode nor writes through a link."""
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    try:
        descriptor = os.open(path, flags, 0o666)
    except FileExistsError:
        os.unlink(path)
        descriptor = os.open(path, flags, 0o666)
    try:
        rest = memoryview(content)
        while rest:
            rest = rest[os.write(descriptor, rest) :]
    finally:
        os.close(descriptor)


def _copy_permissions(temporary: str, target: str) -> None:
    with contextlib.suppress(FileNotFoundError):
        old = os.stat(target)
        if hasattr(os, "chown"):
            with contextlib.suppress(OSError):  # only root may give a file away
                os.chown(temporary, old.st_uid, old.st_gid)
        os.chmod(temporary, stat.S_IMODE(old.st_mode))
        make_writable(target)


def _replace(temporary: str, target: str) -> None:
    """Replace the file. Windows replaces none that is open, and virus scanners open each for a moment."""
    for seconds in _PAUSES_SECONDS:
        with contextlib.suppress(PermissionError):
            return os.replace(temporary, target)
        time.sleep(seconds)
    return os.replace(temporary, target)


def _create(temporary: str, target: str) -> None:
    """Move the file into place unless `target` exists, as an editor may be saving it at this moment."""
    try:
        os.link(temporary, target)  # unlike a rename, this fails if the target exists
    except OSError:
        if os.path.isfile(target):
            raise FileAppearedError from None
        os.replace(temporary, target)  # no hard links here; any other cause raises again
    else:
        os.unlink(temporary)
