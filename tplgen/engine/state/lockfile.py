"""`tplgen.lock`: one line for each output. docs/reference/lock.md has the format."""

import json
import re
from collections.abc import Mapping
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, error, warning
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.text import decode

FORMAT = 1

_HEADER = (
    f"# tplgen.lock, format {FORMAT}: the files that tplgen owns. Commit it.\n# path fingerprint job module\n"
)
_FORMAT_LINE = re.compile(r"# tplgen\.lock, format (\d{1,9})")
_CONFLICT_MARKERS = ("<<<<<<<", "|||||||", "=======", ">>>>>>>")
_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_PLAIN_LINE = re.compile(r"(?:[\w./:~-]++ ){3}[\w./:~-]++", re.ASCII)
_NEEDS_QUOTES = r'[\s"\x00-\x1f\ud800-\udfff]|^[#<|=>]|^$'


class Entry(NamedTuple):
    fingerprint: str
    job: str
    module: str


class Lock:
    """A lock as read. After a merge conflict a path has several entries, and each of them counts."""

    def __init__(self, content: bytes | None) -> None:
        self.entries: dict[str, list[Entry]] = {}
        self.warnings: list[Diagnostic] = []
        self.has_conflict = False
        self._lines = decode(content or b"", LOCK_FILE).split("\n")
        for number, line in enumerate(self._lines, 1):
            if line.startswith("#"):
                _check_format(line, number)
            elif line.startswith(_CONFLICT_MARKERS):
                self.has_conflict = True
            elif len(fields := _fields(line)) == 4:
                self.entries.setdefault(fields[0], []).append(Entry(fields[1], fields[2], fields[3]))
            elif line.strip():
                hint = (
                    "`tplgen generate` writes the lock anew; an output that it no longer lists is left alone"
                )
                self.warnings.append(
                    warning("this line is not understood", Location(LOCK_FILE, number), hint)
                )

    def locate(self, path: str) -> Location:
        numbers = (number for number, line in enumerate(self._lines, 1) if _fields(line)[:1] == [path])
        return Location(LOCK_FILE, next(numbers, 0))

    def says(self, entries: Mapping[str, Entry]) -> bool:
        """Whether it holds these entries, in order, and nothing else."""
        if self.has_conflict or self.warnings or list(self.entries) != sorted(entries):
            return False
        return all(self.entries[path] == [entry] for path, entry in entries.items())


def lock_text(entries: Mapping[str, Entry]) -> str:
    return _HEADER + "".join(_line((path, *entries[path])) for path in sorted(entries))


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
