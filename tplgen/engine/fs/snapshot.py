"""The receipt of a run that left nothing to do: the status of each file and the names in each folder it saw.

While all of that is unchanged, another run would find the same. Checking takes a few milliseconds, which is
less than importing the rest of tplgen would; so this module imports none of it.
"""

import os

PATH = ".tplgen/receipt"

_SECOND = 1_000_000_000
_END = "end"


def stamp(status: os.stat_result) -> str:
    """ctime cannot be set back, so it shows an edit that keeps both size and mtime."""
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"


def is_final(status: os.stat_result, moment_ns: int) -> bool:
    """Whether any edit after that moment would change the stamp.

    Not so within the clock tick of the last edit, nor on Windows, where ctime is the time of creation.
    """
    tick = _SECOND // 50 if status.st_ctime_ns % (_SECOND // 100) else 2 * _SECOND
    return os.name != "nt" and moment_ns - status.st_ctime_ns > tick


def listing(entries: dict[str, bool]) -> str:
    """Each entry is a name, with whether it is a folder."""
    names = sorted(
        name for name in entries if not name.startswith(".doit.db")
    )  # doit renames these as it runs
    return "/" + "/".join(f"{name} {entries[name]}" for name in names)


def content(root: str, modules: int, seen: dict[str, str]) -> bytes:
    """`seen` has a stamp, a listing or nothing for each absolute path."""
    fields = [_key(root), str(modules), *(field for pair in seen.items() for field in pair), _END]
    return os.fsencode("\0".join(fields))


def modules_up_to_date() -> int | None:
    """Their number, if the working folder has a receipt that still holds."""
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
    """Ties a receipt to this installation and folder, so that none can come with a checkout."""
    return f"{stamp(os.stat(__file__))} {os.stat(root).st_ino} {root} {os.environ.get('SOURCE_DATE_EPOCH')}"


def is_unchanged(path: str, seen: str) -> bool:
    try:
        if not seen:
            return not os.path.lexists(path)
        if seen[0] != "/":
            return seen == stamp(os.stat(path))
        entries = {entry.name: entry.is_dir() for entry in os.scandir(path)} if os.path.isdir(path) else {}
    except OSError:
        return False
    return seen == listing(entries)
