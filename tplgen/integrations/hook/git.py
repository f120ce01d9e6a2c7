"""What the hook asks of git. Paths are relative to the work tree's top folder."""

import os
import subprocess
from collections.abc import Collection, Mapping
from typing import NamedTuple

from tplgen.diagnostics import error
from tplgen.engine.fs.git import git_environment, git_folder, run_git, split_names, work_tree_top

_END = f"end-{os.urandom(8).hex()}".encode()  # no object's name, and in no file


class Git(NamedTuple):
    """One work tree. `variables` name its index, a temporary one for `commit -a` and `commit PATH`."""

    top: str
    variables: Mapping[str, str] = {}

    def run(self, *arguments: str, given: bytes = b"", fine: Collection[int] = (0,)) -> bytes:
        return run_git(self.top, *arguments, given=given, fine=fine, variables=self.variables)

    def names(self, command: str, *arguments: str) -> list[str]:
        """Return the fields that a command prints with `-z`."""
        return split_names(self.run(command, "-z", *arguments))

    def object_id(self, name: str) -> str:
        """Return the id of the object with this name, or "" if there is none."""
        return self.run("rev-parse", "--quiet", "--verify", name, fine=(0, 1)).decode().strip()

    def index_name(self) -> str:
        return os.path.basename(self.variables.get("GIT_INDEX_FILE", "index"))

    def has_temporary_index(self) -> bool:
        """Return whether git made an index for this commit alone, and drops it if the commit fails."""
        return self.index_name().endswith(".lock")

    def with_index(self, path: str | None) -> "Git":
        """Return the same work tree with another index; None is its ordinary one."""
        others = {name: value for name, value in self.variables.items() if name != "GIT_INDEX_FILE"}
        return Git(self.top, others | ({"GIT_INDEX_FILE": path} if path else {}))

    def is_sparse(self) -> bool:
        return self.run("config", "--bool", "core.sparseCheckout", fine=(0, 1)).strip() == b"true"

    def ignored(self, paths: Collection[str]) -> set[str]:
        """Return those of the paths that the ignore rules match. They need not exist."""
        asked = b"".join(os.fsencode(f"./{path}\0") for path in paths)
        answer = self.run("check-ignore", "-z", "--stdin", "--no-index", given=asked, fine=(0, 1))
        return {name.removeprefix("./") for name in split_names(answer)}

    def store(self, path: str, content: bytes) -> str:
        """Store the content as `git add` would for this path, but stage nothing. Return the blob's id."""
        return self.run("hash-object", "-w", "--stdin", f"--path={path}", given=content).decode().strip()

    def store_tree(self, files: Mapping[str, tuple[str, bytes | None]]) -> str:
        """Store the index as a tree, with these modes and contents in place of its own. Return the tree's id.

        The index itself is not changed.
        """
        import shutil
        import tempfile

        no_object = "0" * len(self.store(".", b""))
        lines = [
            f"0 {no_object}\t{path}\0" if content is None else f"{mode} {self.store(path, content)}\t{path}\0"
            for path, (mode, content) in files.items()
        ]
        index = os.path.join(
            self.top, os.fsdecode(self.run("rev-parse", "--git-path", "index").rstrip(b"\r\n"))
        )
        with tempfile.TemporaryDirectory() as folder:
            copy = self.with_index(shutil.copy(index, folder) if os.path.exists(index) else f"{folder}/index")
            copy.run("update-index", "-z", "--replace", "--index-info", given=os.fsencode("".join(lines)))
            return copy.run("write-tree").decode().strip()


class BlobReader:
    """Reads many blobs through one git process, which starts when it is first needed."""

    def __init__(self, git: Git) -> None:
        self._git = git
        self._process: subprocess.Popen[bytes] | None = None
        self._process_owner = 0

    def __reduce__(self) -> tuple[type, tuple[Git]]:
        return BlobReader, (self._git,)

    def read(self, blob: str, path: str) -> bytes:
        """Return a blob as a checkout would write it at `path`: with its line ends and filters applied."""
        if self._process is None or self._process_owner != os.getpid():  # a forked worker needs its own
            self._process, self._process_owner = self._start(), os.getpid()
        requests, answers = self._process.stdin, self._process.stdout
        assert requests and answers
        # The size that git prints is that before the filters, so a second request marks the end.
        requests.write(os.fsencode(f"{blob} {path}".replace("\n", " ")) + b"\n" + _END + b" .\n")
        requests.flush()
        lines = []
        while (line := answers.readline()) and not line.startswith(_END):
            lines.append(line)
        if not line or lines[0].split()[1] != b"blob":
            self.close()
            raise error(f"git cannot read the staged {path}", hint=f"see what `git cat-file -p {blob}` says")
        return b"".join(lines[1:])[:-1]

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()  # it only reads, and a forked worker may hold its input open
            process.communicate()

    def _start(self) -> "subprocess.Popen[bytes]":
        return subprocess.Popen(
            ["git", "cat-file", "--batch", "--filters"],
            cwd=self._git.top,
            env=git_environment(self._git.variables),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )


def find_git(folder: str) -> Git:
    """Return the work tree that holds this absolute folder.

    git starts a hook in the top folder and exports paths that are relative to it, or a GIT_DIR that makes any
    working folder the top. As the hook's script may have changed folder since, git is not asked for the top.
    """
    named_top = os.environ.get("GIT_WORK_TREE", "")
    top = named_top if os.path.isabs(named_top) else work_tree_top(folder)
    if top is None and "GIT_DIR" not in os.environ:
        raise error("this is not in a git repository", hint="outside git, use `tplgen check`")
    top = os.path.realpath(top or ".")
    names = [name for name in ("GIT_DIR", "GIT_INDEX_FILE") if os.environ.get(name)]
    variables = {name: os.path.join(top, os.environ[name]) for name in names}
    return Git(top, {"GIT_WORK_TREE": top, **variables}) if _are_meant_for(top, variables) else Git(top)


def _are_meant_for(top: str, variables: Mapping[str, str]) -> bool:
    """Return False if the variables are for another repository, such as the one around a submodule."""
    if not os.path.exists(os.path.join(top, ".git")):
        return True
    own = os.path.realpath(git_folder(top))
    if "GIT_DIR" in variables:
        return os.path.realpath(variables["GIT_DIR"]) == own
    folder = os.path.realpath(os.path.dirname(variables.get("GIT_INDEX_FILE", own)))
    return folder == own or os.path.basename(folder) != ".git"
