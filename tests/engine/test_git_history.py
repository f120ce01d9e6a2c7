"""Ownership as commits travel between branches and clones."""

import random

import pytest

from tests.support.project import Folder
from tests.support.zoo import CONFIGURATION, OUTPUTS, set_animals, tables

OTHER_JOB = '[jobs.other]\ntemplates = ["other.tpl"]\noutput = "other.txt"\n'


def save(folder):
    folder.git("add", "-A")
    folder.git("commit", "-m", "step")


@pytest.fixture
def author(built):
    built.git("init", "-b", "main")
    save(built)
    return built


@pytest.fixture
def colleague(author, tmp_path):
    """A clone whose journal lists every output, and which has then pulled their hand-over."""
    author.git("clone", ".", tmp_path / "colleague")
    colleague = Folder(tmp_path / "colleague")
    colleague.generate()
    author.write({"tplgen.toml": CONFIGURATION + "once = true\n"}).generate()
    author.write({"tplgen.toml": OTHER_JOB, "other.tpl": "x\n"}).generate()
    save(author)
    colleague.git("pull")
    return colleague


@pytest.mark.parametrize("command", ["generate", "check", "clean"])
def test_files_that_were_handed_over_stay_in_every_clone(colleague, command):
    colleague.tplgen(command)
    assert list(colleague.tree("gen")) == OUTPUTS


def test_they_stay_when_git_cannot_be_asked(colleague, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert colleague.generate()["removed"] == []


def test_a_new_job_does_not_take_them_back(colleague):
    set_animals(colleague.write({"tplgen.toml": CONFIGURATION}), Ape="Id Fur", Bat="Id")
    assert "does not own" in colleague.tplgen("generate", status=3).stderr


def test_the_journal_still_claims_an_untracked_output_that_a_stash_left_behind(author):
    set_animals(author, Ape="Id Age", Bat="Id", Owl="Id")
    author.generate()
    author.git("stash")
    assert author.generate()["removed"] == ["gen/owl.py"]


def test_branches_that_edit_interleaved_tables_merge(zoo):
    names = [f"T{number:03}" for number in range(150)]
    zoo.write({f"models/{name}.yaml": tables(**{name: "Id"}) for name in names}).generate()
    zoo.git("init", "-b", "main")
    save(zoo)
    random.Random(1).shuffle(names)
    for branch, edited in (("left", names[:75]), ("right", names[75:])):
        zoo.git("checkout", "-b", branch, "main")
        zoo.write({f"models/{name}.yaml": tables(**{name: "Id New"}) for name in edited}).generate()
        save(zoo)
    zoo.git("merge", "--no-edit", "left")
    zoo.tplgen("check")


def test_generate_mends_a_conflict_between_neighbouring_additions(author):
    for name in ("Cat", "Cow"):
        author.git("checkout", "-b", name, "main")
        author.write({f"models/{name}.yaml": tables(**{name: "Id"})}).generate()
        save(author)
    assert "tplgen.lock" in author.git("merge", "Cat", status=1).stdout
    assert author.generate()["written"] == []
    author.tplgen("check")
