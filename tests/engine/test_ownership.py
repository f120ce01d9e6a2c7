"""Orphans go, and nothing that a person wrote does."""

import os
import shutil

import pytest

from tests.support.project import Folder
from tests.support.zoo import CONFIGURATION, OUTPUTS, set_animals, tables
from tplgen.engine.fs.disk import Disk

SECOND_JOB = CONFIGURATION.replace("jobs.zoo", "jobs.inner").replace("gen/", "gen/sub/")


def test_removing_a_job_takes_its_outputs_and_leaves_neighbours(built):
    built.write({"tplgen.toml": CONFIGURATION + SECOND_JOB, "gen/sub/mine.py": "x = 1\n"}).generate()
    built.write({"tplgen.toml": CONFIGURATION}).generate()
    assert list(built.tree("gen")) == ["gen/ape.py", "gen/bat.py", "gen/sub/mine.py", "gen/vet.py"]


@pytest.mark.parametrize("in_fresh_clone", [False, True])
def test_a_renamed_table_leaves_no_old_file(built, in_fresh_clone):
    if in_fresh_clone:
        shutil.rmtree(built / ".tplgen")
    set_animals(built, Ape="Id Age", Owl="Id")
    assert "would remove gen/bat.py" in built.tplgen("check", status=1).stdout
    assert built.generate()["removed"] == ["gen/bat.py"]


def test_a_rename_by_letter_case_alone_is_no_clash(built):
    built.edit("tplgen.toml", "%(LOWER(%File))", "%File")
    built.generate()
    assert list(built.tree("gen")) == ["gen/Ape.py", "gen/Bat.py", "gen/Vet.py"]


def test_a_job_that_is_not_selected_keeps_its_outputs(built):
    built.write({"tplgen.toml": CONFIGURATION + SECOND_JOB}).generate()
    set_animals(built, Ape="Id Age")
    assert built.generate("zoo")["removed"] == ["gen/bat.py"]
    assert "gen/sub/bat.py" in built.read("tplgen.lock")
    assert built.generate()["removed"] == ["gen/sub/bat.py"]


def test_a_new_out_dir_makes_orphans_and_empty_folders_go(built):
    built.write({"tplgen.toml": CONFIGURATION + 'out_dir = "src"\n'})
    assert built.generate()["removed"] == OUTPUTS
    assert not (built / "gen").exists()


def test_outputs_follow_a_renamed_job(built):
    built.edit("tplgen.toml", "jobs.zoo", "jobs.park")
    report = built.generate()
    assert (report["written"], report["removed"], report["lock_changed"]) == ([], [], True)


@pytest.mark.parametrize("name", ["zoo", "park"])
def test_a_pattern_that_matches_nothing_prunes_nothing(built, name):
    built.write({"tplgen.toml": CONFIGURATION.replace("models/", "modles/").replace("zoo", name)})
    assert "no file matches modles/*.yaml" in built.tplgen("generate", status=2).stderr
    assert list(built.tree("gen")) == OUTPUTS


def test_an_edited_output_is_reported_even_if_no_input_changed(built):
    built.write({"gen/ape.py": "mine\n"})
    for command in ("check", "generate"):
        assert (
            "gen/ape.py:1:1: error: this output was edited by hand" in built.tplgen(command, status=3).stderr
        )
    assert built.read("gen/ape.py") == "mine\n"


def test_other_modules_go_on_past_a_hand_edit(built):
    built.write({"gen/ape.py": "mine\n"})
    set_animals(built, Ape="Id Fur", Bat="Id Span")
    report = built.generate(status=3)
    assert (report["edited"], report["written"]) == (["gen/ape.py"], ["gen/bat.py"])


@pytest.mark.parametrize(
    "path", ["gen/ape.py", "gen/bat.py", "gen/owl.py"], ids=["edited", "orphan", "stranger"]
)
def test_force_keeps_a_copy(built, path):
    built.write({path: "mine\n"})
    set_animals(built, Ape="Id", Owl="Id")
    assert built.generate(status=3)["edited"] == [path]
    said = built.tplgen("generate", "--force").stderr
    assert built.read(said.split("kept as ")[1].strip()) == "mine\n"
    assert built.read(path) != "mine\n"


def test_an_edited_orphan_becomes_the_users_when_its_line_is_deleted(built):
    built.write({"gen/bat.py": "mine\n"})
    set_animals(built, Ape="Id Age")
    built.generate(status=3)
    lines = built.read("tplgen.lock").splitlines(keepends=True)
    built.write({"tplgen.lock": "".join(line for line in lines if "bat.py" not in line)}).generate()
    assert built.read("gen/bat.py") == "mine\n"


def test_a_save_between_rendering_and_writing_survives(built, monkeypatch):
    write = Disk.write

    def write_and_save(disk, path, content, **options):
        write(disk, path, content, **options)
        if path == "gen/ape.py":
            built.write({"gen/bat.py": "just saved\n"})

    monkeypatch.setattr(Disk, "write", write_and_save)
    set_animals(built, Ape="Id Fur", Bat="Id Span")
    assert built.generate(status=3)["edited"] == ["gen/bat.py"]
    assert built.read("gen/bat.py") == "just saved\n"


def test_with_no_lock_and_no_cache_equal_files_are_adopted(built):
    lock = built.read("tplgen.lock")
    (built / "tplgen.lock").unlink()
    shutil.rmtree(built / ".tplgen")
    assert "tplgen.lock to be updated" in built.tplgen("check", status=1).stdout
    assert built.generate()["written"] == []
    assert built.read("tplgen.lock") == lock


def test_with_no_lock_the_journal_recognises_the_outputs(built):
    (built / "tplgen.lock").unlink()
    set_animals(built, Ape="Id Fur")
    report = built.generate()
    assert (report["written"], report["removed"]) == (["gen/ape.py"], ["gen/bat.py"])


def test_a_write_once_output_is_the_users(zoo):
    zoo.write({"tplgen.toml": CONFIGURATION + "once = true\n"}).generate()
    zoo.write({"gen/ape.py": "mine\n"})
    set_animals(zoo, Ape="Id Fur", Owl="Id")
    report = zoo.generate()
    assert (report["written"], report["removed"]) == (["gen/owl.py"], [])
    zoo.tplgen("clean")
    assert zoo.read("gen/ape.py") == "mine\n"
    assert list(zoo.tree("gen")) == ["gen/ape.py", "gen/bat.py", "gen/owl.py", "gen/vet.py"]


def test_outputs_that_become_write_once_are_handed_over(built):
    built.write({"tplgen.toml": CONFIGURATION + "once = true\n"}).generate()
    set_animals(built, Ape="Id Age")
    built.generate()
    assert built.read("tplgen.lock") is None
    built.tplgen("clean")
    assert list(built.tree("gen")) == OUTPUTS


def test_a_file_made_between_rendering_and_writing_survives(zoo, monkeypatch):
    link = os.link

    def save_first(source, target):
        if target.endswith("bat.py"):
            zoo.write({"gen/bat.py": "just saved\n"})
        link(source, target)

    monkeypatch.setattr(os, "link", save_first)
    assert zoo.generate(status=3)["edited"] == ["gen/bat.py"]
    assert zoo.read("gen/bat.py") == "just saved\n"


def test_an_output_that_gets_a_second_name_through_a_link_is_no_orphan(built):
    (built / "gen").rename(built / "src")
    built.link("gen", "src")
    built.edit("tplgen.toml", "gen/", "src/")
    set_animals(built, Ape="Id Fur", Bat="Id")
    assert built.generate()["removed"] == []
    built.generate()
    assert list(built.tree("src")) == ["src/ape.py", "src/bat.py", "src/vet.py"]
    built.write({"tplgen.toml": built.read("tplgen.toml") + CONFIGURATION.replace("zoo", "twin")})
    assert "which clash" in built.tplgen("generate", status=2).stderr


def test_a_table_that_fails_under_its_new_name_keeps_its_old_output(built):
    set_animals(built, **{"Ape": "Id Age", "'Bat?'": "Id"})
    assert built.generate(status=2)["removed"] == []


def test_the_working_folder_is_not_removed_with_its_last_output(built):
    Folder(built / "gen").tplgen("clean")
    assert os.listdir(built / "gen") == [] and not built.read("tplgen.lock")


def test_clean_removes_only_unedited_outputs(built):
    built.write({"gen/ape.py": "mine\n", "gen/notes.txt": "mine\n"})
    before = built.tree()
    assert "would remove gen/bat.py" in built.tplgen("clean", "--dry-run", status=3).stdout
    assert built.tree() == before
    built.tplgen("clean", status=3)
    assert list(built.tree("gen")) == ["gen/ape.py", "gen/notes.txt"]
    assert "gen/bat.py" not in built.read("tplgen.lock")


class TestWithGit:
    @pytest.fixture
    def repository(self, built):
        built.git("init", "-b", "main")
        self.commit(built)
        return built

    def commit(self, repository):
        repository.generate()
        repository.git("add", "-A")
        repository.git("commit", "-m", "step")

    def test_the_cache_ignores_itself(self, repository):
        assert ".tplgen" not in repository.git("ls-files").stdout

    def test_a_conflicted_lock_vouches_for_both_sides(self, repository):
        repository.git("checkout", "-b", "side")
        set_animals(repository, Ape="Id Age", Bat="Id", Cat="Id")
        self.commit(repository)
        repository.git("checkout", "main")
        repository.write({"models/staff.yaml": tables(Cow="Id", Vet="Id")})
        self.commit(repository)
        repository.git("merge", "side", status=1)
        assert "<<<<<<<" in repository.read("tplgen.lock")
        shutil.rmtree(repository / ".tplgen")
        repository.edit("templates/record.tpl", "class", "struct")
        assert repository.generate()["written"] == sorted([*OUTPUTS, "gen/cat.py", "gen/cow.py"])
        assert "<<<<<<<" not in repository.read("tplgen.lock")

    def test_ignored_outputs_follow_a_branch_switch(self, built):
        built.write({".gitignore": "gen/\n"}).git("init", "-b", "main")
        self.commit(built)
        before = built.tree()
        built.git("checkout", "-b", "side")
        set_animals(built, Ape="Id Fur", Owl="Id")
        self.commit(built)
        built.git("checkout", "main")
        built.generate()
        assert built.tree() == before

    def test_a_clone_with_autocrlf_is_up_to_date_and_keeps_its_line_ends(self, repository, tmp_path):
        repository.git("clone", "-c", "core.autocrlf=true", ".", tmp_path / "clone")
        clone = Folder(tmp_path / "clone")
        clone.tplgen("check")
        clone.edit("models/animals.yaml", "Age", "Fur")
        assert clone.generate()["written"] == ["gen/ape.py"]
        assert clone.read("gen/ape.py") == "class Ape:\r\n    Id: int\r\n    Fur: int\r\n"
        assert clone.read("tplgen.lock").count("\r\n") == 8


def test_the_journal_of_the_first_release_is_read(folder):
    configuration = '[jobs.names]\ntemplates = ["n.tpl"]\noutput = "names.txt"\n'
    journal = '1 3706558150\n{"names.txt":[["8f7a9e35c2960c7c2f2ff06ce065ea53","names","names"]]}'
    folder.write({"tplgen.toml": configuration, "n.tpl": "Bat\n", "names.txt": "Ape\n"})
    folder.generate(status=3)
    assert folder.write({".tplgen/journal": journal}).generate()["written"] == ["names.txt"]
