"""What Windows and macOS do differently: letter case, reserved names, open files, batch files and shares."""

import os
import shlex
import sys

import pytest

from tests.support.programs import needs
from tests.support.project import until
from tests.support.watcher import patched_watcher, watching
from tests.support.zoo import OUTPUTS, set_animals
from tplgen.engine.fs.paths import why_windows_lacks

on_windows = pytest.mark.skipif(os.name != "nt", reason="needs Windows; `./do test-windows` runs it")


@pytest.fixture
def caseless(zoo):
    if not (zoo / "TPLGEN.TOML").exists():
        pytest.skip("needs a disk that ignores letter case; `./do test-windows` runs it")
    return zoo


def test_outputs_renamed_by_letter_case_alone_are_renamed_on_disk(caseless):
    caseless.generate()
    caseless.edit("tplgen.toml", "gen/%(LOWER(%File))", "Gen/%File")
    set_animals(caseless, Ape="Id Fur", Bat="Id")
    caseless.tplgen("check", status=1)
    report = caseless.generate()
    renamed = ["Gen/Ape.py", "Gen/Bat.py", "Gen/Vet.py"]
    assert (report["written"], report["removed"], report["diagnostics"]) == (renamed, [], [])
    assert [path for path in caseless.tree() if path.endswith(".py")] == renamed
    assert "Fur" in caseless.read("Gen/Ape.py")
    caseless.tplgen("check")


def test_an_output_that_git_left_in_another_case_is_out_of_date(caseless):
    caseless.generate()
    (caseless / "gen/bat.py").rename(caseless / "gen/moving").rename(caseless / "gen/BAT.py")
    caseless.tplgen("check", "--fresh", status=1)
    assert caseless.generate("--fresh")["written"] == ["gen/bat.py"]
    assert list(caseless.tree("gen")) == OUTPUTS


def test_a_folder_with_other_files_keeps_its_name(caseless):
    caseless.write({"Gen/notes.txt": "mine\n"})
    assert "outputs for gen/ are written to this folder" in caseless.tplgen("generate").stderr
    assert "Gen/ape.py" in caseless.tree()
    assert caseless.generate()["written"] == []


def test_names_that_differ_in_case_are_two_files_where_the_disk_says_so(built):
    if (built / "GEN").exists():
        pytest.skip("needs a disk that minds letter case")
    built.write({"gen/Ape.py": "mine\n", "Gen/ape.py": "mine\n"})
    set_animals(built, Ape="Id Fur", Bat="Id")
    report = built.generate()
    assert (report["written"], report["diagnostics"]) == (["gen/ape.py"], [])


@needs("git")
def test_the_hook_refuses_a_folder_in_another_case(caseless):
    caseless.write({"Gen/notes.txt": "mine\n"}).generate()
    caseless.git("init")
    caseless.git("add", "-A")
    assert "gen/ape.py would be committed as Gen/ape.py" in caseless.tplgen("hook", status=2).stderr


@needs("git")
def test_the_hook_asks_for_a_rename_that_git_does_not_see(caseless):
    caseless.generate()
    caseless.git("init")
    caseless.git("add", "-A")
    caseless.edit("tplgen.toml", "gen/%(LOWER(%File))", "Gen/%File")
    caseless.generate()
    caseless.git("add", "tplgen.toml", "tplgen.lock")
    for line in caseless.tplgen("hook", status=1).stdout.splitlines()[1:-1]:
        caseless.run(*shlex.split(line))
    caseless.tplgen("hook")
    assert caseless.git("ls-files", "*.py").stdout.split() == ["Gen/Ape.py", "Gen/Bat.py", "Gen/Vet.py"]


@pytest.mark.parametrize("path", ["aux.py", "a/NUL", "Con/a.py", "com1.d.ts", "prn .c", "a./b", "a/b "])
def test_names_that_windows_lacks(path):
    assert why_windows_lacks(path)


@pytest.mark.parametrize("path", ["auxiliary.py", "a.aux", "com10.c", "icon/a.py", "../a", ".a/b"])
def test_names_that_windows_has(path):
    assert not why_windows_lacks(path)


def test_an_output_named_as_a_device_gets_a_warning(zoo):
    set_animals(zoo, Aux="Id")
    said = zoo.tplgen("generate", status=None).stderr
    assert "warning: gen/aux.py cannot be checked out on Windows: AUX names a device" in said


def test_doit_escapes_a_name_that_its_output_cannot_encode(zoo):
    zoo.write({"dodo.py": "from tplgen.tasks import task_generate\n"})
    set_animals(zoo, Żubr="Id")
    assert "\\u017cubr.py" in zoo.run("doit", "generate", env={"PYTHONIOENCODING": "cp1252"}).stdout


def test_the_watcher_tries_again_after_a_disk_error(zoo):
    # While the folder is there, making it again fails in the middle of each write.
    fail = "lambda *_, os=__import__('os'): os.path.exists('../held') and os.mkdir('../held')"
    with watching(zoo, *patched_watcher(("tplgen.engine.fs.atomic._copy_permissions", fail))) as said:
        (zoo / "../held").mkdir()
        set_animals(zoo, Ape="Id Fur", Bat="Id")
        until(lambda: "cannot write it" in said())
        (zoo / "../held").rmdir()
        until(lambda: "Fur" in zoo.read("gen/ape.py"))


@on_windows
def test_the_watcher_writes_an_output_once_it_is_closed(zoo):
    with watching(zoo) as said:
        with open(zoo / "gen/ape.py"):
            set_animals(zoo, Ape="Id Fur", Bat="Id")
            until(lambda: "close any program that has it open" in said())
        until(lambda: said().count("wrote gen/ape.py") == 2)
    assert "Fur" in zoo.read("gen/ape.py")


@on_windows
@pytest.mark.parametrize(("command", "file"), [("stamp", "stamp.cmd"), ("my tools/stamp", "stamp.bat")])
def test_a_formatter_may_be_a_batch_file(zoo, command, file):
    script = "import sys; print(sys.argv[1:])"
    zoo.write(
        {f"my tools/{file}": f'@"{sys.executable}" -c "{script}" %*\r\n', "my tools/stamp": "#!/bin/sh\n"}
    )
    zoo.edit(
        "tplgen.toml", 'output = "gen/', f'format = ["{command}", "a b", "{{path}}"]\noutput = "R&D (1)/'
    )
    zoo.run("tplgen", "generate", env={"PATH": f"{zoo / 'my tools'};{os.environ['PATH']}"})
    assert zoo.read("R&D (1)/ape.py") == "['a b', 'R&D (1)/ape.py']\n"


@on_windows
def test_a_batch_file_is_not_given_what_cmd_would_expand(zoo):
    zoo.write({"stamp.cmd": "@echo %*\r\n"})
    zoo.edit("tplgen.toml", "each =", 'format = ["./stamp", "%TEMP%"]\neach =')
    assert "a batch file cannot be given '%TEMP%'" in zoo.tplgen("generate", status=2).stderr


@pytest.fixture
def share(zoo):
    """The folder above the project, as a network path."""
    drive, rest = os.path.splitdrive(zoo.root.parent)
    path = f"\\\\localhost\\{drive[0].lower()}${rest}"
    if not os.path.isdir(path):
        pytest.skip("needs the drive's own share")
    return path


@on_windows
def test_inputs_may_be_on_a_network_share(zoo, share):
    zoo.write({"../common/Head.tpw": "# head\n", "../data/owl.yaml": "tables: [{name: Owl}]\n"})
    zoo.edit("templates/record.tpl", "class", "#INCLUDE('head.tpw')\nclass")
    zoo.edit(
        "tplgen.toml", '["models/*.yaml"]', f"['{share}\\data\\*.yaml']\ninclude_dirs = ['{share}\\common']"
    )
    assert zoo.generate()["written"] == ["gen/owl.py"]
    assert zoo.read("gen/owl.py") == "# head\nclass Owl:\n"


@on_windows
def test_a_share_that_only_a_template_names_is_not_looked_at(zoo, share, monkeypatch):
    zoo.write({"../common/head.tpw": "# head\n"})
    zoo.edit("templates/record.tpl", "class", f"#INCLUDE('{share}\\common\\head.tpw')\nclass")
    listed, scandir = [], os.scandir
    monkeypatch.setattr(os, "scandir", lambda path: listed.append(str(path)) or scandir(path))
    assert "head.tpw" in zoo.tplgen("generate", status=2).stderr
    assert listed and not any("localhost" in path for path in listed)
