"""Whether pre-commit is hiding unstaged work at this moment.

While hooks run, it keeps that work in a file `patch<time>-<process>` in its home folder, and offers no
other sign. If a later pre-commit names the file differently, this finds nothing: the hook then prints the
plain `git add` command, and the watcher does not pause.
"""

import codecs
import os
import re
import sys
import time

from tplgen.engine.fs.paths import is_within

_PATCH_NAME = re.compile(r"patch(\d+)-(\d+)")
_PATCHED_FILE = re.compile(rb'^diff --git (?:"a/((?:[^"\\]|\\.)*)" |a/(.*) b/\2$)', re.MULTILINE)
_LONGEST_COMMIT_SECONDS = 3600  # an older patch whose process seems alive belongs to a reused number


def active_patch(root: str) -> str | None:
    """Return the patch of a pre-commit that is running in the project's repository."""
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    home = os.environ.get("PRE_COMMIT_HOME") or os.path.join(cache, "pre-commit")
    try:
        names = sorted(os.listdir(home), reverse=True)
    except OSError:
        return None
    for match in filter(None, map(_PATCH_NAME.fullmatch, names)):
        if time.time() - int(match[1]) > _LONGEST_COMMIT_SECONDS:
            break
        if _runs_around(int(match[2]), root):
            return os.path.join(home, match[0])
    return None


def hidden_files(root: str) -> list[str]:
    """Return the files whose unstaged changes are hidden, from the top of the repository."""
    patch = active_patch(root)
    if patch is None:
        return []
    with open(patch, "rb") as file:
        found = _PATCHED_FILE.findall(file.read())
    return [os.fsdecode(plain or codecs.escape_decode(quoted)[0]) for quoted, plain in found]


def _runs_around(process: int, root: str) -> bool:
    if sys.platform == "linux":  # the one place where another repository's commit can be told apart
        try:
            return is_within(os.path.realpath(root), os.readlink(f"/proc/{process}/cwd"))
        except OSError:
            return False
    return _is_alive(process)


def _is_alive(process: int) -> bool:
    if sys.platform == "win32":
        import ctypes

        query_limited_information = 0x1000
        handle = ctypes.windll.kernel32.OpenProcess(query_limited_information, False, process)
        return bool(handle and ctypes.windll.kernel32.CloseHandle(handle))
    try:
        os.kill(process, 0)
    except OSError:
        return False
    return True
