"""Finding files by pattern or by name, in any letter case, and alike on every platform.

`glob` follows the platform's rules for case, and importing `wcmatch` takes longer than an idle run.
"""

import os
import posixpath
from collections.abc import Callable, Iterator, Mapping
from fnmatch import fnmatchcase

from tplgen import limits
from tplgen.engine.fs.disk import KIT_FOLDER
from tplgen.engine.fs.paths import fold

Entries = Callable[[str], Mapping[str, bool]]
"""The names in a folder, each with whether it is a folder."""


def join(folder: str, name: str) -> str:
    return name if folder == "." else f"{folder.rstrip('/')}/{name}"


def network_share(path: str) -> str:
    """Return the `//server/share` that a path starts with on Windows, else ""."""
    return os.path.splitdrive(path)[0] if path.startswith("//") else ""


def has_wildcard(pattern: str) -> bool:
    return any(mark in pattern for mark in "*?[")


def fixed_folder(pattern: str) -> str:
    """Return the folder that a pattern names before its first wildcard."""
    folder = posixpath.dirname(pattern)
    while has_wildcard(folder):
        folder = posixpath.dirname(folder)
    return folder or "."


def expand(pattern: str, entries: Entries, is_link: Callable[[str], bool]) -> list[str]:
    """Return the files that match, sorted. Wildcards skip hidden names; `**` follows no link."""
    if literal := find(pattern, entries):
        return [literal]

    def below(folder: str, segments: list[str], depth: int) -> Iterator[str]:
        segment, *rest = segments
        if segment != "**":
            for name in _matching(segment, entries(folder), want_folder=bool(rest)):
                yield from below(join(folder, name), rest, depth) if rest else [join(folder, name)]
            return
        yield from below(folder, rest or ["*"], depth)
        for name in _matching("*", entries(folder), want_folder=True):
            if depth < limits.NESTING and not is_link(join(folder, name)):
                yield from below(join(folder, name), segments, depth + 1)

    return sorted(set(below(*_split(pattern), 0)))


def find(path: str, entries: Entries, *, want_folder: bool = False) -> str | None:
    """Return the path as the disk spells it, or None. An exact match wins over one in another case."""
    found, segments = _split(path)
    for position, segment in enumerate(segments, 1):
        names = _named(segment, entries(found), want_folder or position < len(segments))
        if not names:
            return None
        found = join(found, names[0])
    return found


def _split(path: str) -> tuple[str, list[str]]:
    """Return the folder to start from, and the remaining segments of the path."""
    if share := network_share(path):
        return f"{share}/", (path[len(share) + 1 :] or ".").split("/")
    first, *rest = path.split("/")
    if rest and (first == KIT_FOLDER or not first or first[1:] == ":"):
        return f"{first}/", rest
    return ".", [first, *rest]


def _named(name: str, entries: Mapping[str, bool], want_folder: bool) -> list[str]:
    if entries.get(name) is want_folder or (want_folder and name in (".", "..")):
        return [name]
    folded = fold(name)
    return sorted(
        entry for entry, is_folder in entries.items() if is_folder is want_folder and fold(entry) == folded
    )


def _matching(segment: str, entries: Mapping[str, bool], want_folder: bool) -> list[str]:
    if named := _named(segment, entries, want_folder):
        return named[:1]
    visible = (name for name in entries if segment.startswith(".") or not name.startswith("."))
    pattern = fold(segment)
    return [name for name in visible if entries[name] is want_folder and fnmatchcase(fold(name), pattern)]
