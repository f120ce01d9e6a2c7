"""Formatters: many files in one call, and their own files as dependencies."""

import itertools
import json
import os
import sys

import pytest

from tests.support.programs import needs
from tests.support.project import Folder, until
from tests.support.watcher import watching
from tests.support.zoo import CONFIGURATION, FILES, OUTPUTS, set_animals

BANNER = "import sys\nsys.stdout.write('# old\\n' + sys.stdin.read())\n"
UPPER = """\
import pathlib, sys
print(len(sys.argv) - 1, file=open("calls.txt", "a"))
for path in map(pathlib.Path, sys.argv[1:]):
    path.write_text(path.read_text().upper())
"""
RUFF_FORMS = [["ruff", "format", "--stdin-filename", "{path}"], ["ruff", "format", "--no-cache", "{paths}"]]


def with_formatter(folder, command, more=""):
    return folder.write({"tplgen.toml": f"{CONFIGURATION}format = {json.dumps(command)}\n{more}"})


@pytest.fixture
def batched(zoo):
    return with_formatter(zoo.write({"upper.py": UPPER}), [sys.executable, "upper.py", "{paths}"])


def test_one_call_formats_the_stale_outputs_and_check_leaves_no_file(batched):
    names = set(os.listdir(batched.root))
    batched.tplgen("check", status=1)
    assert set(os.listdir(batched.root)) == names | {"calls.txt", ".tplgen"}
    batched.generate()
    set_animals(batched, Ape="Id Fur", Bat="Id")
    batched.generate()
    assert batched.read("gen/ape.py") == "CLASS APE:\n    ID: INT\n    FUR: INT\n"
    assert batched.generate()["rendered"] == [] and batched.read("calls.txt").split() == ["3", "3", "1"]


def test_a_long_list_of_paths_is_split(batched, monkeypatch):
    monkeypatch.setattr("tplgen.engine.pipeline.formatter._LONGEST_COMMAND", 100)
    batched.generate()
    assert batched.read("calls.txt").split() == ["2", "1"] and "CLASS VET" in batched.read("gen/vet.py")


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("import sys; exit(sys.argv[1] + ' is bad')", "status 1\ngen/ape.py is bad"),
        ("import fileinput; print(*fileinput.input())", "printed its result"),
        ("import os, sys; os.remove(sys.argv[1])", "gave nothing back for gen/ape.py"),
    ],
)
def test_a_failing_batch_leaves_the_old_files(built, script, message):
    before = built.tree("gen")
    said = (
        with_formatter(built, [sys.executable, "-c", script, "{paths}"]).tplgen("generate", status=2).stderr
    )
    assert said.count(message) == 1 and built.tree("gen") == before


def test_the_copy_that_a_killed_run_left_is_removed(batched):
    batched.write({".tplgen-scratch-old/copy/gen/ape.py": "x\n"}).generate()
    assert not (batched / ".tplgen-scratch-old").exists()


@pytest.mark.parametrize(
    "command", [["sh", "-c", "tool {paths}"], ["tool", "{path}", "{paths}"], ["{paths}"]]
)
def test_a_misplaced_paths_is_an_error(zoo, command):
    assert (
        "tplgen.toml:6:1: error: format must be"
        in with_formatter(zoo, command).tplgen("check", status=2).stderr
    )


@pytest.mark.parametrize(
    ("command", "more"),
    [
        ([sys.executable, "tools/banner.py"], ""),
        pytest.param(["sh", "-c", f"cat | {sys.executable} ./tools/banner.py"], "", marks=needs("sh")),
        ([sys.executable, "-Bm", "tools.banner"], 'format_inputs = ["tools/*.py"]\n'),
    ],
)
def test_editing_the_formatters_script_makes_outputs_stale(zoo, command, more):
    with_formatter(zoo.write({"tools/banner.py": BANNER}), command, more).generate()
    zoo.tplgen("check")
    zoo.edit("tools/banner.py", "old", "newer")
    assert "is stale: tools/banner.py changed" in zoo.tplgen("explain").stdout
    assert zoo.generate()["written"] == OUTPUTS


def test_format_inputs_that_match_nothing_are_an_error(zoo):
    with_formatter(zoo, ["cat"], 'format_inputs = ["tplgen.tom"]\n')
    assert "no file matches tplgen.tom" in zoo.tplgen("generate", status=2).stderr


@needs("ruff")
@pytest.mark.parametrize(
    ("command", "settings"),
    [*itertools.product(RUFF_FORMS, ["api/ruff.toml", "api/gen/.ruff.toml"]), (RUFF_FORMS[1], "ruff.toml")],
)
def test_settings_that_appear_change_or_go_are_followed(folder, command, settings):
    folder.write({".git/HEAD": "", ".gitignore": ".tplgen\ntmp\n"})
    project = with_formatter(Folder(folder / "api").write(FILES), command)
    project.generate()
    for width in (2, 3):
        folder.write({settings: f"indent-width = {width}\n"})
        project.generate()
        assert project.read("gen/bat.py") == f"class Bat:\n{' ' * width}Id: int\n"
    (folder / settings).unlink()
    assert project.generate()["written"] == OUTPUTS


@needs("ruff")
@pytest.mark.parametrize("command", RUFF_FORMS)
def test_settings_that_another_job_writes_count_in_the_same_run(zoo, command):
    job = '[jobs.style]\ntemplates = ["style.tpl"]\noutput = "ruff.toml"\n'
    with_formatter(zoo.write({"style.tpl": "indent-width = 2\n"}), command, job).generate()
    assert zoo.read("gen/bat.py") == "class Bat:\n  Id: int\n"


@needs("prettier")
def test_prettier_finds_its_overrides_and_its_ignore_file(zoo):
    settings = {"semi": False, "overrides": [{"files": "gen/a*.ts", "options": {"singleQuote": True}}]}
    zoo.write(
        {".prettierrc": json.dumps(settings), ".prettierignore": "/gen/vet.ts\n", ".gitignore": ".*\ntmp\n"}
    )
    with_formatter(
        zoo.write({"templates/record.tpl": 'let  a="%File";\n'}), ["prettier", "--write", "{paths}"]
    )
    zoo.edit("tplgen.toml", ".py", ".ts")
    zoo.generate()
    assert list(zoo.tree("gen").values()) == [b"let a = 'Ape'\n", b'let a = "Bat"\n', b'let  a="Vet";\n']


def test_the_watcher_follows_the_formatters_script(batched):
    batched.write({"calls.txt": ""})
    with watching(batched):
        batched.edit("upper.py", "upper()", "lower()")
        until(lambda: "class bat" in batched.read("gen/bat.py"))


def test_the_hook_formats_with_the_staged_script(zoo):
    with_formatter(zoo.write({"banner.py": BANNER}), [sys.executable, "banner.py"]).generate()
    zoo.git("init")
    zoo.git("add", "-A")
    zoo.edit("banner.py", "old", "new")
    zoo.generate()
    zoo.tplgen("hook")
    zoo.git("add", "gen", "tplgen.lock")
    zoo.tplgen("hook", status=1)
