"""The hook and the watcher with data, helpers and a block in a file that a person is editing."""

import pytest

from tests.support.project import until
from tests.support.repository import Repository
from tests.support.watcher import EVENTS_ONLY, watching

FILES = {
    "tplgen.toml": """
[jobs.pets]
templates = ["pets.tpl"]
data = {Pet = "pets.csv"}
functions = ["helpers.py"]
output = "README.md"
block = "pets"
""",
    "pets.csv": "name\nCat\n",
    "pets.tpl": "#FOR(%Pet)\n%(bullet(%Pet))\n#ENDFOR\n",
    "helpers.py": "from marks import MARK\ndef bullet(text):\n    return MARK + text\n",
    "marks.py": "MARK = '- '\n",
}


def page(body, prose="Ours."):
    return f"{prose}\n<!-- tplgen:block pets -->\n{body}<!-- tplgen:endblock pets -->\n"


@pytest.fixture
def pets(tmp_path):
    repository = Repository(tmp_path / "pets").write({**FILES, "README.md": page("")})
    repository.generate()
    return repository


def test_the_hook_fills_the_block_of_a_file_that_has_staged_edits(pets):
    pets.start().write({"pets.csv": "name\nEmu\n", "README.md": page("- Cat\n", "Staged.")}).git("add", ".")
    pets.commit_with_the_remedy()
    assert pets.committed().read("README.md") == pets.read("README.md") == page("- Emu\n", "Staged.")


@pytest.mark.parametrize("runner", ["plain", "pre-commit"])
@pytest.mark.parametrize("generated", [False, True])
def test_unstaged_text_stays_in_the_file_and_out_of_the_commit(pets, runner, generated):
    pets.start(runner=runner).write({"pets.csv": "name\nEmu\n"}).git("add", ".")
    pets.edit("README.md", "Ours.", "Unstaged.")
    if generated:
        pets.generate()
    pets.commit_with_the_remedy()
    assert pets.committed().read("README.md") == page("- Emu\n")
    pets.generate()
    assert pets.read("README.md") == page("- Emu\n", "Unstaged.")


def test_an_edit_inside_the_block_stops_the_commit_only_if_it_is_staged(pets):
    pets.start().edit("README.md", "- Cat", "- Mine")
    pets.tplgen("hook")
    pets.git("add", ".")
    assert "the block pets was edited by hand" in pets.tplgen("hook", status=3).stderr


def test_the_hook_runs_the_staged_helpers_and_reads_the_staged_data(pets):
    pets.start().write({"marks.py": "MARK = '* '\n"}).git("add", ".")
    pets.write({"marks.py": "raise ValueError\n", "pets.csv": "name\nUnstaged\n"})
    pets.commit_with_the_remedy()
    assert pets.committed().read("README.md") == page("* Cat\n")


@pytest.mark.parametrize("path", ["pets.csv", "helpers.py", "marks.py", "README.md"])
def test_an_untracked_file_that_the_job_needs_is_named(pets, path):
    pets.start().git("rm", "--cached", path)
    assert f"{path}: note: this " in pets.tplgen("hook", status=2).stderr


def test_the_watcher_follows_the_data_the_helpers_and_the_markers(pets):
    with watching(pets, *EVENTS_ONLY):
        for path, old, new, body in (
            ("pets.csv", "Cat", "Emu", "- Emu\n"),
            ("marks.py", "- ", "* ", "* Emu\n"),
            ("README.md", "Ours.", "Typed.", "* Emu\n"),
            ("README.md", "* Emu\n", "", "* Emu\n"),
        ):
            pets.edit(path, old, new)
            until(lambda body=body: pets.read("README.md").endswith(page(body, "")))
    assert pets.read("README.md") == page("* Emu\n", "Typed.")
