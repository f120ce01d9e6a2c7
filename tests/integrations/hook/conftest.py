import pytest

from tests.support.repository import Repository


@pytest.fixture(autouse=True)
def private_homes(tmp_path, monkeypatch):
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / "pre-commit"))
    monkeypatch.setenv("PREK_HOME", str(tmp_path / "prek"))


@pytest.fixture
def unstarted(built):
    return Repository(built.root)


@pytest.fixture
def repository(unstarted):
    """The sample project, committed, with a plain script as its hook."""
    return unstarted.start()
