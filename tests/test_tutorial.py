"""Follows the tutorial and guides as a reader would. `pytest --update-golden` rewrites what they print."""

import re
import subprocess
from pathlib import Path

import pytest

from tests.support.programs import needs

DOCS = Path(__file__).parents[1] / "docs"
STEP = re.compile(
    r"(?P<verb>Save this as|Add this to) `(?P<path>[^`]+)`:\n\n```\w+\n(?P<text>.*?)```"
    r"|In `(?P<edited>[^`]+)`, change `(?P<old>[^`]+)` to `(?P<new>[^`]+)`"
    r"|```console\n(?P<session>.*?)```",
    re.DOTALL,
)


def take(step, folder):
    """Carry the step out, and give its text with what the commands really printed."""
    if step["session"]:
        commands = re.findall(r"^\$ (.*)", step["session"], re.MULTILINE)
        return f"```console\n{''.join(run(command, folder) for command in commands)}```"
    if step["edited"]:
        folder.edit(step["edited"], step["old"], step["new"])
    else:
        before = folder.read(step["path"]) + "\n" if step["verb"] == "Add this to" else ""
        folder.write({step["path"]: before + step["text"]})
    return step[0]


def run(command, folder):
    done = subprocess.run(
        command, shell=True, cwd=folder.root, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    assert done.returncode == (1 if command.startswith("tplgen check") else 0), done.stdout
    return f"$ {command}\n{done.stdout}"


@pytest.mark.parametrize(
    "name",
    [
        pytest.param("tutorial.md", marks=needs("grep")),
        pytest.param("guides/cookbook.md", marks=needs("gcc", "cat")),
        pytest.param("guides/from-jinja-or-cog.md", marks=needs("cog")),
    ],
)
def test_the_page_is_true(folder, request, name):
    written = (DOCS / name).read_text(encoding="utf-8")
    assert sum(step[0].count("```") for step in STEP.finditer(written)) == written.count("```")
    actual = STEP.sub(lambda step: take(step, folder), written)
    if request.config.getoption("--update-golden"):
        (DOCS / name).write_text(actual, encoding="utf-8", newline="")
    else:
        assert actual == written
