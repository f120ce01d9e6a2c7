"""Finding the git repository around a folder, and running git in it. tplgen also works without one."""

import os
from collections.abc import Collection, Mapping

from tplgen.diagnostics import TplgenError, error

# git exports these to hooks. They would redirect a command that is meant for another folder or a submodule.
_REPOSITORY_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX")


def work_tree_top(folder: str) -> str | None:
    """Return the nearest folder at or above this absolute one that has a `.git`, or None."""
    while not os.path.exists(os.path.join(folder, ".git")):
        if folder == os.path.dirname(folder):
            return None
        folder = os.path.dirname(folder)
    return folder


def git_folder(top: str) -> str:
    """Return the folder with the work tree's index. In a linked work tree or a submodule, `.git` names it."""
    path = os.path.join(top, ".git")
    try:
        with open(path, "rb") as file:
            return os.path.join(top, os.fsdecode(file.read().removeprefix(b"gitdir:").strip()))
    except OSError:
        return path


def run_git(
    top: str,
    *arguments: str,
    given: bytes = b"",
    fine: Collection[int] = (0,),
    variables: Mapping[str, str] | None = None,
) -> bytes:
    """Return what a git command prints. Raise an error if it ends with a status that is not `fine`."""
    import subprocess

    try:
        done = subprocess.run(
            ["git", *arguments], cwd=top, input=given, capture_output=True, env=git_environment(variables)
        )
    except OSError as failure:
        raise error(f"cannot start git: {failure.strerror}", hint="put git on the PATH") from None
    if done.returncode not in fine:
        said = done.stderr.decode(errors="replace").strip()
        raise error(f"git {arguments[0]} failed: {said}", hint="see whether `git status` works here")
    return done.stdout


def git_environment(variables: Mapping[str, str] | None = None) -> dict[str, str]:
    """Return an environment in which git finds its repository by the working folder, or by `variables`."""
    inherited = {
        name: value
        for name, value in os.environ.items()
        if name not in _REPOSITORY_VARIABLES and not name.endswith("_PATHSPECS")
    }
    return {**inherited, "GIT_OPTIONAL_LOCKS": "0", **(variables or {})}


def split_names(output: bytes) -> list[str]:
    """Return the fields of a git command's `-z` output."""
    return os.fsdecode(output).split("\0")[:-1]


def tracked_files(paths: Collection[str]) -> set[str]:
    """Return those of the absolute, resolved paths that git tracks, in whichever repository holds each.

    Where there is a repository but git fails, all count as tracked, as callers then leave them alone.
    """
    tops = {folder: work_tree_top(folder) for folder in {os.path.dirname(path) for path in paths}}
    tracked: set[str] = set()
    for top in filter(None, set(tops.values())):
        inside = {path for path in paths if tops[os.path.dirname(path)] == top}
        folder = os.path.relpath(os.path.commonpath(list(map(os.path.dirname, inside))), top)
        try:
            # The language server gets here too, so git must run no program of the repository's.
            command = "-c", "core.fsmonitor=", "ls-files", "-z", "--", f":(literal){folder}"
            names = split_names(run_git(top, *command, variables={"GIT_NO_LAZY_FETCH": "1"}))
            tracked |= inside & {os.path.join(top, os.path.normpath(name)) for name in names}
        except TplgenError:
            tracked |= inside
    return tracked
