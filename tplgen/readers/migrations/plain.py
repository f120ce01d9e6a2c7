"""The rules for SQL files that belong to no known tool: they run as listed, and numbered ones by number."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby

_VERSION = re.compile(r"([0-9]{1,40}(?:[._-][0-9]{1,40}(?![a-z0-9]))*)")
_TIMESTAMP = re.compile(r"(?<![0-9])[0-9]{4}[-_][0-9]{2}[-_][0-9]{2}(?:[-_][0-9]{4,6})?(?![0-9])")
_DOWN_FILE = re.compile(r"(?:.*\.)?(?:down|undo|rollback)\.(?:.*\.)?sql$|u[0-9][0-9._]*__")
_PAIRS = (  # a word in the path of a file that does not run, and the word for it in the one that does
    (re.compile(r"(?<=[_-])down(?=\.sql$)|(?<![^/])down(?=/)"), "up", "it undoes a migration"),
    (re.compile(r"(?<![^/])revert(?=/)"), "deploy", "it undoes a migration"),
    (re.compile(r"(?<![^/])verify(?=/)"), "deploy", "it only checks a migration"),
)


def down_migrations(paths: Sequence[str]) -> dict[str, str]:
    """Return the files that never run on the way up, whatever the tool, each with the reason.

    `add_drop_down.sql` is an ordinary name, unless `add_drop_up.sql` lies beside it.
    """
    lowered = {path: path.lower() for path in paths}
    known = set(lowered.values())
    found = {}
    for path, lower in lowered.items():
        if _DOWN_FILE.match(lower.rpartition("/")[2]):
            found[path] = "it undoes a migration"
        elif "down" in lower or "revert/" in lower or "verify/" in lower:
            for word, partner, reason in _PAIRS:
                if word.search(lower) and word.sub(partner, lower) in known:
                    found[path] = reason
    return found


def in_natural_order(paths: Iterable[str]) -> list[str]:
    """Sort the neighbours whose paths agree up to a number, so a list written by hand keeps its order."""
    keyed = [(_natural_key(path), path) for path in paths]
    ordered = [path for _, run in groupby(keyed, key=lambda it: it[0][0]) for _, path in sorted(run)]
    return sorted(ordered, key=lambda path: path.rpartition("/")[2][:3].lower() == "r__")


@lru_cache(maxsize=20_000)  # for the watcher
def _natural_key(path: str) -> list[str | list[int]]:
    """Return text and versions by turns, so that 2 comes before 2.1 and 10."""
    pieces = _VERSION.split(_TIMESTAMP.sub(_as_one_number, path.lower()))
    return [
        [int(number) for number in re.split("[._-]", piece)] if position % 2 else piece
        for position, piece in enumerate(pieces)
    ]


def _as_one_number(timestamp: re.Match[str]) -> str:
    """Return a timestamp as 14 digits: one folder may hold both 2030-01-02-120000 and 20300103120000."""
    return re.sub("[-_]", "", timestamp[0]).ljust(14, "0")
