"""The snapshot: a stamp of each file and a listing of each folder that an up-to-date run saw.

Invariant: while everything in the snapshot is unchanged, another run would find nothing to do.

    missing, damaged or foreign   ignored, and the command does a full run
    something differs             likewise; the file is left for that run to replace
    all unchanged                 the command prints "up to date" and ends

It is saved only by a run over all jobs that left nothing to do, and in which no stamp was racy. So it never
has to be invalidated: any edit, by tplgen or by anyone else, changes a stamp or a listing.

Checking it takes a few milliseconds, less than importing the rest of tplgen, so this module imports none.
"""

import os

PATH = ".tplgen/snapshot"

_SECOND = 1_000_000_000
_END = "end"


def stamp(status: os.stat_result) -> str:
    """Return the stat fields that an edit changes. ctime shows even one that keeps both size and mtime."""
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"


def is_reliable(status: os.stat_result, moment_ns: int) -> bool:
    """Return whether any edit after that moment would change the stamp.

    Otherwise the stamp is racy, as git calls it: within the clock tick of the last edit, and always on
    Windows, where ctime is the time of creation.
    """
    tick = _SECOND // 50 if status.st_ctime_ns % (_SECOND // 100) else 2 * _SECOND
    return os.name != "nt" and moment_ns - status.st_ctime_ns > tick


def listing(entries: dict[str, bool]) -> str:
    """Return a folder's entries as one string. doit's database is left out, as doit renames its files."""
    names = sorted(name for name in entries if not name.startswith(".doit.db"))
    return "/" + "/".join(f"{name} {entries[name]}" for name in names)


def content(root: str, modules: int, seen: dict[str, str]) -> bytes:
    """Return the snapshot file. `seen` maps each absolute path to a stamp, a listing, or "" if missing."""
    fields = [_key(root), str(modules), *(field for pair in seen.items() for field in pair), _END]
    return os.fsencode("\0".join(fields))


def modules_up_to_date() -> int | None:
    """Return the number of modules if the working folder's snapshot still holds, else None."""
    try:
        if not os.path.isfile(PATH):
            return None
        with open(PATH, "rb") as file:
            key, modules, *seen, end = os.fsdecode(file.read()).split("\0")
        holds = (key, end) == (_key(os.getcwd()), _END) and all(map(is_unchanged, seen[0::2], seen[1::2]))
        return int(modules) if holds else None
    except (OSError, ValueError):
        return None


def _key(root: str) -> str:
    """Return what ties a snapshot to this installation and folder, so that a committed one is ignored."""
    return f"{stamp(os.stat(__file__))} {os.stat(root).st_ino} {root} {os.environ.get('SOURCE_DATE_EPOCH')}"


def is_unchanged(path: str, seen: str) -> bool:
    """Return whether the path still has the stamp or listing `seen`, or is still missing."""
    try:
        if not seen:
            return not os.path.lexists(path)
        if seen[0] != "/":
            return seen == stamp(os.stat(path))
        entries = {entry.name: entry.is_dir() for entry in os.scandir(path)} if os.path.isdir(path) else {}
    except OSError:
        return False
    return seen == listing(entries)
