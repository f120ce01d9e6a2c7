"""A throwaway project, driven as a user drives it."""

import contextlib
import io
import json
import os
import subprocess
import time
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.support.programs import program
from tplgen.cli import main


class Result(NamedTuple):
    status: int
    stdout: str
    stderr: str


class Folder:
    def __init__(self, root):
        self.root = Path(root)
        self.root.mkdir(parents=True, exist_ok=True)

    def __truediv__(self, path):
        return self.root / path

    def write(self, files):
        """Write a dict of path to text or bytes."""
        for path, content in files.items():
            (self / path).parent.mkdir(parents=True, exist_ok=True)
            (self / path).write_bytes(content if isinstance(content, bytes) else content.encode())
        return self

    def link(self, path, target):
        """Make a symbolic link, or skip the test on a Windows that makes none."""
        try:
            (self / path).symlink_to(target)
            os.lstat(self / path)  # Wine reports success and does nothing
        except OSError:
            if os.name != "nt":
                raise
            pytest.skip("needs symbolic links")

    def read(self, path):
        """The file's text, line ends untouched, or None."""
        try:
            return (self / path).read_bytes().decode()
        except FileNotFoundError:
            return None

    def edit(self, path, old, new):
        assert old in self.read(path)
        self.write({path: self.read(path).replace(old, new, 1)})

    def tree(self, folder="."):
        """The bytes of each file below, leaving out git's and the cache."""
        files = {}
        for parent, subfolders, names in os.walk(self / folder):
            subfolders[:] = set(subfolders) - {".git", ".tplgen", "__pycache__"}
            for path in (Path(parent, name) for name in names):
                with contextlib.suppress(FileNotFoundError):  # a watcher may be at work
                    files[path.relative_to(self.root).as_posix()] = path.read_bytes()
        return dict(sorted(files.items()))

    def tplgen(self, *arguments, status=0):
        """Run a command in this process, which is far quicker. `status=None` accepts any."""
        stdout, stderr = (
            io.TextIOWrapper(io.BytesIO(), "utf-8", newline="", write_through=True) for _ in "12"
        )
        with (
            contextlib.chdir(self.root),
            contextlib.redirect_stdout(stdout),
            contextlib.redirect_stderr(stderr),
        ):
            try:
                actual = main([str(argument) for argument in arguments])
            except SystemExit as stop:
                actual = stop.code
        texts = (stream.buffer.getvalue().decode(errors="surrogateescape") for stream in (stdout, stderr))
        return _checked(Result(actual, *texts), status)

    def generate(self, *flags, status=0):
        """The report of `tplgen generate --json`."""
        return json.loads(self.tplgen("generate", "--json", *flags, status=status).stdout)

    def run(self, *command, status=0, env=None):
        """Run a program in a process of its own."""
        done = subprocess.run(
            [str(part) for part in command],
            cwd=self.root,
            env={**os.environ, **(env or {})},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=300,
        )
        return _checked(Result(done.returncode, done.stdout, done.stderr), status)

    def git(self, *arguments, status=0):
        return self.run(program("git"), *arguments, status=status)


def _checked(result, status):
    assert "Traceback" not in result.stderr, result.stderr
    assert status in (None, result.status), f"exit status {result.status}\n{result.stdout}{result.stderr}"
    return result


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
