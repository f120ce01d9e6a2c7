"""Putting a whole file in place in one step, by way of a temporary file. Only `Disk` uses this."""

import contextlib
import os
import stat


class FileAppearedError(Exception):
    """Someone has just made the file that we were to create."""


def put(target: str, content: bytes, temporary: str, *, is_new: bool) -> os.stat_result | None:
    """Gives the file's status, if any later edit is sure to change it."""
    try:
        _fill(temporary, content)
        if not is_new:
            _inherit(temporary, target)
        # Set back by a hair, the mtime differs from that of any edit, even one in the same clock tick.
        written = os.stat(temporary)
        with contextlib.suppress(OSError):
            os.utime(temporary, ns=(written.st_atime_ns, written.st_mtime_ns - 1))
        (_create if is_new else os.replace)(temporary, target)
    except BaseException:
        with contextlib.suppress(OSError):
            os.unlink(temporary)
        raise
    with contextlib.suppress(FileNotFoundError):
        status = os.stat(target)
        if status.st_ino == written.st_ino and status.st_mtime_ns < written.st_mtime_ns and os.name != "nt":
            return status
    return None


def allow_change(path: str) -> None:
    if os.name == "nt":  # where a read-only file can be neither replaced nor deleted
        os.chmod(path, stat.S_IWRITE)


def _fill(path: str, content: bytes) -> None:
    """Always a new file, so that a leftover gives it no mode and a planted link leads nowhere."""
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


def _inherit(temporary: str, target: str) -> None:
    with contextlib.suppress(FileNotFoundError):
        old = os.stat(target)
        if hasattr(os, "chown"):
            with contextlib.suppress(OSError):  # only root may give a file away
                os.chown(temporary, old.st_uid, old.st_gid)
        os.chmod(temporary, stat.S_IMODE(old.st_mode))
        allow_change(target)


def _create(temporary: str, target: str) -> None:
    """Unlike a rename, a link fails if there is a file: an editor may be in the middle of saving one."""
    try:
        os.link(temporary, target)
    except OSError:
        if os.path.isfile(target):
            raise FileAppearedError from None
        os.replace(temporary, target)  # the file system has no links, or this will tell what is wrong
    else:
        os.unlink(temporary)
