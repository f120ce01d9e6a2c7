"""The test suite itself: every test file is collected, and CI skips nothing for a missing program."""

import sys
from pathlib import Path

import pytest

from tests.support.project import Folder

ROOT = Path(__file__).parents[1]
PYTEST = (sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider")

ASKS = """\
from tests.support.programs import library, needs, program

@needs("no-such-compiler")
def test_mark(): ...

def test_program():
    program("no-such-server")

def test_library():
    library("no_such_library")
"""


def holds_tests(path):
    if path.suffix == ".py":
        is_named_so = path.name.startswith("test_")
        return is_named_so or "\ndef test_" in path.read_text(encoding="utf-8")
    return path.suffix == ".case"


def test_every_file_that_holds_tests_is_collected():
    """pytest passes over folders with some names, such as `build` and `dist`, without a word."""
    listing = Folder(ROOT).run(*PYTEST, "--collect-only", "-rs", env={"CI": ""}).stdout.splitlines()
    collected = {line.partition("::")[0] for line in listing if "::" in line}
    skipped = {line.split()[2].partition(":")[0] for line in listing if line.startswith("SKIPPED")}
    files = {path.relative_to(ROOT).as_posix() for path in (ROOT / "tests").rglob("*") if holds_tests(path)}
    assert files - collected - skipped == set()


@pytest.mark.parametrize(
    ("ci", "status", "outcome"), [("", 0, "3 skipped"), ("true", 1, "2 failed, 1 error")]
)
def test_a_missing_program_is_named_and_fails_in_ci(folder, ci, status, outcome):
    folder.write({"test_asks.py": ASKS})
    environment = {"CI": ci, "PYTHONPATH": str(ROOT)}
    said = folder.run(*PYTEST, "-p", "tests.conftest", "-ra", env=environment, status=status).stdout
    assert outcome in said
    for name in ("no-such-compiler", "no-such-server", "no_such_library"):
        assert f"{name} is not installed" in said
