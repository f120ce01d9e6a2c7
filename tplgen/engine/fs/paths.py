"""Where an output may be. Templates, models and the lock are untrusted, so their paths pass through here."""

import os
import posixpath
import re

from tplgen.engine.fs.disk import CACHE_FOLDER, KIT_FOLDER, Disk

LOCK_FILE = "tplgen.lock"

_PROTECTED_FOLDERS = {".git", "git~1", CACHE_FOLDER}
_PROTECTED_FILES = {
    LOCK_FILE,
    "tplgen.toml",
    "dodo.py",
    "doit.cfg",
    ".pre-commit-config.yaml",
    ".pre-commit-hooks.yaml",
}
_UNPORTABLE = re.compile(r'[\x00-\x1f<>:"|?*\\\ud800-\udfff]')


def fold(name: str) -> str:
    """Names that fold alike are one file on Windows or macOS."""
    if name.isascii():
        return name.lower()
    from unicodedata import normalize

    return normalize("NFC", name).casefold()


def is_within(path: str, folder: str) -> bool:
    """Both are absolute, with links resolved."""
    return path == folder or path.startswith(folder.rstrip(os.sep) + os.sep)


def is_private(path: str) -> bool:
    """Whether it is git's own, or the cache."""
    # Windows drops a name's final dots and blanks.
    return any(name.rstrip(". ") in _PROTECTED_FOLDERS for name in path.lower().split("/"))


def spelling_fault(path: str) -> str | None:
    """Why a path, relative to the project, can be no output, as far as its letters tell."""
    if path.startswith(("/", "../")) or path in (".", "..") or path != posixpath.normpath(path):
        return "it is not a file inside the project"
    if character := _UNPORTABLE.search(path):
        return f"a file name cannot hold {character[0]!r} on every system"
    name = path.rpartition("/")[2].lower().rstrip(". ")
    if is_private(path) or name in _PROTECTED_FILES or path.lower().rstrip(". ") == "pyproject.toml":
        return "it belongs to git or tplgen, or configures a tool that runs tplgen"
    return None


class Resolver:
    """Follows links, and looks at each folder only once."""

    def __init__(self, disk: Disk) -> None:
        self._disk = disk
        self._folders: dict[str, str] = {}

    def resolve(self, path: str) -> str:
        is_plain_name = path.rpartition("/")[2] not in ("", ".", "..", KIT_FOLDER)
        if is_plain_name and not self._disk.is_link(path):
            return self.in_resolved_folder(path)
        return self._disk.resolve(path)

    def in_resolved_folder(self, path: str) -> str:
        cut = path.rfind("/") + 1
        folder, name = path[:cut], path[cut:]
        if folder not in self._folders:
            self._folders[folder] = os.path.join(self._disk.resolve(folder), "")
        return self._folders[folder] + name


class Fence:
    """The folder that outputs must stay in."""

    def __init__(self, disk: Disk, out_dir: str = ".", *, in_project: bool = True) -> None:
        self._resolver = Resolver(disk)
        self._out_dir = out_dir
        self._limit = disk.resolve(out_dir)
        self._root = disk.resolve(".") if in_project else self._limit

    def place(self, name: str) -> str:
        """The path from the project's root for a name that a template gave."""
        return posixpath.normpath(posixpath.join(self._out_dir, name.replace("\\", "/")))

    def fault(self, path: str) -> str | None:
        """Why no output may be there, with links followed."""
        if "\0" in path:
            return spelling_fault(path)
        resolved = self._resolver.resolve(path)
        if not is_within(resolved, self._root):
            return "it is outside the project"
        if not is_within(resolved, self._limit):
            return f"it is outside out_dir ({self._out_dir})"
        return spelling_fault(resolved[len(self._root) :].replace(os.sep, "/").lstrip("/") or ".")
