"""The interface to the file system, and the only code that writes or deletes in a project."""

import contextlib
import errno
import os
import stat

from tplgen import limits
from tplgen.diagnostics import Diagnostic, Location, TplgenError, error
from tplgen.engine.fs import atomic

LOCAL_FOLDER = ".tplgen"
TEMPORARY_PREFIX = "writing-"
KIT_FOLDER = "kit:"

PACKAGE = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
_PACKAGED_KITS = os.path.join(PACKAGE, "kits")
KITS = _PACKAGED_KITS if os.path.isdir(_PACKAGED_KITS) else os.path.join(PACKAGE, os.pardir, "templates")

_HINTS = {
    errno.ENOSPC: "free some disk space and run again",
    errno.EDQUOT: "free some disk space and run again",
    errno.EROFS: "the file system is read-only; `tplgen check` needs no write access",
    errno.ENAMETOOLONG: "choose a shorter name",
    errno.EEXIST: "a file stands where a folder is needed; move it away",
    errno.ENOTDIR: "a file stands where a folder is needed; move it away",
    errno.EISDIR: "a folder stands in its place; move it away",
}


class DiskError(TplgenError):
    """The system refused to read or change a file. Another try may succeed though no file has changed."""


class Disk:
    """A project's files. Paths are relative to the project and use `/`; errors are `TplgenError`s."""

    def __init__(self, root: str, *, has_local_folder: bool = True) -> None:
        self.root = root
        self._prefix = os.path.join(root, "")
        # In `.tplgen/`, a temporary file that a crash leaves behind does not show in `git status`.
        self._temporary = self.absolute(f"{LOCAL_FOLDER}/{TEMPORARY_PREFIX}") if has_local_folder else None

    def absolute(self, path: str) -> str:
        if path.startswith(KIT_FOLDER):
            return KITS + path[len(KIT_FOLDER) :]
        return path if path[:1] == "/" or path[1:3] == ":/" else self._prefix + path

    def relative(self, path: str) -> str:
        """Return the project-relative form of an absolute path."""
        try:
            return os.path.relpath(path, self.root).replace(os.sep, "/")
        except ValueError:  # on another Windows drive
            return path.replace(os.sep, "/")

    def resolve(self, path: str) -> str:
        """Return the absolute path, with links followed."""
        return os.path.realpath(self.absolute(path))

    def is_link(self, path: str) -> bool:
        return os.path.islink(self.absolute(path))

    def exists(self, path: str) -> bool:
        return os.path.lexists(self.absolute(path))

    def status(self, path: str) -> os.stat_result | None:
        """Return the stat result of a regular file, else None. Reading a pipe or a device might never end."""
        try:
            status = os.stat(self.absolute(path))
        except (OSError, ValueError):
            return None
        return status if stat.S_ISREG(status.st_mode) else None

    def read(self, path: str) -> bytes | None:
        """Return the file's bytes, or None if there is no such regular file."""
        status = self.status(path)
        if status is None:
            return None
        if status.st_size > limits.FILE_BYTES:
            message = f"the file is larger than the limit of {limits.FILE_BYTES >> 20} MiB"
            raise error(message, Location(path), "split it, or narrow the pattern that matches it")
        try:
            with open(self.absolute(path), "rb", buffering=0) as file:
                return file.readall()
        except FileNotFoundError:
            return None
        except OSError as failure:
            raise _disk_error("read", path, failure) from None

    def entries(self, folder: str) -> dict[str, bool]:
        """Return the names in a folder, each with whether it is a folder; none if the folder is missing."""
        try:
            with os.scandir(self.absolute(folder)) as found:
                return {entry.name: entry.is_dir() for entry in found}
        except PermissionError as failure:
            raise _disk_error("list", folder, failure) from None
        except (OSError, ValueError):
            return {}

    def write(self, path: str, content: bytes, *, is_new: bool = False) -> os.stat_result | None:
        """Write the file atomically, keeping its mode. Return its stat result if that is safe to cache.

        With `is_new`, raise `FileAppearedError` rather than replace a file.
        """
        target = self.absolute(path)
        try:
            try:
                return self._write(target, content, is_new)
            except FileNotFoundError:
                os.makedirs(os.path.dirname(target), exist_ok=True)
                return self._write(target, content, is_new)
        except OSError as failure:
            raise _disk_error("write", path, failure) from None

    def make_folder(self, folder: str) -> None:
        try:
            os.makedirs(self.absolute(folder), exist_ok=True)
        except OSError as failure:
            raise _disk_error("create", folder, failure) from None

    def rename(self, old: str, new: str) -> None:
        """Change the letter case of a file's or folder's name, on a disk that ignores it."""
        target = self.absolute(new)
        folder, name = os.path.split(target)
        try:
            os.rename(self.absolute(old), target)
            if name not in os.listdir(folder):  # some drivers do nothing when both names are one file
                os.rename(target, f"{target}.tplgen-renaming")
                os.rename(f"{target}.tplgen-renaming", target)
        except OSError as failure:
            raise _disk_error("rename", old, failure) from None

    def remove(self, path: str) -> None:
        """Delete the file, and the folders that this leaves empty."""
        try:
            atomic.make_writable(self.absolute(path))
            os.unlink(self.absolute(path))
        except FileNotFoundError:
            pass
        except OSError as failure:
            raise _disk_error("remove", path, failure) from None
        with contextlib.suppress(OSError):
            # The user's shell may be in one of them.
            while (path := path.rpartition("/")[0]) and not os.path.samefile(self.absolute(path), "."):
                os.rmdir(self.absolute(path))

    def _write(self, target: str, content: bytes, is_new: bool) -> os.stat_result | None:
        if self._temporary:
            try:
                return atomic.write(target, content, f"{self._temporary}{os.getpid()}", is_new=is_new)
            except OSError as failure:
                is_local_folder_gone = failure.errno == errno.ENOENT and os.path.isdir(
                    os.path.dirname(target)
                )
                if not (is_local_folder_gone or failure.errno == errno.EXDEV):
                    raise
        return atomic.write(target, content, f"{target}.tplgen-writing", is_new=is_new)


def _disk_error(verb: str, path: str, failure: OSError) -> DiskError:
    hint = _HINTS.get(failure.errno or 0, "check its permissions and its folder's, then run again")
    if os.name == "nt" and isinstance(failure, PermissionError):
        hint = f"close any program that has it open, or {hint}"
    message = f"cannot {verb} it: {(failure.strerror or str(failure)).lower()}"
    return DiskError(Diagnostic(message, Location(path), hint))
