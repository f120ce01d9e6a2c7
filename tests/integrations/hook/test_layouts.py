"""The hook's rule in subfolders, linked work trees, sparse checkouts, submodules and behind links."""

import pytest

from tests.support.project import Folder
from tests.support.repository import Repository
from tests.support.zoo import CONFIGURATION, FILES, OUTPUTS, set_animals, tables

LOCAL_CLONES = "-c", "protocol.file.allow=always"


@pytest.fixture
def top(tmp_path):
    """A repository, not yet started, with the project in `api/`."""
    top = Repository(tmp_path / "top").write({"web/page.txt": "one\n"})
    Folder(top / "api").write(FILES).generate()
    return top


@pytest.mark.parametrize("hook", ["tplgen", "tplgen-check"])
def test_a_project_in_a_subfolder(tmp_path, hook):
    repository = Repository(tmp_path / "top")
    project = Folder(repository / "services/the zoo").write(FILES)
    project.generate()
    repository.start(hook)
    set_animals(project, Ape="Id Fur", Owl="Id")
    repository.git("add", "-A")
    assert "'services/the zoo/gen/owl.py'" in repository.commit_with_the_remedy()
    repository.committed("services/the zoo")


def test_a_model_outside_the_projects_folder_is_read_from_the_index_too(top):
    project = Folder(top / "api").write({"../shared/owl.yaml": tables(Owl="Id")})
    project.edit("tplgen.toml", '"models/*.yaml"', '"models/*.yaml", "../shared/*.yaml"')
    project.generate()
    top.start().write({"shared/owl.yaml": tables(Owl="Id Wing"), "shared/draft.yaml": tables(Draft="Id")})
    top.tplgen("hook")
    top.git("add", "-u")
    top.commit_with_the_remedy()
    assert "Wing" in top.committed("api").read("api/gen/owl.py")


@pytest.mark.parametrize("script", ["tplgen hook", "cd api && tplgen hook"])
@pytest.mark.parametrize("is_linked", [False, True])
def test_a_hook_that_changes_folder_in_a_linked_work_tree(top, script, is_linked):
    top.start().script(script)
    if is_linked:
        top.git("worktree", "add", "../linked")
        top = Repository(top.root.parent / "linked")
    set_animals(Folder(top / "api"), Ape="Id Fur", Owl="Id")
    top.commit_with_the_remedy("-a")
    top.committed("api")


@pytest.mark.parametrize("index", ["--no-sparse-index", "--sparse-index"])
@pytest.mark.parametrize(
    "folders", [["gen", "models/land"], ["models/land"]], ids=["with-outputs", "without"]
)
def test_files_outside_a_sparse_checkout_are_still_in_the_commit(unstarted, folders, index):
    unstarted.write({"models/land/ant.yaml": tables(Ant="Id"), "models/sea/eel.yaml": tables(Eel="Id")})
    unstarted.edit("tplgen.toml", "models/*", "models/**/*")
    unstarted.generate()
    repository = unstarted.start()
    repository.git("sparse-checkout", "set", index, *folders)
    repository.tplgen("hook")
    for models in (tables(Ant="Id Legs", Asp="Id"), tables(Asp="Id")):
        repository.write({"models/land/ant.yaml": models}).commit_with_the_remedy("-a")
        assert repository.git("status", "--porcelain").stdout == ""
    assert list(repository.committed().tree("gen")) == sorted([*OUTPUTS, "gen/asp.py", "gen/eel.py"])


def test_a_project_outside_the_sparse_checkout_is_judged_without_being_checked_out(top):
    top.start().git("sparse-checkout", "set", "web")
    top.write({"web/page.txt": "two\n"}).commit("-a")
    top.git("rm", "--sparse", "--cached", "api/models/staff.yaml")
    top.commit_with_the_remedy()
    assert not (top / "api").exists()
    assert not top.committed("api").read("api/gen/vet.py")


@pytest.fixture
def with_submodule(zoo, tmp_path):
    """The sample project, with its outputs in the submodule `gen`."""
    Repository(tmp_path / "library").write({"notes.txt": "one\n"}).start()
    repository = Repository(zoo.root)
    repository.git("init")
    repository.git(*LOCAL_CLONES, "submodule", "add", tmp_path / "library", "gen")
    repository.generate()
    Repository(repository / "gen").save()
    return repository.start()


def clone_with_submodule(repository):
    repository.git("-C", "gen", "push", "origin", "HEAD:refs/heads/pushed")
    return repository.committed()


def test_outputs_in_a_submodule_must_be_committed_there(with_submodule):
    set_animals(with_submodule, Ape="Id Fur", Owl="Id")
    assert "git -C gen add ape.py bat.py owl.py" in with_submodule.commit_with_the_remedy("-a")
    assert "Fur" in clone_with_submodule(with_submodule).read("gen/ape.py")


def test_a_submodule_counts_at_its_staged_commit(with_submodule):
    set_animals(with_submodule, Ape="Id Fur", Owl="Id")
    with_submodule.generate()
    Repository(with_submodule / "gen").save()
    with_submodule.tplgen("hook")
    with_submodule.git("add", "models", "tplgen.lock")
    assert "git -C" not in with_submodule.commit_with_the_remedy()
    clone_with_submodule(with_submodule)


def test_a_submodule_that_is_not_checked_out_stops_only_commits_that_concern_it(with_submodule):
    with_submodule.git("submodule", "deinit", "--force", "gen")
    with_submodule.write({"notes.txt": "x\n"}).git("add", "notes.txt")
    assert "gen: warning: this submodule is not checked out" in with_submodule.commit()
    with_submodule.write({"models/new.yaml": tables(Owl="Id")}).git("add", "models")
    assert "git submodule update" in with_submodule.commit(status=1)


def test_outputs_and_models_behind_links(folder):
    folder.write(
        {**FILES, "real/keep.txt": "", "other/owl.yaml": tables(Owl="Id"), "other/yak.yaml": tables(Yak="Id")}
    )
    (folder / "gen").symlink_to("real")
    (folder / "models/linked.yaml").symlink_to("../other/owl.yaml")
    folder.generate()
    repository = Repository(folder.root).start()
    (folder / "models/linked.yaml").unlink()
    (folder / "models/linked.yaml").symlink_to("../other/yak.yaml")
    repository.tplgen("hook")
    assert "git add real/owl.py real/yak.py tplgen.lock" in repository.commit_with_the_remedy("-a")
    assert repository.committed().read("real/yak.py")


def test_a_project_configured_in_pyproject_is_found_and_other_pyprojects_are_not(top):
    (top / "api/tplgen.toml").unlink()
    configuration = CONFIGURATION.replace("[jobs", "[tool.tplgen.jobs")
    top.write({"api/pyproject.toml": configuration, "web/pyproject.toml": "[project]\n"}).start()
    set_animals(Folder(top / "api"), Ape="Id Fur")
    top.commit_with_the_remedy("-a")
