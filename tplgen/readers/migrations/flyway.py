"""Flyway's rules: versions across folders, baselines, repeatable migrations and callbacks."""

import posixpath
import re
from collections.abc import Iterator, Sequence

from tplgen.readers.migrations.series import Files, Series, common_folder

_VERSIONED = re.compile(r"([VB])([0-9]{1,40}(?:[._][0-9]{1,40})*)(?:__.*)?\.sql", re.IGNORECASE)
_REPEATABLE = re.compile(r"R__(.*)\.sql", re.IGNORECASE)
_CALLBACK = re.compile(r"((?:before|after)[A-Z][A-Za-z]*|createSchema)(?:__.*)?\.sql")

# The callbacks that a successful `flyway migrate` runs once, in their order.
_BEFORE_VERSIONS = (
    "afterConnect",
    "createSchema",
    "beforeCreateSchema",
    "beforeValidate",
    "afterValidate",
    "beforeMigrate",
)
_AFTER_VERSIONS = ("afterVersioned", "beforeRepeatables")
_AFTER_REPEATABLES = ("afterMigrateApplied", "afterMigrate", "afterMigrateOperationFinish")

Version = tuple[int, ...]


def find_flyway(files: Files) -> Iterator[Series]:
    """Yield one series for all folders; one for each if a version repeats, which Flyway would refuse."""
    if not (files.is_named or any("__" in path and _number(path) for path in files.paths)):
        return
    locations = [paths for paths in files.by_folder.values() if _is_location(paths, files.is_named)]
    numbers = [{_number(path) for path in paths} - {None} for paths in locations]
    if sum(map(len, numbers)) == len(set().union(*numbers)):
        locations = [[path for paths in locations for path in paths]]
    yield from (_series(paths) for paths in locations if paths)


def _is_location(paths: Sequence[str], is_named: bool) -> bool:
    """Return whether at least half of a folder's files have Flyway's names; any, if the job names Flyway."""
    names = [path.rpartition("/")[2] for path in paths]
    known = sum(any(form.fullmatch(name) for form in (_VERSIONED, _REPEATABLE, _CALLBACK)) for name in names)
    return known > 0 and (is_named or 2 * known >= len(names))


def _number(path: str) -> tuple[str, Version] | None:
    """Return a file's prefix, V or B, and its version. 1.0 is the same version as 1."""
    name = _VERSIONED.fullmatch(path.rpartition("/")[2])
    if name is None:
        return None
    parts = [int(part) for part in re.split("[._]", name[2])]
    while parts and not parts[-1]:
        parts.pop()
    return name[1].upper(), tuple(parts)


def _series(paths: Sequence[str]) -> Series:
    numbered = sorted((number[1], number[0], path) for path in paths if (number := _number(path)))
    versioned = [path for _, _, path in numbered]
    skipped = {}
    if baselines := [(version, path) for version, prefix, path in numbered if prefix == "B"]:
        start, baseline = baselines[-1]
        versioned = [baseline, *(path for version, _, path in numbered if version > start)]
        replaced = (path for version, _, path in numbered if version <= start and path != baseline)
        skipped = dict.fromkeys(replaced, f"the baseline {baseline} replaces it")

    others = {path: posixpath.basename(path) for path in paths if not _number(path)}
    repeatable = [path for path, name in others.items() if _REPEATABLE.fullmatch(name)]
    repeatable.sort(key=lambda path: others[path][3:-4].replace("_", " "))
    events = {path: found[1] for path, name in others.items() if (found := _CALLBACK.fullmatch(name))}

    def callbacks(wanted: Sequence[str]) -> list[str]:
        return [path for event in wanted for path in sorted(events) if events[path] == event]

    scripts = [
        *callbacks(_BEFORE_VERSIONS),
        *versioned,
        *callbacks(_AFTER_VERSIONS),
        *repeatable,
        *callbacks(_AFTER_REPEATABLES),
    ]
    unused = {path: f"it is a callback for {event}" for path, event in events.items() if path not in scripts}
    return Series(common_folder(paths), scripts, skipped | unused)
