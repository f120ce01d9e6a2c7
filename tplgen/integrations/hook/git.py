"""What the hook asks of git. Paths in and out are relative to the project, which may be a subfolder."""

import os
import posixpath
import subprocess
import tempfile
from collections.abc import Collection, Iterable, Mapping

from tplgen.diagnostics import error


def top_folder() -> str:
    return os.path.realpath(os.fsdecode(_git(".", "rev-parse", "--show-toplevel").rstrip(b"\r\n")))


class Git:
    """Runs git in the top folder and with our environment, in which a commit may name a temporary index."""

    def __init__(self, top: str, root: str) -> None:
        self.top = top
        self._folder = os.path.relpath(os.path.realpath(root), top).replace(os.sep, "/")

    def from_top(self, path: str) -> str:
        return posixpath.normpath(posixpath.join(self._folder, path))

    def from_project(self, paths: Iterable[str]) -> set[str]:
        return set(map(self._from_project, paths))

    def untracked(self) -> set[str]:
        """Return the files that are neither in the index nor ignored."""
        return self.from_project(_names(_git(self.top, "ls-files", "-z", "--others", "--exclude-standard")))

    def staged_modes(self) -> dict[str, str]:
        """Return every file in the index, with its mode."""
        lines = _names(_git(self.top, "ls-files", "-z", "--stage"))
        return {self._from_project(line.partition("\t")[2]): line.split()[0] for line in lines}

    def content(self, revision: str, path: str) -> bytes:
        """Return a file in a commit, or with no revision in the index; empty if it is not there."""
        return _git(self.top, "cat-file", "blob", f"{revision}:{self.from_top(path)}", fine=(0, 128))

    def ignored(self, paths: Collection[str]) -> set[str]:
        asked = b"".join(os.fsencode(f"./{self.from_top(path)}") + b"\0" for path in paths)
        answer = _git(self.top, "check-ignore", "-z", "--stdin", given=asked, fine=(0, 1)) if paths else b""
        return self.from_project(map(posixpath.normpath, _names(answer)))

    def unstaged(self) -> set[str]:
        """Return the tracked files that differ from the index, deleted ones too."""
        return self.from_project(
            _names(_git(self.top, "diff", "-z", "--name-only", "--no-renames", "--no-relative"))
        )

    def tree_of(self, files: Mapping[str, bytes], modes: Mapping[str, str]) -> str:
        """Store a tree of these files, leaving the real index alone, and return its short name."""
        entries = b""
        for path, content in files.items():
            name = self.from_top(path)
            blob = (
                _git(self.top, "hash-object", "-w", "--stdin", f"--path={name}", given=content)
                .decode()
                .strip()
            )
            entries += os.fsencode(f"{modes.get(path, '100644')} {blob}\t{name}\0")
        with tempfile.TemporaryDirectory() as folder:
            index = os.path.join(folder, "index")
            _git(self.top, "update-index", "-z", "--add", "--index-info", given=entries, index=index)
            return _git(self.top, "write-tree", index=index).decode()[:12]

    def _from_project(self, path: str) -> str:
        return path if self._folder == "." else posixpath.relpath(path, self._folder)


def tracked_files_named(top: str, names: Iterable[str]) -> list[str]:
    return _names(_git(top, "ls-files", "-z", "--", *(f":(glob)**/{name}" for name in names)))


def _names(output: bytes) -> list[str]:
    return [os.fsdecode(name) for name in output.split(b"\0") if name]


def _git(
    folder: str, *arguments: str, given: bytes = b"", fine: Collection[int] = (0,), index: str = ""
) -> bytes:
    environment = {**os.environ, "GIT_INDEX_FILE": index} if index else None
    try:
        done = subprocess.run(
            ["git", *arguments], cwd=folder, input=given, capture_output=True, env=environment
        )
    except OSError as failure:
        raise error(f"cannot start git: {failure.strerror}", hint="put git on the PATH") from None
    if done.returncode not in fine:
        said = done.stderr.decode(errors="replace").strip()
        raise error(
            f"git {arguments[0]} failed: {said}",
            hint="the hook works in a git repository; elsewhere use `tplgen check`",
        )
    return done.stdout
