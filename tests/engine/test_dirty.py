"""Only what an edit affects is rendered, and no edit is missed."""

import os
import shutil
import sys
import time

import pytest

from tests.support.zoo import CONFIGURATION, OUTPUTS, set_animals, tables
from tplgen.engine.deps.overlay import Overlay
from tplgen.engine.fs.disk import Disk
from tplgen.engine.state import stat_cache


def test_first_run_writes_all_and_second_nothing(zoo):
    assert zoo.generate()["written"] == OUTPUTS
    assert zoo.read("gen/ape.py") == "class Ape:\n    Id: int\n    Age: int\n"
    report = zoo.generate()
    assert report["rendered"] == report["written"] == report["removed"] == []


@pytest.mark.parametrize(
    ("animals", "rendered"),
    [
        ({"Ape": "Id Age", "Bat": "Id Span"}, ["zoo:Bat"]),
        ({"Ant": "Id", "Ape": "Id Age", "Bat": "Id"}, ["zoo:Ant"]),
        ({"Bat": "Id", "Ape": "Id Age"}, []),
        ({"Ape": "Age Id", "Bat": "Id"}, ["zoo:Ape"]),
    ],
    ids=["edit", "add", "move", "reorder-fields"],
)
def test_a_table_is_the_unit_of_change(built, animals, rendered):
    set_animals(built, **animals)
    assert built.generate()["rendered"] == rendered


def test_a_table_may_move_to_another_file(built):
    built.write(
        {"models/animals.yaml": tables(Ape="Id Age"), "models/staff.yaml": tables(Vet="Id", Bat="Id")}
    )
    assert built.generate()["rendered"] == []


def test_a_file_found_missing_is_a_read(zoo):
    zoo.write({"templates/record.tpl": "%(CHOOSE(FILEEXISTS('Flags/On.txt'), 'on', 'off'))\n"}).generate()
    zoo.write({"flags/on.TXT": ""}).generate()
    assert zoo.read("gen/bat.py") == "on\n"


def test_an_include_that_shadows_another_is_seen(zoo):
    zoo.write(
        {
            "tplgen.toml": CONFIGURATION + 'include_dirs = ["shared"]\n',
            "templates/record.tpl": "#INSERT(%Body)\n#INCLUDE('body.tpw')\n",
            "shared/body.tpw": "#GROUP(%Body)\nfar\n",
        }
    ).generate()
    zoo.write({"templates/BODY.TPW": "#GROUP(%Body)\nnear\n"}).generate()
    assert zoo.read("gen/bat.py") == "near\n"


def test_a_module_sees_no_output_of_its_own_job(zoo):
    zoo.write({"templates/record.tpl": "%(CHOOSE(FILEEXISTS('gen/ape.py'), 'seen', 'unseen'))\n"}).generate()
    assert zoo.generate("--fresh")["written"] == []
    assert zoo.read("gen/bat.py") == "unseen\n"


def test_an_edit_that_keeps_size_and_mtime_is_seen(built):
    time.sleep(0.05)
    built.generate()  # now the file's status is on record
    before = (built / "models/animals.yaml").stat()
    built.edit("models/animals.yaml", "Age", "Fur")
    os.utime(built / "models/animals.yaml", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert built.generate()["written"] == ["gen/ape.py"]


def test_an_input_edited_during_the_run_is_rendered_by_the_next(built, monkeypatch):
    write = Disk.write

    def write_and_edit(disk, path, content, **options):
        write(disk, path, content, **options)
        if path == "gen/ape.py":
            set_animals(built, Ape="Id Late", Bat="Id")

    set_animals(built, Ape="Id Early", Bat="Id")
    with monkeypatch.context() as patch:
        patch.setattr(Disk, "write", write_and_edit)
        built.generate()
    assert "Early" in built.read("gen/ape.py")
    assert built.generate()["written"] == ["gen/ape.py"]
    assert "Late" in built.read("gen/ape.py")


def test_a_deleted_output_is_the_only_reason_given(built):
    (built / "gen/bat.py").unlink()
    said = built.tplgen("explain").stdout
    assert said == "zoo:Bat is stale: the output gen/bat.py was deleted\n3 modules, 1 stale\n"
    assert built.generate()["written"] == ["gen/bat.py"]


def test_touched_inputs_render_nothing_and_are_hashed_once(built, monkeypatch):
    for path in built.tree():
        (built / path).touch()
    time.sleep(0.05)
    assert built.generate()["rendered"] == []
    if os.name == "nt":
        pytest.skip("on Windows, every run hashes every file")
    read, paths = Disk.read, []
    monkeypatch.setattr(Disk, "read", lambda disk, path: paths.append(path) or read(disk, path))
    built.generate()
    assert [path for path in paths if path.startswith(("models", "templates", "gen"))] == []


def test_a_new_version_renders_all_and_changes_no_byte(built, monkeypatch):
    before = built.tree()
    monkeypatch.setattr(stat_cache, "__version__", "99")
    assert len(built.generate()["rendered"]) == 3
    assert built.tree() == before


def test_the_clock_is_fixed_and_is_a_read(zoo, monkeypatch):
    zoo.write({"templates/record.tpl": "%(FORMAT(TODAY(), @D10))\n"}).generate()
    assert zoo.read("gen/ape.py") == "2000/01/01\n"
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    zoo.generate()
    assert zoo.read("gen/ape.py") == "2023/11/14\n"
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "noon")
    assert "SOURCE_DATE_EPOCH is 'noon'" in zoo.tplgen("generate", status=2).stderr


def test_a_module_that_failed_stays_stale_after_its_cause_is_shared(built):
    built.edit(
        "templates/record.tpl", "class", "#ASSERT(%File <> 'Bat' OR FILEEXISTS('ok'),'no bats')\nstruct"
    )
    assert built.generate(status=2)["written"] == ["gen/ape.py", "gen/vet.py"]
    assert built.generate(status=2)["failed"] == ["zoo:Bat"]
    built.write({"ok": ""})
    assert built.generate()["rendered"] == ["zoo:Bat"]


@pytest.mark.parametrize("command", [["tplgen", "generate"], ["doit", "generate"]], ids=["tplgen", "doit"])
def test_a_run_with_nothing_to_do_imports_no_parser(built, command):
    built.write({"dodo.py": "from tplgen.tasks import task_generate\n"})
    stderr = built.run(sys.executable, "-X", "importtime", "-m", *command).stderr
    imported = {line.rpartition("|")[2].strip() for line in stderr.splitlines()}
    heavy = {"lark", "yaml", "ryml", "yaml_rs", "sqlglot", "watchdog", "doit", "tplgen.languages.clarion"}
    assert "tplgen.engine.workspace" in imported
    assert imported & heavy <= {command[0]}


def test_a_fresh_clone_renders_but_writes_nothing(built):
    shutil.rmtree(built / ".tplgen")
    report = built.generate()
    assert (len(report["rendered"]), report["written"], report["lock_changed"]) == (3, [], False)


def test_explain_takes_a_folder_of_outputs(built):
    built.edit("models/staff.yaml", "Id", "No")
    verdicts = [line.split()[:3] for line in built.tplgen("explain", "gen/").stdout.splitlines()]
    assert verdicts == [["zoo:Ape", "is", "up"], ["zoo:Bat", "is", "up"], ["zoo:Vet", "is", "stale:"]]
    assert "no module yields or reads ge\n" in built.tplgen("explain", "ge", status=2).stderr


def test_a_model_that_is_saved_between_its_digest_and_its_reading_is_read_again(built, monkeypatch):
    """Its cached parse is used, and then it is read for a warning about its encoding."""
    model = "tables: [{name: Elk, description: é, fields: [{name: %s, type: LONG}]}]"
    built.write({"models/elk.yaml": model % "Old"})
    time.sleep(0.05)  # so that its digest is cached
    built.generate()
    read = Overlay.read

    def save_and_read(overlay, path):
        if path == "models/elk.yaml":
            built.write({path: model % "New"})
        return read(overlay, path)

    with monkeypatch.context() as patch:
        patch.setattr(Overlay, "read", save_and_read)
        built.write({"models/other.yaml": "tables: []"}).generate()
    assert built.generate()["rendered"] == ["zoo:Elk"]
