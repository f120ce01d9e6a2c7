"""Real commits through the real pre-commit."""

import contextlib
import shutil
from pathlib import Path

import pytest
import yaml

from tests.support.project import Folder, until
from tests.support.watcher import watching
from tests.support.zoo import FILES, OUTPUTS, set_animals, tables

MANIFEST = yaml.safe_load((Path(__file__).parents[2] / ".pre-commit-hooks.yaml").read_text())
HOOKS = {hook["id"]: hook | {"language": "system", "additional_dependencies": []} for hook in MANIFEST}
HOOKS |= {
    name: {"id": name, "name": name, "entry": name, "language": "system", "types": ["text"]}
    for name in ("end-of-file-fixer", "trailing-whitespace-fixer")
}
INDEX_JOB = '[jobs.index]\ntemplates = ["index.tpl"]\nmodels = ["models/*.yaml"]\noutput = "index.txt"\n'


class Repository(Folder):
    def start(self, *hooks):
        configuration = {"repos": [{"repo": "local", "hooks": [HOOKS[hook] for hook in hooks or ["tplgen"]]}]}
        self.write({".pre-commit-config.yaml": yaml.safe_dump(configuration)})
        self.git("init")
        self.git("add", "-A")
        self.git("commit", "-m", "start")
        self.run("pre-commit", "install")
        return self

    def commit(self, *flags, status=0):
        result = self.git("commit", "-m", "step", *flags, status=status)
        return result.stdout + result.stderr

    def commit_with_the_remedy(self):
        """The commit must fail, and pass once the commands that the hook prints have been run."""
        said = self.commit(status=1)
        commands = [line for line in said.splitlines() if line.startswith(("  git ", "  tplgen ", "  (cd "))]
        assert commands and "by hand" not in said, said
        for command in commands:
            self.run("sh", "-c", command)
        self.commit()
        return said

    def committed(self):
        """A fresh clone, which must be up to date by itself."""
        self.git("clone", ".", "../clone")
        clone = Folder(self / "../clone")
        clone.tplgen("hook", "--check")
        return clone


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / "pre-commit"))


@pytest.fixture
def unstarted(built):
    return Repository(built.root)


@pytest.fixture
def repository(unstarted):
    return unstarted.start()


def test_a_new_output_blocks_until_it_is_staged_and_is_never_staged_for_you(repository):
    set_animals(repository, Ape="Id Fur", Bat="Id", Owl="Id")
    assert "git add gen/ape.py gen/owl.py tplgen.lock" in repository.commit("-a", status=1)
    assert repository.git("diff", "--cached", "--name-only").stdout == ""
    assert "git add gen/owl.py\n" in repository.commit("-a", status=1)


def test_a_commit_that_only_deletes_a_model_takes_its_outputs(repository):
    repository.git("rm", "models/staff.yaml")
    repository.commit_with_the_remedy()
    assert list(repository.committed().tree("gen")) == ["gen/ape.py", "gen/bat.py"]


def test_a_tracked_file_that_the_staged_lock_does_not_list_is_left_alone(repository):
    repository.git("rm", "models/staff.yaml")
    repository.generate()
    repository.git("add", "tplgen.lock")
    repository.commit()
    assert "gen/vet.py" in repository.committed().tree()


@pytest.mark.parametrize("generated_for", ["Id Fur", "Id Earlier"])
def test_outputs_that_were_generated_but_not_staged(repository, generated_for):
    set_animals(repository, Ape=generated_for, Bat="Id")
    repository.generate()
    set_animals(repository, Ape="Id Fur", Bat="Id")
    repository.git("add", "models")
    said = repository.commit_with_the_remedy()
    assert ("git add gen/ape.py tplgen.lock" in said) == (generated_for == "Id Fur")
    assert "Fur" in repository.committed().read("gen/ape.py")


@pytest.mark.parametrize("generator", ["none", "generate", "watch"])
@pytest.mark.parametrize(
    "also_staged", [[], ["gen", "tplgen.lock"]], ids=["model-alone", "with-later-outputs"]
)
def test_partly_staged_work_survives_and_the_remedy_works_at_once(repository, generator, also_staged):
    set_animals(repository, Ape="Id Staged", Bat="Id", Owl="Id")
    repository.git("add", "models")
    set_animals(repository, Ape="Id Staged Later", Bat="Id", Owl="Id Later", Yak="Id")
    if generator == "generate":
        repository.generate()
    with watching(repository) if generator == "watch" else contextlib.nullcontext():
        repository.git("add", "models/staff.yaml", *also_staged)
        before = repository.tree()
        repository.commit_with_the_remedy()
        # Outputs that were staged whole are not hidden, and follow the staged model until the next run.
        kept = "." if generator == "watch" or (generator == "generate" and not also_staged) else "models"
        until(lambda: repository.tree(kept).items() <= before.items())
    committed = repository.committed().tree("gen")
    assert list(committed) == ["gen/ape.py", "gen/bat.py", "gen/owl.py", "gen/vet.py"]
    assert b"Later" not in b"".join(committed.values())
    repository.generate()
    assert repository.read("gen/yak.py")


def test_an_untracked_model_shapes_no_committed_output_and_loses_none_of_its_own(unstarted):
    unstarted.write(
        {"tplgen.toml": FILES["tplgen.toml"] + INDEX_JOB, "index.tpl": "#FOR(%File)\n%File\n#END\n"}
    )
    unstarted.generate()
    repository = unstarted.start()
    repository.write({"models/draft.yaml": tables(Draft="Id")})
    set_animals(repository, Ape="Id Age", Bat="Id", Owl="Id")
    repository.generate()
    repository.git("add", "-u")
    assert "models/draft.yaml: note: this model is untracked" in repository.commit_with_the_remedy()
    assert repository.read("gen/draft.py") and "gen/draft.py" in repository.read("tplgen.lock")
    clone = repository.committed()
    assert clone.read("index.txt") == "Ape\nBat\nOwl\nVet\n" and not clone.read("gen/draft.py")
    clone.tplgen("check")


def test_a_broken_draft_or_a_job_of_drafts_alone_blocks_nothing(repository):
    drafts_job = INDEX_JOB.replace("models/", "drafts/")
    repository.write({"tplgen.toml": FILES["tplgen.toml"] + drafts_job, "index.tpl": "x\n"})
    repository.git("add", "-A")
    repository.write({"models/draft.yaml": "tables: [", "drafts/one.yaml": tables(One="Id")})
    repository.commit()


def test_a_commit_that_names_its_files_is_told_to_name_the_outputs(repository):
    set_animals(repository, Ape="Id Fur", Bat="Id")
    assert "naming these files" in repository.commit("models", status=1)
    repository.commit("models", "gen/ape.py", "tplgen.lock")


def test_a_watcher_with_a_draft_cannot_keep_a_commit_from_passing(unstarted):
    unstarted.write(
        {"tplgen.toml": FILES["tplgen.toml"] + INDEX_JOB, "index.tpl": "#FOR(%File)\n%File\n#END\n"}
    )
    unstarted.generate()
    repository = unstarted.start()
    with watching(repository):
        shutil.rmtree(repository / ".tplgen")
        repository.write({"models/draft.yaml": tables(Draft="Id")})
        until(lambda: "Draft" in repository.read("tplgen.lock") and (repository / ".tplgen/watcher").exists())
        repository.write({"notes.txt": ""}).git("add", "notes.txt", "index.txt")
        assert "with no -a" in repository.commit("-a", status=1)
        repository.commit_with_the_remedy()
    assert "Draft" not in repository.committed().read("index.txt")


def test_what_would_fail_in_a_clone_is_told(repository):
    repository.write({"templates/part.tpw": "#GROUP(%Part)\n", "models/draft.yaml": tables(Draft="Id")})
    repository.write(
        {"templates/record.tpl": FILES["templates/record.tpl"] + "#INCLUDE('part.tpw')\n"}
    ).generate()
    repository.git("add", "gen", "tplgen.lock", "templates/record.tpl")
    said = repository.tplgen("hook").stderr
    assert "templates/part.tpw: warning: the outputs depend on this file" in said
    assert "gen/draft.py: warning: this output of an untracked model" in said


def test_a_write_once_output_must_be_staged_only_the_first_time(repository):
    repository.write({"tplgen.toml": FILES["tplgen.toml"] + "once = true\n"})
    set_animals(repository, Ape="Id Age", Bat="Id", Owl="Id")
    repository.generate()
    repository.git("add", "-u")
    repository.write({"gen/ape.py": "mine\n"})
    assert "git add gen/owl.py\n" in repository.tplgen("hook", status=1).stdout


def test_ignored_outputs_need_no_staging(unstarted):
    repository = unstarted.write({".gitignore": "gen/\n"}).start()
    set_animals(repository, Ape="Id Fur", Owl="Id")
    repository.git("add", "models")
    assert "git add tplgen.lock\n" in repository.commit_with_the_remedy()
    assert list(repository.tree("gen")) == ["gen/ape.py", "gen/owl.py", "gen/vet.py"]


@pytest.mark.parametrize("hook", ["tplgen", "tplgen-check"])
def test_a_project_in_a_subfolder(tmp_path, hook):
    repository = Repository(tmp_path / "top")
    project = Folder(repository / "services/the zoo").write(FILES)
    project.generate()
    repository.start(hook)
    set_animals(project, Ape="Id Fur", Owl="Id")
    repository.git("add", "-A")
    assert "'services/the zoo/gen/owl.py'" in repository.commit_with_the_remedy()
    assert repository.committed().read("services/the zoo/gen/owl.py")


def test_the_checking_hook_writes_nothing(unstarted):
    repository = unstarted.start("tplgen-check")
    set_animals(repository, Ape="Id Fur")
    before = repository.tree()
    assert "out of date" in repository.commit("-a", status=1)
    assert repository.tree() == before


def test_it_lives_in_peace_with_the_white_space_fixers(unstarted):
    repository = unstarted.start("tplgen", "end-of-file-fixer", "trailing-whitespace-fixer")
    repository.write({"templates/record.tpl": "%File %NULL\n%NULL\n"})
    repository.commit("-a", status=1)
    repository.commit("-a", status=None)  # the fixers may meet the outputs only now
    repository.commit("-a", "--allow-empty")
    assert repository.committed().tree("gen") == {path: f"{path[4:7].title()}\n".encode() for path in OUTPUTS}
