"""Which paths an output may have. Templates, models and the lock are untrusted, so paths are checked."""

import os
import posixpath
import re
from collections.abc import Iterable
from typing import NamedTuple

from tplgen.engine.fs.disk import KIT_FOLDER, LOCAL_FOLDER, Disk
from tplgen.job import BLOCK_NAME

LOCK_FILE = "tplgen.lock"

_PROTECTED_FOLDERS = {".git", "git~1", LOCAL_FOLDER}
_PROTECTED_FILES = {
    LOCK_FILE,
    "tplgen.toml",
    "dodo.py",
    "doit.cfg",
    ".pre-commit-config.yaml",
    ".pre-commit-hooks.yaml",
}
_UNPORTABLE = re.compile(r'[\x00-\x1f<>:"|?*\\\ud800-\udfff]')
_WINDOWS_DEVICE = re.compile(r"(?i)(?:^|/)(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(?:COM|LPT)[1-9¹²³]) *(?:[./]|$)")


def fold(name: str) -> str:
    """Return the name case-folded. Names that fold alike are one file on Windows or macOS."""
    if name.isascii():
        return name.lower()
    from unicodedata import normalize

    return normalize("NFC", name).casefold()


def split_block(output: str) -> tuple[str, str]:
    """Return the file and the block's name of `FILE:NAME`; for any other output, its path and ""."""
    if ":" not in output:
        return output, ""
    path, _, name = output.rpartition(":")
    return (path, name) if path and re.fullmatch(BLOCK_NAME, name) else (output, "")


def file_of(output: str) -> str:
    """Return the file that is an output, or that holds it as a block."""
    return split_block(output)[0]


def is_within(path: str, folder: str) -> bool:
    """Return whether `path` is `folder` or lies below it. Both are absolute, with links followed."""
    return path == folder or path.startswith(folder.rstrip(os.sep) + os.sep)


def is_private(path: str) -> bool:
    """Return whether the path is in `.git/` or `.tplgen/`."""
    # Windows drops a name's final dots and blanks.
    return any(name.rstrip(". ") in _PROTECTED_FOLDERS for name in path.lower().split("/"))


def why_name_is_forbidden(path: str) -> str | None:
    """Return why a project-relative path cannot be an output, judged by its text alone, or None."""
    if path.startswith(("/", "../")) or path in (".", "..") or path != posixpath.normpath(path):
        return "it is not a file inside the project"
    if character := _UNPORTABLE.search(path):
        return f"a file name cannot hold {character[0]!r} on every system"
    name = path.rpartition("/")[2].lower().rstrip(". ")
    if is_private(path) or name in _PROTECTED_FILES or path.lower().rstrip(". ") == "pyproject.toml":
        return "it belongs to git or tplgen, or configures a tool that runs tplgen"
    return None


def why_windows_lacks(path: str) -> str | None:
    """Return why a path that other systems allow cannot be checked out on Windows, or None."""
    if device := _WINDOWS_DEVICE.search(path):
        return f"{device[1].upper()} names a device there, with any extension"
    if any(name.endswith((".", " ")) for name in path.split("/") if name != ".."):
        return "a name cannot end with a dot or a blank there"
    return None


class Resolver:
    """Follows links, with each folder's result cached."""

    def __init__(self, disk: Disk) -> None:
        self._disk = disk
        self._folders: dict[str, str] = {}

    def resolve(self, path: str) -> str:
        is_plain_name = path.rpartition("/")[2] not in ("", ".", "..", KIT_FOLDER)
        if is_plain_name and not self._disk.is_link(path):
            return self.in_resolved_folder(path)
        return self._disk.resolve(path)

    def in_resolved_folder(self, path: str) -> str:
        """Return the absolute path with links followed in its folders, but not in its last name."""
        cut = path.rfind("/") + 1
        folder, name = path[:cut], path[cut:]
        if folder not in self._folders:
            self._folders[folder] = os.path.join(self._disk.resolve(folder), "")
        return self._folders[folder] + name


class OutputRoot(NamedTuple):
    """The folder that outputs must stay in. Make one with `output_root`."""

    out_dir: str  # as configured
    folder: str  # absolute, with links followed
    project: str  # likewise
    resolver: Resolver
    inputs: frozenset[str]  # the job's, which no output may replace

    def path_for(self, name: str) -> str:
        """Return the project-relative path of an output that a template named."""
        return posixpath.normpath(posixpath.join(self.out_dir, name.replace("\\", "/")))

    def output_for(self, path: str, block: str | None) -> str:
        """Return the path under which an output is owned. For a block, a link leads to the real file."""
        if not block:
            return path
        resolved = self.resolver.resolve(path)
        if resolved != self.resolver.in_resolved_folder(path):
            path = resolved[len(self.project) :].replace(os.sep, "/").lstrip("/")
        return f"{path}:{block}"

    def why_forbidden(self, path: str) -> str | None:
        """Return why no output may be at `path` once links are followed, or None if one may."""
        if "\0" in path:
            return why_name_is_forbidden(path)
        resolved = self.resolver.resolve(path)
        if not is_within(resolved, self.project):
            return "it is outside the project"
        if not is_within(resolved, self.folder):
            return f"it is outside out_dir ({self.out_dir})"
        return why_name_is_forbidden(resolved[len(self.project) :].replace(os.sep, "/").lstrip("/") or ".")


def output_root(
    disk: Disk, out_dir: str = ".", inputs: Iterable[str] = (), *, in_project: bool = True
) -> OutputRoot:
    """Return the root for outputs in `out_dir`, which may itself lie anywhere unless `in_project`."""
    folder = disk.resolve(out_dir)
    return OutputRoot(
        out_dir, folder, disk.resolve(".") if in_project else folder, Resolver(disk), frozenset(inputs)
    )
