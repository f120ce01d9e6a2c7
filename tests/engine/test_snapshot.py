"""A snapshot answers for a run only while nothing that the run looked at has changed."""

import contextlib
import os
import shutil
import sys
import time

import pytest

from tests.support.project import Folder
from tests.support.zoo import TEMPLATE, tables
from tplgen.engine.fs import snapshot
from tplgen.engine.pipeline import pool

pytestmark = pytest.mark.skipif(os.name == "nt", reason="on Windows, every run hashes every file")


@pytest.fixture
def quiet(zoo):
    zoo.write({"templates/record.tpl": TEMPLATE + "%(TODAY()) %(FILEEXISTS('flags/on'))\n", "flags/on/x": ""})
    zoo.generate()
    time.sleep(0.05)
    zoo.generate()
    assert (zoo / ".tplgen/snapshot").exists()
    return zoo


def edit_keeping_size_and_mtime(zoo):
    before = (zoo / "models/animals.yaml").stat()
    zoo.edit("models/animals.yaml", "Age", "Fur")
    os.utime(zoo / "models/animals.yaml", ns=(before.st_atime_ns, before.st_mtime_ns))


def turn_a_folder_into_a_file(zoo):
    shutil.rmtree(zoo / "flags/on")
    zoo.write({"flags/on": ""})


EDITS = {
    "model": edit_keeping_size_and_mtime,
    "new model": lambda zoo: zoo.write({"models/more.yaml": tables(Owl="Id")}),
    "template": lambda zoo: zoo.edit("templates/record.tpl", "class", "union"),
    "configuration": lambda zoo: zoo.edit("tplgen.toml", "gen/", "out/"),
    "output": lambda zoo: (zoo / "gen/ape.py").unlink(),
    "lock": lambda zoo: (zoo / "tplgen.lock").unlink(),
    "missing file": turn_a_folder_into_a_file,
}


def test_it_spares_the_imports(quiet):
    result = quiet.run(sys.executable, "-X", "importtime", "-m", "tplgen", "generate")
    assert result.stdout == "3 modules up to date\n"
    assert "tplgen.engine.fs.snapshot" in result.stderr and "tplgen.config" not in result.stderr


@pytest.mark.parametrize("edit", EDITS)
def test_any_edit_voids_it(quiet, edit):
    EDITS[edit](quiet)
    quiet.tplgen("check", status=1)


@pytest.mark.parametrize("edit", [*EDITS, "written output"])
def test_a_run_that_rewrites_an_output_leaves_one_too(quiet, edit):
    quiet.edit("models/animals.yaml", "Id", "No")
    time.sleep(0.05)
    assert quiet.generate()["written"] == ["gen/ape.py"]
    with contextlib.chdir(quiet.root):
        assert snapshot.modules_up_to_date() == 3
    if edit in EDITS:
        EDITS[edit](quiet)
    else:
        quiet.edit("gen/ape.py", "No", "On")
    assert quiet.tplgen("check", status=None).status in (1, 3)


@pytest.mark.parametrize("edit", [name for name in EDITS if name != "missing file"])
def test_a_build_from_nothing_leaves_one_too(zoo, edit):
    time.sleep(0.05)
    zoo.generate()
    with contextlib.chdir(zoo.root):
        assert snapshot.modules_up_to_date() == 3
    EDITS[edit](zoo)
    zoo.tplgen("check", status=1)


def test_a_run_that_adopts_a_file_leaves_none(zoo):
    zoo.generate()
    shutil.rmtree(zoo / ".tplgen")
    (zoo / "tplgen.lock").unlink()
    time.sleep(0.05)
    zoo.generate()
    assert not (zoo / ".tplgen/snapshot").exists()


def test_another_clock_voids_it(quiet, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1")
    quiet.tplgen("check", status=1)


def test_it_does_not_answer_for_a_copy_of_the_project(quiet, tmp_path):
    copy = Folder(shutil.copytree(quiet.root, tmp_path / "copy"))
    EDITS["template"](copy)
    copy.tplgen("check", status=1)


def test_an_edit_in_the_clock_tick_of_the_last_one_is_seen(built, monkeypatch):
    """The clock stands still here, so an edit in place changes no time of its file."""
    now = time.time_ns()
    monkeypatch.setattr(time, "time_ns", lambda: now)
    monkeypatch.setattr(snapshot, "stamp", lambda status: f"{status.st_size} {status.st_ino}")
    for old, new in (("Age", "Fur"), ("Fur", "Paw")):
        built.edit("models/animals.yaml", old, new)
        built.tplgen("generate")
        assert new in built.read("gen/ape.py")


def test_a_run_of_one_job_leaves_none(zoo):
    zoo.generate("zoo")
    time.sleep(0.05)
    zoo.generate("zoo")
    assert not (zoo / ".tplgen/snapshot").exists()


@pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork:DeprecationWarning")
def test_it_covers_what_only_a_worker_process_read(zoo, monkeypatch):
    template = "#IF(%File = 'T9')\n%(FILEEXISTS('flags/on'))\n#ENDIF\n"
    many = tables(**{f"T{n}": "Id" for n in range(10)})
    zoo.write({"templates/record.tpl": template, "models/many.yaml": many, "flags/other": ""})
    monkeypatch.setattr(pool, "usable_cores", lambda wanted: 2)
    monkeypatch.setattr(pool, "_TRIAL_SECONDS", 0)
    monkeypatch.setattr(pool, "_WORTHWHILE_SECONDS", 0)
    time.sleep(0.05)
    zoo.generate()
    zoo.write({"flags/on": ""}).tplgen("check", status=1)
