"""Real commits through each hook runner. They differ in how they hide unstaged work."""

import pytest

from tests.support.project import until
from tests.support.repository import RUNNERS
from tests.support.watcher import watching
from tests.support.zoo import OUTPUTS, set_animals, tables

STASHING_SCRIPT = "git stash -q --keep-index; tplgen hook; status=$?; git checkout -q stash -- .; \
git restore -q --staged --source=stash^2 .; git stash drop -q; exit $status"


@pytest.fixture(params=RUNNERS)
def hooked(request, unstarted):
    return unstarted.start(runner=request.param)


def test_a_stale_commit_is_stopped_and_nothing_is_staged_for_you(hooked):
    set_animals(hooked, Ape="Id Fur", Owl="Id")
    assert "git add gen/ape.py gen/bat.py gen/owl.py tplgen.lock" in hooked.commit("-a", status=1)
    assert hooked.git("diff", "--cached", "--name-only").stdout == ""
    assert "git add gen/owl.py\n" in hooked.commit_with_the_remedy("-a").replace("\r", "")
    assert list(hooked.committed().tree("gen")) == ["gen/ape.py", "gen/owl.py", "gen/vet.py"]


def test_partly_staged_work_is_untouched_and_the_remedy_works_at_once(hooked):
    set_animals(hooked, Ape="Id Staged", Bat="Id", Owl="Id")
    hooked.git("add", "models")
    set_animals(hooked, Ape="Id Staged Later", Bat="Id", Owl="Id Later", Yak="Id")
    hooked.generate()
    before = hooked.tree()
    hooked.commit_with_the_remedy()
    assert hooked.tree() == before
    assert b"Later" not in b"".join(hooked.committed().tree().values())


def test_an_unrelated_commit_passes_beside_unstaged_work_and_its_note_is_seen(hooked):
    set_animals(hooked, Ape="Id Fur", Owl="Id")
    hooked.write({"models/draft.yaml": tables(Draft="Id"), "notes.txt": "x\n"}).generate()
    hooked.git("add", "notes.txt")
    before = hooked.tree()
    assert "models/draft.yaml: note: this input is untracked" in hooked.commit()
    assert hooked.tree() == before


@pytest.mark.parametrize("runner", ["pre-commit", "prek", "lefthook"])
def test_a_watcher_does_not_act_on_what_a_runner_leaves_in_view(unstarted, runner):
    repository = unstarted.start(runner=runner)
    set_animals(repository, Ape="Id Staged", Bat="Id")
    repository.git("add", "models")
    set_animals(repository, Ape="Id Staged Later", Bat="Id", Yak="Id")
    with watching(repository) as said:
        before = repository.tree()
        repository.commit_with_the_remedy()
        until(lambda: repository.tree() == before)
        assert said().count("wrote gen/ape.py") == 1
    assert "Later" not in repository.committed().read("gen/ape.py")


def test_a_script_that_stashes_gets_the_same_treatment(repository):
    repository.script(STASHING_SCRIPT)
    set_animals(repository, Ape="Id Staged", Bat="Id")
    repository.git("add", "models")
    set_animals(repository, Ape="Id Staged Later", Bat="Id")
    repository.generate()
    assert "git restore" in repository.commit_with_the_remedy()
    assert "Later" in repository.read("gen/ape.py") and "Later" not in repository.committed().read(
        "gen/ape.py"
    )


@pytest.mark.parametrize("runner", ["pre-commit", "prek"])
@pytest.mark.parametrize("generated_for", ["Id Fur", "Id Earlier"])
def test_outputs_that_were_generated_but_not_staged(unstarted, runner, generated_for):
    repository = unstarted.start(runner=runner)
    set_animals(repository, Ape=generated_for)
    repository.generate()
    set_animals(repository, Ape="Id Fur")
    repository.git("add", "models")
    said = repository.commit_with_the_remedy()
    assert ("git add gen/ape.py gen/bat.py tplgen.lock" in said) == (generated_for == "Id Fur")
    assert "Fur" in repository.committed().read("gen/ape.py")


@pytest.mark.parametrize("runner", ["pre-commit", "lefthook"])
def test_a_commit_that_only_deletes_a_model_takes_its_outputs(unstarted, runner):
    repository = unstarted.start(runner=runner)
    repository.git("rm", "models/staff.yaml")
    repository.commit_with_the_remedy()
    assert list(repository.committed().tree("gen")) == ["gen/ape.py", "gen/bat.py"]


def test_amending_a_stale_commit_is_stopped_though_nothing_is_staged(hooked):
    set_animals(hooked, Ape="Id Fur")
    hooked.save()
    hooked.commit_with_the_remedy("--amend")
    hooked.committed()


@pytest.mark.parametrize("is_generated", [False, True])
def test_a_run_on_all_files_judges_the_index_too(unstarted, is_generated):
    repository = unstarted.start(runner="pre-commit")
    set_animals(repository, Ape="Id Fur")
    if is_generated:
        repository.generate()
    before = repository.tree()
    repository.run("pre-commit", "run", "--all-files")
    assert repository.tree() == before


def test_a_removal_that_was_not_staged_with_the_lock_gets_a_warning(unstarted):
    repository = unstarted.start(runner="pre-commit")
    repository.git("rm", "models/staff.yaml")
    repository.generate()
    repository.git("add", "tplgen.lock")
    assert "gen/vet.py: warning: this file is no longer generated" in repository.commit()


def test_it_lives_in_peace_with_the_white_space_fixers(unstarted):
    hooks = "tplgen", "end-of-file-fixer", "trailing-whitespace-fixer"
    repository = unstarted.start(*hooks, runner="pre-commit")
    repository.write({"templates/record.tpl": "%File %NULL\n%NULL\n"})
    repository.commit("-a", status=1)
    repository.commit("-a", status=None)  # the fixers may meet the outputs only now
    repository.commit("-a", "--allow-empty")
    assert repository.committed().tree("gen") == {path: f"{path[4:7].title()}\n".encode() for path in OUTPUTS}
