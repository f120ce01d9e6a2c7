"""Code that people keep in editable regions survives everything."""

import json
import shutil
import time

import pytest

from tests.support.programs import needs
from tests.support.project import until
from tests.support.watcher import watching
from tests.support.zoo import CONFIGURATION, set_animals

TEMPLATE = """\
class %File:
#FOR(%Field)
    def %(LOWER(%FieldID))(self):
        #EMBED(%Body,'Body'),%FieldID,EDITABLE('# ')
#ENDFOR
#AT(%Body)
raise NotImplementedError('%FieldID')
#ENDAT
"""
CODE = "if  self :\n            return 'é'  \n\n        return 0"


@pytest.fixture
def filled(zoo):
    zoo.write({"templates/record.tpl": TEMPLATE}).generate()
    zoo.edit("gen/ape.py", "raise NotImplementedError('Age')", CODE)
    return zoo


def test_typing_in_a_region_is_no_edit_and_renders_nothing(filled):
    assert filled.generate()["rendered"] == []
    shutil.rmtree(filled / ".tplgen")
    filled.tplgen("check")


def test_code_survives_while_untouched_bodies_follow_the_template(filled):
    filled.edit("templates/record.tpl", "NotImplementedError", "LookupError")
    set_animals(filled, Ape="Fur Age", Bat="Id")
    filled.generate()
    assert CODE in filled.read("gen/ape.py") and "raise LookupError('Fur')" in filled.read("gen/ape.py")
    assert filled.generate("--fresh")["written"] == []


def test_code_moves_with_its_markers(filled):
    filled.edit("templates/record.tpl", "        #EMBED", "      #EMBED")
    filled.generate()
    assert "\n      if  self :\n          return 'é'  \n\n      return 0\n" in filled.read("gen/ape.py")


@pytest.mark.parametrize(
    "animals",
    [{"Ape": "Id", "Bat": "Id"}, {"Ape": "Id Years", "Bat": "Id"}, {"Bat": "Id"}],
    ids=["gone", "renamed", "orphan"],
)
def test_a_region_that_holds_code_cannot_go(filled, animals):
    before = filled.read("gen/ape.py")
    set_animals(filled, **animals)
    said = filled.tplgen("generate", status=3).stderr
    assert said.startswith("gen/ape.py:8:1: error: the region") and "(lines 8 to 11)" in said
    filled.tplgen("clean", status=3)
    assert filled.read("gen/ape.py") == before
    filled.edit("gen/ape.py", CODE, "")
    filled.generate()


def test_a_file_that_stops_being_editable_keeps_its_code(filled):
    filled.edit("templates/record.tpl", ",EDITABLE('# ')", "")
    assert filled.generate(status=3)["edited"] == ["gen/ape.py"]
    assert CODE in filled.read("gen/ape.py")


@pytest.mark.parametrize(
    ("marker", "fault"), [("begin", "begin marker is missing"), ("end", "end marker is missing")]
)
def test_damaged_markers_stop_generation(filled, marker, fault):
    filled.edit("gen/ape.py", f"tplgen:{marker}", "tplgen oops")
    before = filled.read("gen/ape.py")
    assert fault in filled.tplgen("generate", status=3).stderr
    assert filled.read("gen/ape.py") == before


def test_an_edit_outside_the_regions_is_a_hand_edit_and_force_keeps_the_code(filled):
    filled.edit("gen/ape.py", "class Ape", "class Monkey")
    filled.generate(status=3)
    filled.generate("--force")
    assert filled.read("gen/ape.py").startswith("class Ape") and CODE in filled.read("gen/ape.py")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_by_a_windows_editor_keeps_its_code(filled, encoding):
    filled.write({"gen/ape.py": filled.read("gen/ape.py").replace("\n", "\r\n").encode(encoding)})
    filled.tplgen("check")
    set_animals(filled, Ape="Id Age Fur", Bat="Id")
    filled.generate()
    assert CODE in filled.read("gen/ape.py").replace("\r\n", "\n")


def test_code_is_never_garbled(filled):
    filled.edit("gen/ape.py", "return 0", "return '\r\x1a'")
    set_animals(filled, Ape="Id Age Fur", Bat="Id")
    filled.generate()
    assert "return '\r\x1a'" in filled.read("gen/ape.py")
    mixed = filled.tree()["gen/ape.py"].replace(b"if  self", b"if  s\xe9lf")
    set_animals(filled.write({"gen/ape.py": mixed}), Ape="Id Age", Bat="Id")
    assert "gen/ape.py:8:14: error: this byte is not UTF-8" in filled.tplgen("generate", status=3).stderr
    assert filled.tree()["gen/ape.py"] == mixed


def test_a_region_whose_markers_are_both_gone_is_pointed_at(filled):
    lines = filled.read("gen/ape.py").splitlines(keepends=True)
    filled.write({"gen/ape.py": "".join(line for line in lines if not ("tplgen:" in line and "Age" in line))})
    said = filled.tplgen("generate", status=3).stderr
    assert said.startswith("gen/ape.py:7:1: error:") and "put back any marker" in said


def test_the_watcher_does_not_take_an_editors_save_for_a_deletion(filled):
    with watching(filled) as said:
        saved = filled.read("gen/ape.py")
        (filled / "gen/ape.py").rename(filled / "gen/ape.py~")
        time.sleep(0.4)
        assert filled.read("gen/ape.py") is None
        filled.write({"gen/ape.py": saved})
        until(lambda: said().count("up to date") == 2)


@needs("ruff")
def test_it_works_with_a_formatter_run_by_the_job_and_by_hand(filled):
    command = ["ruff", "format", "--stdin-filename", "{path}"]
    filled.write({"tplgen.toml": f"{CONFIGURATION}format = {json.dumps(command)}\n"}).generate()
    assert CODE in filled.read("gen/ape.py") and 'NotImplementedError("Id")' in filled.read("gen/ape.py")
    filled.run("ruff", "format", "--no-cache", "gen")
    assert filled.generate("--fresh")["written"] == []
    set_animals(filled, Ape="Age", Bat="Id")
    filled.generate()
    assert 'return "é"' in filled.read("gen/ape.py")


def test_the_watcher_keeps_code_as_it_is_typed(filled):
    with watching(filled) as said:
        filled.edit("gen/ape.py", "return 0", "return 42")
        set_animals(filled, Ape="Id Age Fur", Bat="Id")
        until(lambda: "def fur" in filled.read("gen/ape.py"))
        assert "return 42" in filled.read("gen/ape.py") and "error" not in said()


def test_the_hook_takes_code_for_no_hand_edit(filled):
    filled.git("init")
    filled.git("add", "-A")
    filled.tplgen("hook")
    set_animals(filled, Ape="Id Age Fur", Bat="Id")
    filled.git("add", "models")
    assert "git add gen/ape.py tplgen.lock" in filled.tplgen("hook", status=1).stdout
    assert CODE in filled.read("gen/ape.py")


def test_blame_knows_your_code(filled):
    assert "your code" in filled.tplgen("blame", "gen/ape.py:8").stdout
    assert "record.tpl:7" in filled.tplgen("blame", "gen/ape.py:4").stdout
