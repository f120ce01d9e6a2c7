"""The hook judges the index, whatever the work tree holds."""

import shutil

import pytest

from tests.support.project import until
from tests.support.watcher import watching
from tests.support.zoo import CONFIGURATION, TEMPLATE, set_animals, tables

INDEX_JOB = '[jobs.index]\ntemplates = ["index.tpl"]\nmodels = ["models/*.yaml"]\noutput = "index.txt"\n'
REGION = TEMPLATE + "#EMBED(%Own,'Yours'),EDITABLE('#')\n"


@pytest.fixture
def indexed(unstarted):
    """A project that also has an output which lists every table."""
    unstarted.write({"tplgen.toml": CONFIGURATION + INDEX_JOB, "index.tpl": "#FOR(%File)\n%File\n#END\n"})
    unstarted.generate()
    return unstarted.start()


def test_outputs_of_an_unstaged_model_do_not_get_into_the_commit(repository):
    set_animals(repository, Ape="Id Fur", Bat="Id")
    repository.write({"models/staff.yaml": tables(Vet="Id Badge", Zed="Id")}).generate()
    repository.git("add", "models/animals.yaml", "gen", "tplgen.lock")
    before = repository.tree()
    repository.commit_with_the_remedy()
    assert repository.tree() == before
    assert "Badge" not in repository.committed().read("gen/vet.py")


@pytest.mark.parametrize("path", ["tplgen.toml", "tplgen.lock", "models/staff.yaml", "gen/ape.py"])
@pytest.mark.parametrize("damage", ["garble", "delete"])
def test_unstaged_damage_stops_no_commit(repository, path, damage):
    repository.write({"notes.txt": "x\n", path: "[broken\n"}).git("add", "notes.txt")
    if damage == "delete":
        (repository / path).unlink()
    before = repository.tree()
    repository.tplgen("hook")
    assert repository.tree() == before


@pytest.mark.parametrize(
    ("path", "status"), [("tplgen.toml", 2), ("models/staff.yaml", 2), ("gen/ape.py", 3)]
)
def test_staged_damage_stops_it_and_the_message_quotes_the_staged_text(repository, path, status):
    repository.write({path: "[broken\n"}).git("add", path)
    repository.write({path: "something else\n"})
    said = repository.tplgen("hook", status=status).stderr
    assert said.startswith(path) and "something else" not in said


def test_a_change_that_git_is_told_to_overlook_is_not_in_the_commit(repository):
    repository.git("update-index", "--assume-unchanged", "models/animals.yaml")
    set_animals(repository, Ape="Id Fur", Bat="Id")
    repository.tplgen("hook")
    repository.generate()
    repository.git("add", "gen", "tplgen.lock")
    repository.tplgen("hook", status=1)


def test_a_model_that_is_only_intended_to_be_added_is_left_out(repository):
    repository.write({"models/draft.yaml": tables(Draft="Id")}).git("add", "-N", "models")
    assert "models/draft.yaml: note" in repository.tplgen("hook").stderr


def test_staged_files_are_read_as_a_checkout_would_write_them(unstarted):
    unstarted.write(
        {"tplgen.toml": CONFIGURATION + 'newline = "crlf"\n', ".gitattributes": "gen/* eol=crlf\n"}
    )
    unstarted.generate()
    repository = unstarted.start()
    set_animals(repository, Ape="Id Staged", Bat="Id")
    repository.git("add", "models")
    set_animals(repository, Ape="Id Later", Bat="Id")
    repository.generate()
    repository.commit_with_the_remedy()
    assert "Staged: int\r\n" in repository.committed().read("gen/ape.py")


def test_line_ends_that_no_clone_would_get_stop_the_commit(unstarted):
    unstarted.write({"tplgen.toml": CONFIGURATION + 'newline = "crlf"\n', ".gitattributes": "* text=auto\n"})
    unstarted.generate()
    assert "`eol=crlf` in .gitattributes" in unstarted.start().tplgen("hook", status=2).stderr


def test_line_ends_that_only_this_user_gets_do_not(unstarted):
    repository = unstarted.write({"tplgen.toml": CONFIGURATION + 'newline = "lf"\n'}).start()
    repository.git("config", "core.autocrlf", "true")
    set_animals(repository, Ape="Id Unstaged", Bat="Id")
    repository.generate()
    repository.tplgen("hook")


def test_an_untracked_model_shapes_no_committed_output_and_loses_none_of_its_own(indexed):
    indexed.write({"models/draft.yaml": tables(Draft="Id")})
    set_animals(indexed, Ape="Id Age", Bat="Id", Owl="Id")
    indexed.generate()
    indexed.git("add", "-u")
    assert "models/draft.yaml: note: this input is untracked" in indexed.commit_with_the_remedy()
    assert indexed.read("gen/draft.py") and "gen/draft.py" in indexed.read("tplgen.lock")
    clone = indexed.committed()
    assert clone.read("index.txt") == "Ape\nBat\nOwl\nVet\n" and not clone.read("gen/draft.py")


def test_the_staged_output_of_an_untracked_model_is_taken_out_of_the_commit(repository):
    repository.write({"models/draft.yaml": tables(Draft="Id"), "notes.txt": ""}).generate()
    repository.git("add", "gen", "tplgen.lock", "notes.txt")
    repository.commit_with_the_remedy()
    assert repository.read("gen/draft.py") and not repository.committed().read("gen/draft.py")


def test_an_untracked_include_stops_the_commit_and_is_named(repository):
    included = {
        "templates/part.tpw": "#GROUP(%Part)\n",
        "templates/record.tpl": TEMPLATE + "#INCLUDE('part.tpw')\n",
    }
    repository.write(included).generate()
    repository.git("add", "-u")
    assert "templates/part.tpw: note: this input is untracked" in repository.tplgen("hook", status=2).stderr


def test_an_untracked_configuration_stops_the_commit(repository):
    repository.git("rm", "--cached", "tplgen.toml")
    assert "tplgen.toml: error: the commit lacks" in repository.tplgen("hook", status=2).stderr


def test_an_ignored_model_counts(unstarted):
    repository = unstarted.write({".gitignore": "staff.yaml\n"}).start()
    repository.tplgen("hook")
    repository.write({"models/staff.yaml": tables(Vet="Id Badge")})
    assert "git add gen/vet.py tplgen.lock" in repository.tplgen("hook", status=1).stdout


def test_a_commit_that_names_its_files_is_told_to_name_the_outputs(repository):
    set_animals(repository, Ape="Id Fur", Bat="Id")
    repository.write({"models/staff.yaml": tables(Vet="Id Unfinished")})
    assert "naming these files" in repository.commit("models/animals.yaml", status=1)
    repository.commit("models/animals.yaml", "gen/ape.py", "tplgen.lock")
    assert "Unfinished" not in repository.read("gen/vet.py") + repository.committed().read("gen/vet.py")


def test_the_remedy_for_a_temporary_index_stages_the_users_files_too(repository):
    set_animals(repository, Ape="Id Fur", Bat="Id")
    repository.write({"models/staff.yaml": tables(Vet="Id Unfinished")}).generate()
    assert "with no -a" in repository.commit_with_the_remedy("models/animals.yaml")
    clone = repository.committed()
    assert "Fur" in clone.read("gen/ape.py") and "Unfinished" not in clone.read("gen/vet.py")


def test_the_remedy_works_from_the_subfolder_where_the_user_commits(repository):
    set_animals(repository, Ape="Id Fur", Bat="Id")
    type(repository)(repository / "models").commit_with_the_remedy("-a")
    repository.committed()


def test_a_watcher_with_a_draft_cannot_keep_a_commit_from_passing(indexed):
    with watching(indexed):
        shutil.rmtree(indexed / ".tplgen")
        indexed.write({"models/draft.yaml": tables(Draft="Id")})
        until(lambda: "Draft" in indexed.read("tplgen.lock") and (indexed / ".tplgen/watcher").exists())
        indexed.write({"notes.txt": ""}).git("add", "notes.txt")
        assert "with no -a" in indexed.commit_with_the_remedy("-a")
    assert "Draft" not in indexed.committed().read("index.txt")


def test_unstaged_code_in_a_region_is_neither_touched_nor_staged(unstarted):
    unstarted.write({"templates/record.tpl": REGION}).generate()
    repository = unstarted.start()
    repository.edit("gen/ape.py", "# tplgen:end", "staged = 1\n# tplgen:end")
    set_animals(repository, Ape="Id Fur", Bat="Id")
    repository.git("add", "-u")
    repository.edit("gen/ape.py", "# tplgen:end", "later = 1\n# tplgen:end")
    before = repository.tree()
    repository.commit_with_the_remedy()
    committed = repository.committed().read("gen/ape.py")
    assert "staged = 1" in committed and "later" not in committed and repository.tree() == before


def test_a_write_once_output_must_be_staged_only_the_first_time(repository):
    repository.write({"tplgen.toml": CONFIGURATION + "once = true\n"})
    set_animals(repository, Ape="Id Age", Bat="Id", Owl="Id")
    repository.generate()
    repository.git("add", "-u")
    repository.write({"gen/ape.py": "mine\n", "gen/owl.py": "mine too\n"})
    assert "git add gen/owl.py\n" in repository.tplgen("hook", status=1).stdout


def test_ignored_outputs_are_generated_but_not_judged(unstarted):
    repository = unstarted.write({".gitignore": "gen/\n"}).start()
    set_animals(repository, Ape="Id Fur", Owl="Id")
    repository.git("add", "models")
    assert "git add tplgen.lock\n" in repository.commit_with_the_remedy()
    assert list(repository.tree("gen")) == ["gen/ape.py", "gen/owl.py", "gen/vet.py"]
    (repository / "gen/owl.py").unlink()
    repository.write({"gen/ape.py": "mine\n"})
    assert "gen/ape.py:1:1: warning: this output was edited" in repository.tplgen("hook").stderr
    assert repository.read("gen/owl.py") and repository.read("gen/ape.py") == "mine\n"


def test_the_checking_hook_writes_nothing(unstarted):
    repository = unstarted.start("tplgen-check")
    set_animals(repository, Ape="Id Fur")
    before = repository.tree()
    said = repository.commit("-a", status=1)
    assert "out of date" in said and repository.tree() == before
    repository.follow(said)
    repository.commit("-a")


def test_the_first_commit_is_judged_too(zoo):
    zoo.git("init")
    zoo.git("add", "-A")
    assert "git add gen/ape.py" in zoo.tplgen("hook", status=1).stdout


def test_outside_git_it_says_what_to_use(built):
    assert "use `tplgen check`" in built.tplgen("hook", status=2).stderr
