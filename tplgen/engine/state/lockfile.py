"""`tplgen.lock`: one line for each output that tplgen owns. docs/reference/lock.md has the format.

The lock is committed, so git and people change it too. It is in one of these states:

    missing      tplgen owns nothing, apart from what the journal shows
    normal       one entry for each path, sorted
    conflicted   git left conflict markers. A path may have several entries, and a file that matches any
                 of them is tplgen's
    damaged      lines that are not understood get a warning; their files count as a person's
    too new      a later format is an error, as this version might misread it

`generate` rewrites a conflicted or damaged lock in the normal state. An entry allows tplgen to replace or
remove a file only while the file matches the entry's fingerprint.
"""

import json
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, error, warning
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.text import decode

FORMAT = 2
"""The newest format. It adds blocks, and is written only if there are any."""

_HEADER = "# tplgen.lock, format {}: the files that tplgen owns. Commit it.\n# path fingerprint job module\n"
_FORMAT_LINE = re.compile(r"# tplgen\.lock, format (\d{1,9})")
_CONFLICT_MARKERS = ("<<<<<<<", "|||||||", "=======", ">>>>>>>")
_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_PLAIN_LINE = re.compile(r"(?:[\w./:~-]++ ){3}[\w./:~-]++", re.ASCII)
_NEEDS_QUOTES = r'[\s"\x00-\x1f\ud800-\udfff]|^[#<|=>]|^$'


class Entry(NamedTuple):
    fingerprint: str
    job: str
    module: str


class Lock(NamedTuple):
    """A parsed lock file."""

    content: bytes | None  # None if there is no lock file
    entries: dict[str, list[Entry]]  # by path
    warnings: list[Diagnostic]
    has_conflict: bool

    def locate(self, path: str) -> Location:
        lines = enumerate(_lines(self.content), 1)
        numbers = (number for number, line in lines if _fields(line)[:1] == [path])
        return Location(LOCK_FILE, next(numbers, 0))

    def matches(self, entries: Mapping[str, Entry]) -> bool:
        """Return whether the lock holds these entries, in order, and nothing else."""
        is_same = all(self.entries.get(path) == [entry] for path, entry in entries.items())
        return is_same and not (self.has_conflict or self.warnings) and list(self.entries) == sorted(entries)


@lru_cache(maxsize=1)
def parse_lock(content: bytes | None) -> Lock:
    """Return the parsed lock. The caller must not change it, as a watcher's runs share it."""
    entries: dict[str, list[Entry]] = {}
    warnings = []
    has_conflict = False
    for number, line in enumerate(_lines(content), 1):
        if not line:
            continue
        if line.startswith("#"):
            _check_format(line, number)
        elif line.startswith(_CONFLICT_MARKERS):
            has_conflict = True
        elif len(fields := _fields(line)) == 4:
            entries.setdefault(fields[0], []).append(Entry(fields[1], fields[2], fields[3]))
        elif line.strip():
            hint = "`tplgen generate` writes the lock anew; an output that it no longer lists is left alone"
            warnings.append(warning("this line is not understood", Location(LOCK_FILE, number), hint))
    return Lock(content, entries, warnings, has_conflict)


def lock_text(entries: Mapping[str, Entry]) -> str:
    """Return the lock, with a blank line before each entry: git cannot merge changes to adjacent lines."""
    header = _HEADER.format(FORMAT if any(":" in path for path in entries) else 1)
    return header + "".join(f"\n{_line((path, *entries[path]))}" for path in sorted(entries))


def _lines(content: bytes | None) -> list[str]:
    return decode(content or b"", LOCK_FILE).split("\n")


def _line(fields: tuple[str, ...]) -> str:
    line = " ".join(fields)
    is_plain = line.count(" ") == len(fields) - 1 and _PLAIN_LINE.fullmatch(line)  # one quick test for most
    return f"{line if is_plain else ' '.join(map(_quoted, fields))}\n"


def _quoted(field: str) -> str:
    return json.dumps(field) if re.search(_NEEDS_QUOTES, field) else field


def _fields(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    try:
        return [
            json.loads(field) if field[0] == '"' else field for field in re.findall(rf"{_QUOTED}|\S+", line)
        ]
    except ValueError:
        return []


def _check_format(line: str, number: int) -> None:
    if (header := _FORMAT_LINE.match(line)) and int(header[1]) > FORMAT:
        message = f"this lock has format {header[1]}, and this tplgen reads formats up to {FORMAT}"
        raise error(message, Location(LOCK_FILE, number), "upgrade tplgen")
