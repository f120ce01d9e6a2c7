"""-C, -q, -v, help, and what a terminal shows of a large run."""

import pytest

from tests.support.project import Folder
from tests.support.terminal import finish, terminal
from tests.support.zoo import OUTPUTS, set_animals
from tplgen.cli.dispatch import COMMANDS


@pytest.mark.parametrize(
    "line",
    [
        "-C project generate",
        "generate -C project",
        "-Cproject generate",
        "-C project -C templates generate -C ..",
    ],
)
def test_the_folder_may_be_given_before_or_after_the_command(zoo, line):
    said = Folder(zoo.root.parent).tplgen(*line.split()).stdout
    assert said.startswith("wrote gen/ape.py\n") and list(zoo.tree("gen")) == OUTPUTS


def test_file_arguments_are_relative_to_the_folder(zoo):
    line = ["-C", "project/templates", "render", "record.tpl", "../models/staff.yaml", "--each", "%File"]
    assert Folder(zoo.root.parent).tplgen(*line).stdout == "class Vet:\n    Id: int\n"


def test_a_missing_folder_is_an_error(zoo):
    assert "cannot change to the folder nowhere" in zoo.tplgen("-C", "nowhere", "generate", status=2).stderr
    assert not zoo.tree("gen")


def test_quiet_prints_only_what_was_asked_for_and_what_is_wrong(zoo):
    assert zoo.tplgen("check", "-q", status=1)[1:] == ("", "")
    assert zoo.tplgen("check", "-q", "--diff", status=1).stdout.startswith("--- /dev/null")
    for line in ("-q generate", "generate -q", "generate --quiet", "lint -q", "-q clean"):
        assert zoo.tplgen(*line.split())[1:] == ("", "")
    assert zoo.generate("-q")["written"] == OUTPUTS
    assert zoo.tplgen("generate").stdout == "3 modules up to date\n"
    zoo.edit("templates/record.tpl", "%FieldID", "%Nothing")
    assert "unknown symbol %Nothing" in zoo.tplgen("-q", "generate", status=2).stderr


def test_a_quiet_init_still_says_what_the_user_must_add(folder):
    folder.write({"dodo.py": ""})
    said = folder.tplgen("init", "-q").stdout
    assert said.startswith("kept dodo.py; add this") and "wrote" not in said


def test_a_terminal_gets_a_summary_of_many_files_and_a_pipe_gets_them_all(zoo):
    set_animals(zoo, **{f"Animal{number}": "Id" for number in range(30)})
    assert zoo.tplgen("check", status=1).stdout.count("would write gen/") == 31
    with terminal(zoo, "tplgen", "check", "-v") as child:
        assert finish(child, 1).count("would write gen/") == 31
    with terminal(zoo, "tplgen", "generate") as child:
        summary = "wrote 31 files in gen/ (-v lists them)\n31 modules: 31 rendered, 31 written\n"
        assert finish(child).endswith(summary)
    zoo.edit("models/staff.yaml", "Id", "Number")
    with terminal(zoo, "tplgen", "generate") as child:
        assert "wrote gen/vet.py\n" in finish(child)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_shows_each_commands_options_and_runs_nothing(folder, command):
    said = folder.tplgen("help", command).stdout
    assert said.startswith(f"usage: tplgen {command} ") and "-C FOLDER" in said
    assert said == folder.tplgen(command, "--help").stdout
    assert folder.tree() == {}


@pytest.mark.parametrize(
    ("line", "hint"),
    [("help chek", "check"), ("-q blaem", "blame"), ("--versoin", "--version"), ("check --dif", "--diff")],
)
def test_a_mistyped_word_gets_a_suggestion(folder, line, hint):
    assert f"did you mean {hint}?" in folder.tplgen(*line.split(), status=2).stderr


def test_the_process_ends_with_its_output_status_and_other_exit_handlers(zoo):
    helper = "import atexit, pathlib\natexit.register(pathlib.Path('ended').touch)\ndef same(it): return it\n"
    zoo.write({"helpers.py": helper, "tplgen.toml": zoo.read("tplgen.toml") + 'functions = ["helpers.py"]\n'})
    assert "would write gen/ape.py" in zoo.run("tplgen", "check", status=1).stdout
    assert (zoo / "ended").exists()
