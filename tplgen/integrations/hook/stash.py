"""The unstaged work that a hook runner is hiding at this moment.

The hook's verdict does not depend on this. It only keeps the hook and the watcher from writing to a file
whose edits the runner is about to put back. Runners hide work in one of two ways:

    pre-commit, prek          a patch file in their home folder, named after the time and the process
    lefthook, lint-staged     an entry of `git stash`, as hand-written scripts do too
"""

import codecs
import os
import re
import sys
import time

from tplgen.engine.fs.paths import is_within
from tplgen.integrations.hook.git import Git

_PATCH_NAME = re.compile(r"(?:patch)?(?P<seconds>\d{10})\d*-(?P<process>\d+)(?:\.patch)?")
_PATCHED_FILE = re.compile(
    rb'^diff --git (?:"a/((?:[^"\\]|\\.)*)" .*|a/(.*) b/\2)\n'
    rb"(?:(?:old|new|deleted) .*\n)*(?:index \w+\.\.(\w+))?",
    re.MULTILINE,
)
_LONGEST_COMMIT_SECONDS = 3600  # an older patch whose process seems alive belongs to a reused number
_CLOCK_SLACK_SECONDS = 5

DELETED = "0000000"


def hidden_files(git: Git) -> dict[str, str]:
    """Return the files whose unstaged changes are hidden, from the top of the repository.

    Each has the start of the blob id that it will have again, which is `DELETED`, or "" if that is not sure.
    """
    if patch := active_patch(git.top):
        with open(patch, "rb") as file:
            found = _PATCHED_FILE.findall(file.read())
        return {
            os.fsdecode(plain or codecs.escape_decode(quoted)[0]): blob.decode()
            if blob.strip(b"0") or not blob
            else DELETED
            for quoted, plain, blob in found
        }
    staged = git.object_id("refs/stash^2")
    if not staged or git.names("diff-index", "--cached", "--name-only", staged, "--"):
        return {}  # the newest stash was not made from this commit's index
    return dict.fromkeys(git.names("diff-tree", "-r", "--name-only", staged, "refs/stash"), "")


def active_patch(root: str) -> str | None:
    """Return the patch file of a pre-commit or prek that is running in the project's repository, or None."""
    for folder in _patch_folders():
        try:
            names = os.listdir(folder)
        except OSError:
            continue
        for match in filter(None, map(_PATCH_NAME.fullmatch, names)):
            age = time.time() - int(match["seconds"])
            if age < _LONGEST_COMMIT_SECONDS and _runs_around(int(match["process"]), root, age):
                return os.path.join(folder, match[0])
    return None


def _patch_folders() -> tuple[str, str]:
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    prek = os.environ.get("PREK_HOME") or os.path.join(os.environ.get("LOCALAPPDATA", cache), "prek")
    return os.environ.get("PRE_COMMIT_HOME") or os.path.join(cache, "pre-commit"), os.path.join(
        prek, "patches"
    )


def _runs_around(process: int, root: str, patch_age: float) -> bool:
    if sys.platform == "linux":  # the one place where another repository's commit can be told apart
        try:
            with open(f"/proc/{process}/stat", "rb") as file:
                start_ticks = int(file.read().rpartition(b")")[2].split()[19])
            age = time.clock_gettime(time.CLOCK_BOOTTIME) - start_ticks / os.sysconf("SC_CLK_TCK")
            is_reused_number = age < patch_age - _CLOCK_SLACK_SECONDS  # patch files outlive their runs
            folder = os.readlink(f"/proc/{process}/cwd")
            return not is_reused_number and is_within(os.path.realpath(root), folder)
        except (OSError, IndexError):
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
