"""The files of the commit that is being made, and where the work tree differs from them.

Each path in a repository is in one of these states:

    staged      the commit holds it. If it is also `unstaged`, the work tree has other bytes, or none
    untracked   the work tree has it, the commit does not, and git does not ignore it
    neither     git ignores it, or it does not exist

A submodule is read at the commit that its parent's index names. Paths are relative to the top folder.
"""

import os
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from tplgen.integrations.hook.git import BlobReader, Git

LINK, SUBMODULE = "120000", "160000"


class StagedFile(NamedTuple):
    mode: str
    object_id: str


class StagedFiles:
    """Call `load` first. It lists one folder, so that a large repository around a project costs little."""

    def __init__(self, git: Git, parent: "StagedFiles | None" = None, commit: str = "") -> None:
        self.git = git
        self.parent = parent  # of a submodule
        self.blobs = BlobReader(git)
        self.unstaged: set[str] = set()
        self.untracked: set[str] = set()  # a repository that is no submodule is listed with a final `/`
        self.changed: set[str] = set()  # what differs from HEAD, in the commit or in the work tree
        self.is_available = True  # False for a submodule that is not checked out
        self.submodules: dict[str, StagedFiles] = {}  # those that were looked into
        self._commit = commit
        self._prefix = ""
        self._entries: dict[str, str] = {}  # "TAG MODE OBJECT STAGE", split only when asked for
        self._sorted_paths: list[str] = []
        self._plain_files: set[str] = set()

    def load(self, folder: str = ".") -> None:
        self._prefix = "" if folder == "." else f"{folder}/"
        pathspec = ["--", f":(literal){folder}"] if self._prefix else []
        if self._commit:
            self._load_commit()
        else:
            records = (
                line.partition("\t") for line in self.git.names("ls-files", "--stage", "-v", *pathspec)
            )
            self._entries = {path: entry for entry, _, path in records}
            # git does not look at files outside a sparse checkout, nor at those assumed unchanged.
            self.unstaged = {path for path, entry in self._entries.items() if entry[0] not in "HM"}
            self._load_status(pathspec)
        self._sorted_paths = sorted(self._entries)
        self._plain_files = {path for path, entry in self._entries.items() if entry.startswith("H 100")}
        self._plain_files -= self.unstaged

    def get(self, path: str) -> StagedFile | None:
        self._widen_to(path)
        entry = self._entries.get(path)
        return StagedFile(*entry.split()[1:3]) if entry else None

    def is_plain_file(self, path: str) -> bool:
        """Return whether the commit has this regular file just as the work tree does. Most are such."""
        return path in self._plain_files

    def paths(self) -> list[str]:
        """Return the paths that have been loaded, which include the project's."""
        return self._sorted_paths

    def children(self, prefix: str) -> Iterator[tuple[str, bool]]:
        """Yield each name in the folder with this prefix, and whether it is a folder or a submodule."""
        self._widen_to(prefix)
        paths = self._sorted_paths
        position = bisect_left(paths, prefix)
        while position < len(paths) and paths[position].startswith(prefix):
            name, slash, _ = paths[position][len(prefix) :].partition("/")
            yield name, bool(slash) or self._entries[paths[position]].startswith(SUBMODULE, 2)
            position = bisect_left(paths, f"{prefix}{name}0") if slash else position + 1  # `0` follows `/`

    def submodule(self, path: str, commit: str) -> "StagedFiles":
        if path not in self.submodules:
            git = Git(os.path.normpath(os.path.join(self.git.top, path)))
            self.submodules[path] = StagedFiles(git, self, commit)
            self.submodules[path].load()
        return self.submodules[path]

    def with_submodules(self) -> Iterator["StagedFiles"]:
        yield self
        for submodule in self.submodules.values():
            yield from submodule.with_submodules()

    def _widen_to(self, path: str) -> None:
        if not path.startswith(self._prefix):
            self.load()

    def _load_status(self, pathspec: list[str]) -> None:
        options = ["--porcelain", "--no-renames", "--untracked-files=all", "--ignore-submodules=dirty"]
        for line in self.git.names("status", *options, *pathspec):
            state, path = line[:2], line[3:]
            self.changed.add(path)
            if state in ("??", " A"):  # `git add --intent-to-add` puts nothing in the commit
                self._entries.pop(path, None)
                self.untracked.add(path)
            elif state[1] != " " and "U" not in state and state not in ("AA", "DD"):
                self.unstaged.add(path)

    def _load_commit(self) -> None:
        is_checked_out = os.path.exists(os.path.join(self.git.top, ".git"))
        self.is_available = is_checked_out and bool(self.git.object_id(f"{self._commit}^{{commit}}"))
        if not self.is_available:
            return
        self._load_status([])
        self.changed.update(self.git.names("diff-tree", "-r", "--name-only", self._commit, "HEAD"))
        for line in self.git.names("ls-tree", "-r", self._commit):
            entry, _, path = line.partition("\t")
            mode, _, object_id = entry.split()
            self._entries[path] = f"H {mode} {object_id} 0"
        self.unstaged = self.changed & self._entries.keys()
        self.untracked = self.changed - self.unstaged
