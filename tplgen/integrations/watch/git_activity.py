"""Whether git is changing the work tree. A write between two of its steps would abort a rebase.

There are two kinds of evidence, and either is enough:

    processes   on Linux, a git command that runs in the work tree's top folder. This is exact, but misses
                a git outside the watcher's container
    markers     git's own files, such as `rebase-merge/`. They also remain while git is stopped for the user,
                and then the watcher must generate. Most stops have a marker of their own. Where one has not,
                as after a failed `exec`, only the lack of a process shows it
"""

import contextlib
import os
import sys
import time

from tplgen.diagnostics import TplgenError
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.git import git_folder, run_git, work_tree_top
from tplgen.engine.fs.snapshot import stamp
from tplgen.integrations.hook import stash

INDEX_LOCK = "the program that holds git's index.lock"

_CAN_SEE_PROCESSES = sys.platform == "linux"
_STOPPED_SECONDS = 2.0  # without a process or a change in git's folder
_COMMANDS = {
    *("am", "apply", "bisect", "checkout", "cherry-pick", "commit", "merge", "pull", "rebase", "reset"),
    *("restore", "revert", "sparse-checkout", "stash", "switch"),
}
_OPTIONS_WITH_A_VALUE = ("-c", "-C", "--git-dir", "--work-tree", "--namespace")


def running_operation(root: str) -> str | None:
    """Return the name of what is changing the project's work tree, such as `git rebase`, or None."""
    top = work_tree_top(os.path.realpath(root))
    if top is None:
        return None
    if _CAN_SEE_PROCESSES and (command := _running_command(top)):
        return f"git {command}"
    if stash.active_patch(root):
        return "the hook runner"
    git = Disk(git_folder(top))
    operation = _marked_operation(git, top)
    with contextlib.suppress(OSError):
        if operation and _CAN_SEE_PROCESSES and time.time() - os.stat(git.root).st_mtime > _STOPPED_SECONDS:
            return None
    return operation


def index_stamp(root: str) -> str:
    """Return a value that changes whenever git has changed the work tree."""
    top = work_tree_top(os.path.realpath(root))
    status = top and Disk(git_folder(top)).status("index")
    return stamp(status) if status else ""


def _running_command(top: str) -> str | None:
    try:
        processes = [name for name in os.listdir("/proc") if name.isdigit()]
    except OSError:
        return None
    for process in processes:  # oldest first, as a rule, so a rebase comes before the commit that it starts
        with contextlib.suppress(OSError):
            if os.readlink(f"/proc/{process}/cwd") == top:
                with open(f"/proc/{process}/cmdline", "rb") as file:
                    if command := _git_command(os.fsdecode(file.read()).split("\0")):
                        return command
    return None


def _git_command(arguments: list[str]) -> str | None:
    """Return the command of a git command line, if it is one that changes the work tree."""
    program, *rest = arguments
    while rest and rest[0].startswith("-"):
        del rest[: 2 if rest[0] in _OPTIONS_WITH_A_VALUE else 1]
    only_reads = rest[:2] in (["stash", "list"], ["stash", "show"])  # and may wait in a pager
    is_git = os.path.basename(program) == "git"
    return rest[0] if is_git and rest and rest[0] in _COMMANDS and not only_reads else None


def _marked_operation(git: Disk, top: str) -> str | None:
    if git.exists("rebase-merge"):
        last_step = _text(git, "rebase-merge/done").strip().rpartition("\n")[2]
        if not (git.exists("rebase-merge/stopped-sha") or last_step in ("break", "b")):
            return "git rebase"
    elif git.exists("rebase-apply") and not _has_conflicts(top):
        # `rebasing` comes a moment after its folder, and goes a moment before it.
        is_rebase = git.exists("rebased-patches") or git.exists("rebase-apply/rebasing")
        return "git rebase" if is_rebase else "git am"
    elif git.exists("sequencer") and "Conflicts:" not in _text(git, "MERGE_MSG"):
        return "git revert" if _text(git, "sequencer/todo").startswith("revert") else "git cherry-pick"
    if git.exists("info/lefthook-unstaged.patch"):
        return "the hook runner"
    return INDEX_LOCK if git.exists("index.lock") else None


def _has_conflicts(top: str) -> bool:
    with contextlib.suppress(TplgenError):
        return bool(run_git(top, "ls-files", "--unmerged"))
    return False


def _text(git: Disk, name: str) -> str:
    with contextlib.suppress(TplgenError):
        return (git.read(name) or b"").decode(errors="replace")
    return ""
