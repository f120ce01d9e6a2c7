import os
import sys

import pytest
from hypothesis import settings

from tests.support.golden import CaseFile
from tests.support.programs import program
from tests.support.project import Folder
from tests.support.zoo import FILES

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--update-golden", action="store_true", help="rewrite the expectations of golden cases")


def pytest_configure(config):
    """Keep the developer's own settings out, and find the tools beside this Python."""
    config.addinivalue_line("markers", "needs(*programs): see tests/support/programs.py")
    prefixes = ("GIT_", "GITHUB_", "PRE_COMMIT", "SOURCE_DATE")
    for name in [name for name in os.environ if name.startswith(prefixes)]:
        del os.environ[name]
    os.environ.update(
        PATH=os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]]),
        TPLGEN_DEBUG="1",
        GIT_CONFIG_GLOBAL=os.devnull,
        GIT_CONFIG_NOSYSTEM="1",
        GIT_AUTHOR_NAME="test",
        GIT_AUTHOR_EMAIL="test@example.org",
        GIT_COMMITTER_NAME="test",
        GIT_COMMITTER_EMAIL="test@example.org",
    )


def pytest_runtest_setup(item):
    for mark in item.iter_markers("needs"):
        for name in mark.args:
            program(name)


def pytest_collect_file(parent, file_path):
    return CaseFile.from_parent(parent, path=file_path) if file_path.suffix == ".case" else None


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path / "project")


@pytest.fixture
def zoo(folder):
    """The sample project, not yet generated."""
    return folder.write(FILES)


@pytest.fixture
def built(zoo):
    zoo.generate()
    return zoo
