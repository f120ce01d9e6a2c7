"""The order in which migration tools run their files, and which parts only serve to go back."""

import re
from collections.abc import Sequence
from itertools import groupby

from tplgen.text import Source

_VERSION = re.compile(r"([0-9]{1,40}(?:[._-][0-9]{1,40}(?![a-z0-9]))*)")
_TIMESTAMP = re.compile(r"(?<![0-9])[0-9]{4}[-_][0-9]{2}[-_][0-9]{2}(?:[-_][0-9]{4,6})?(?![0-9])")
_BACKWARD_FILE = re.compile(
    r"(?:^|[/.])(?:down|undo|rollback)\.(?:[^/]*\.)?sql$|(?:^|/)u[0-9][0-9._]*__[^/]*$"
)
_PAIRED_FILE = re.compile(r"(?<=[_-])down(?=\.sql$)|(?<![^/])down(?=/)")
_REPEATABLE_FILE = re.compile(r"(?:^|/)r__[^/]*$")

# The comments by which goose, sql-migrate, dbmate, Play, tern and MyBatis divide a file.
_SECTION = re.compile(
    r"^[ \t]*+(?:--|#)[- \t]*+(?:(?:\+goose[ \t]+|\+migrate[ \t]+|migrate:|!)(?:(?P<up>ups?)|downs?)\b"
    r"|create above / drop below|//[ \t]*@undo\b).*",
    re.IGNORECASE | re.MULTILINE,
)


def forward_scripts(sources: Sequence[Source]) -> list[Source]:
    paths = {source.path.lower() for source in sources}
    forward = [_up_sections(source) for source in sources if not _goes_back(source.path.lower(), paths)]
    ordered = []
    # Only neighbours whose names agree up to a number change places, so a list written by hand stays.
    for _, series in groupby(forward, key=lambda source: _parts(source)[0]):
        ordered += sorted(series, key=_parts)
    return sorted(ordered, key=lambda source: bool(_REPEATABLE_FILE.search(source.path.lower())))


def _goes_back(path: str, paths: set[str]) -> bool:
    """`add_drop_down.sql` is an ordinary name, unless `add_drop_up.sql` lies beside it."""
    partner = _PAIRED_FILE.sub("up", path)
    return bool(_BACKWARD_FILE.search(path)) or (partner != path and partner in paths)


def _parts(source: Source) -> list[str | list[int]]:
    """Return a sort key of alternating text and versions, so that V2 comes before V2.1 and V10."""
    pieces = _VERSION.split(_TIMESTAMP.sub(_as_one_number, source.path.lower()))
    return [
        [int(number) for number in re.split("[._-]", piece)] if position % 2 else piece
        for position, piece in enumerate(pieces)
    ]


def _as_one_number(timestamp: re.Match[str]) -> str:
    """One folder may hold both 2030-01-02-120000 and 20300103120000."""
    return re.sub("[-_]", "", timestamp[0]).ljust(14, "0")


def _up_sections(source: Source) -> Source:
    """Return the script with its down sections blanked, so that line numbers stay true."""
    pieces, start, is_up = [], 0, True
    for marker in _SECTION.finditer(source.text):
        section = source.text[start : marker.start()]
        pieces.append(section if is_up else "\n" * section.count("\n"))
        start, is_up = marker.end(), bool(marker["up"])
    return source._replace(text="".join(pieces) + (source.text[start:] if is_up else ""))
