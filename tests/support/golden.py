"""Golden cases: each `*.case` file under tests/ is one test, compared exactly.

    Any lines of description.
    --- t.tpl                   an input file; given again later, it is an edit
    ...
    $ tplgen render t.tpl       a command, run on the files above it
    --- stdout                  what it prints; a stream that is left out must be empty
    --- stderr
    --- status 2                its exit status, if not 0
    --- want out/a.txt          a file that it leaves
    --- gone out/b.txt          a file that is not there afterwards

More files and commands may follow. A block whose last line is `\\ no newline` lacks the final line end.
`pytest --update-golden` rewrites the expectations; review the difference before you commit it.
"""

import difflib
import re
import shlex
import tempfile
from typing import NamedTuple
from unittest import mock

import pytest

from tests.support.project import Folder

_HEADER = re.compile(r"^(--- \S.*|\$ tplgen\b.*)\n(?!\+\+\+ )", re.MULTILINE)  # but no diff's header
_NO_NEWLINE = "\n\\ no newline\n"


class Block(NamedTuple):
    header: str
    body: str = ""

    @property
    def kind(self):
        if self.header.startswith("$"):
            return "command"
        word = self.header.split()[1]
        return word if word in ("stdout", "stderr", "status", "want", "gone") else "input"

    @property
    def path(self):
        return self.header.split(" ", 1 if self.kind == "input" else 2)[-1]


def read_case(text):
    """The description and the blocks."""
    description, *parts = _HEADER.split(text)
    bodies = (body.removesuffix(_NO_NEWLINE) for body in parts[1::2])
    return description, [Block(*pair) for pair in zip(parts[0::2], bodies, strict=True)]


def write_case(description, blocks):
    bodies = (body if body.endswith("\n") or not body else body + _NO_NEWLINE for _, body in blocks)
    return description + "".join(
        f"{block.header}\n{body}" for block, body in zip(blocks, bodies, strict=True)
    )


def play(blocks, folder):
    """Carry the blocks out, and yield them with the expectations replaced by what really happened."""
    for block in blocks:
        if block.kind == "input":
            folder.write({block.path: block.body})
            yield block
        elif block.kind == "command":
            result = folder.tplgen(*shlex.split(block.header)[2:], status=None)
            yield block
            yield from (
                Block(f"--- {name}", text) for name in ("stdout", "stderr") if (text := getattr(result, name))
            )
            if result.status:
                yield Block(f"--- status {result.status}")
        elif block.kind in ("want", "gone"):
            text = folder.read(block.path)
            yield Block(f"--- gone {block.path}") if text is None else Block(f"--- want {block.path}", text)


def _in_played_order(blocks):
    """Streams and status may stand in any order after their command, and an empty stream may be spelt out."""
    rank = {"command": 0, "stdout": 1, "stderr": 2, "status": 3}
    step, keyed = 0, []
    for block in blocks:
        step += block.kind == "command"
        if block.body or block.kind not in ("stdout", "stderr"):
            keyed.append(((step, rank.get(block.kind, 4)), block))
    return [block for _, block in sorted(keyed, key=lambda pair: pair[0])]


class CaseFile(pytest.File):
    def collect(self):
        yield Case.from_parent(self, name=self.path.stem)
        if "#GROUP" in self.path.read_text(encoding="utf-8"):
            yield HotCase.from_parent(self, name=f"{self.path.stem}-hot")


class Case(pytest.Item):
    def runtest(self):
        description, blocks = read_case(self.path.read_text(encoding="utf-8"))
        if not any(block.kind == "command" for block in blocks):
            pytest.fail("the case has no command", pytrace=False)
        with tempfile.TemporaryDirectory() as root:
            actual = write_case(description, list(play(blocks, Folder(root))))
        expected = write_case(description, _in_played_order(blocks))
        if actual == expected:
            return
        if self.config.getoption("--update-golden"):
            self.path.write_text(actual, encoding="utf-8", newline="")
            return
        lines = difflib.unified_diff(expected.splitlines(True), actual.splitlines(True), "expected", "actual")
        pytest.fail("".join(lines), pytrace=False)

    def repr_failure(self, excinfo):
        if isinstance(excinfo.value, pytest.fail.Exception):
            return str(excinfo.value)
        return super().repr_failure(excinfo, style="native")

    def reportinfo(self):
        return self.path, 0, self.name


class HotCase(Case):
    """The same case, with every group compiled as if it were called often."""

    def runtest(self):
        if not self.config.getoption("--update-golden"):
            with mock.patch("tplgen.languages.clarion.runtime.groups.HOT_CALLS", 1):
                super().runtest()
