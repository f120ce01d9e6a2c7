"""An edit renders what it affects and no more, and leaves what a build from nothing would."""

import json
import sys

import pytest

from tests.languages.clarion.runtime.samples import DRIVEN, FARM, SELF_DRIVEN
from tests.languages.clarion.runtime.support import assert_as_from_nothing, job

TABLES = """\
tables:
  - {name: Ape, prefix: APE, fields: [{name: Id, type: LONG}]}
  - {name: Bat, prefix: BAT, fields: [{name: ApeId, type: LONG}]}
  - {name: Cod, prefix: COD, fields: [{name: Fin, type: LONG}]}
relations:
  - {one: Ape, many: Bat, link: {Id: ApeId}, on_delete: RESTRICT}
"""
NEW_TABLE = ("tables:\n", "tables:\n  - {name: Ant, prefix: ANT, fields: [{name: Leg, type: LONG}]}\n")
COD_EDITED = ("Fin, type: LONG", "Fin, type: BYTE")
BAT_EDITED = ("{name: ApeId, type: LONG}", "{name: ApeId, type: LONG}, {name: Wing, type: LONG}")
RULE_EDITED = ("RESTRICT", "CASCADE")

OWN_FIELDS = "#FOR(%Field)\n%Field %FieldType\n#ENDFOR\n"
RELATED = "#EQUATE(%Other,'')\n#FOR(%Relation)\n#SET(%Other,%Relation)\n#ENDFOR\n#FIX(%File,%Other)\n"


@pytest.mark.parametrize(
    ("template", "edit", "modules"),
    [
        (OWN_FIELDS, COD_EDITED, "Cod"),
        (OWN_FIELDS, NEW_TABLE, "Ant"),
        (OWN_FIELDS, RULE_EDITED, ""),
        ("#FIX(%File,'cod')\n" + OWN_FIELDS, COD_EDITED, "Ape Bat Cod"),
        ("#FIX(%File,'cod')\n" + OWN_FIELDS, NEW_TABLE, "Ant"),
        ("#FIX(%File,'Ant')\n[%File]\n", NEW_TABLE, "Ant Ape Bat Cod"),
        ("#FIND(%Field,'BAT:Wing')\n[%File]\n", BAT_EDITED, "Ape Bat Cod"),
        ("#FIND(%Field,'ANT:Leg')\n[%File]\n", NEW_TABLE, "Ant Ape Bat Cod"),
        ("#SELECT(%File,1)\n%File\n", NEW_TABLE, "Ant Ape Bat Cod"),
        ("%(ITEMS(%File))\n", NEW_TABLE, "Ant Ape Bat Cod"),
        ("%(INSTANCE(%File))\n", NEW_TABLE, "Ant Ape Bat Cod"),
        ("%(INLIST('Ant',%File))\n", NEW_TABLE, "Ant Ape Bat Cod"),
        ("%(ITEMS(%Field))\n", BAT_EDITED, "Bat"),
        ("#FOR(%Relation)\n%RelationConstraintDelete\n#ENDFOR\n", RULE_EDITED, "Ape Bat"),
        (RELATED + OWN_FIELDS, BAT_EDITED, "Ape Bat"),
    ],
)
def test_a_module_for_each_table(folder, template, edit, modules):
    folder.write({"tplgen.toml": job(each="%File", output="%File"), "t.tpl": template, "m.yaml": TABLES})
    folder.generate()
    folder.edit("m.yaml", *edit)
    assert sorted(folder.generate()["rendered"]) == [f"app:{name}" for name in modules.split()]
    assert_as_from_nothing(folder)


@pytest.fixture(params=[DRIVEN, SELF_DRIVEN], ids=["tplgen drives", "the template drives"])
def farm(folder, request):
    folder.write({"tplgen.toml": job(), "t.tpl": request.param, "m.yaml": FARM}).generate()
    return folder


def test_either_driver_writes_the_same(farm):
    assert farm.tree("out") == {
        "out/barn.txt": b"module barn of hill\nchore muck with a fork\n"
        b"  ask dog\n  open the door\n    wash for 9\n",
        "out/yard.txt": b"module yard of hill\nchore collect with a rake\n  count Eggs\n",
    }


@pytest.mark.parametrize(
    ("path", "old", "new", "modules"),
    [
        ("m.yaml", "open the door", "shut the door", ["barn.txt"]),
        ("m.yaml", "Minutes: 9", "Minutes: 8", ["barn.txt"]),
        ("m.yaml", "Tool: rake", "Tool: fork", ["yard.txt"]),
        ("m.yaml", "modules:\n", "modules:\n  - {name: shed.txt}\n", ["shed.txt"]),
        ("m.yaml", "Farm: hill", "Farm: dale", ["barn.txt", "yard.txt"]),
        ("t.tpl", "\nchore ", "\njob ", ["barn.txt", "yard.txt"]),
    ],
)
def test_an_edit_renders_its_modules_alone(farm, path, old, new, modules):
    farm.edit(path, old, new)
    report = farm.generate()
    assert report["rendered"] == [f"app:{name}" for name in modules]
    assert report["written"] == [f"out/{name}" for name in modules]
    assert_as_from_nothing(farm)


def test_a_table_reaches_the_module_that_uses_it(farm):
    farm.edit("m.yaml", "Eggs", "Feathers")
    assert farm.generate()["written"] == ["out/yard.txt"]
    assert_as_from_nothing(farm)


def test_a_lost_output_is_made_again(farm):
    (farm / "out/yard.txt").unlink()
    assert farm.generate()["rendered"] == ["app:yard.txt"]
    assert_as_from_nothing(farm)


def test_a_renamed_module_leaves_no_old_file(farm):
    farm.edit("m.yaml", "yard.txt", "pond.txt")
    report = farm.generate()
    assert (report["written"], report["removed"]) == (["out/pond.txt"], ["out/yard.txt"])


def test_a_file_that_a_skipped_module_looked_for_still_counts(farm):
    farm.edit("t.tpl", "wash for %Time", "soap: %(FILEEXISTS('soap.txt'))")
    farm.generate()
    farm.edit("m.yaml", "Tool: rake", "Tool: fork")
    farm.generate()
    farm.write({"soap.txt": ""}).generate()
    assert "soap: 1" in farm.read("out/barn.txt")


def test_what_a_module_read_of_another_counts(farm):
    farm.edit("t.tpl", "wash for %Time", "#FOR(%Procedure)\nknows %Procedure\n#ENDFOR")
    farm.generate()
    farm.edit("m.yaml", "name: collect", "name: gather")
    farm.generate()
    assert "knows gather" in farm.read("out/barn.txt")
    assert_as_from_nothing(farm)


def test_the_comment_column_carries_over_from_a_skipped_module(folder):
    template = SELF_DRIVEN.replace("with a %Tool", "with a %Tool #<! today").replace(
        "wash for", "#COMMENT(40)\n"
    )
    folder.write({"tplgen.toml": job(), "t.tpl": template, "m.yaml": FARM}).generate()
    folder.edit("m.yaml", "Tool: rake", "Tool: fork")
    assert folder.generate()["rendered"] == ["app:yard.txt"]
    assert folder.read("out/yard.txt").splitlines()[1].index("!") + 1 == 40


def test_the_project_items_of_a_skipped_module_stay(farm):
    farm.edit("t.tpl", "wash for %Time", "#PROJECT('soap.lib')")
    first = farm.generate()
    farm.edit("m.yaml", "Tool: rake", "Tool: fork")
    second = farm.generate()
    assert second["rendered"] == ["app:yard.txt"]
    assert "soap.lib" in json.dumps(first) and "soap.lib" in json.dumps(second)


def test_saved_symbols_last_from_run_to_run(folder):
    remembering = """\
#DECLARE(%Known),UNIQUE,SAVE
#DECLARE(%Runs,%Known,LONG),SAVE
#CREATE('log.txt')
#FOR(%Procedure)
  #ADD(%Known,%Procedure)
  #SET(%Runs,%Runs + 1)
#ENDFOR
#FOR(%Known)
%Known=%Runs
#ENDFOR
#CLOSE
#FOR(%Module)"""
    template = SELF_DRIVEN.replace("#FOR(%Module)", remembering)
    folder.write({"tplgen.toml": job(), "t.tpl": template, "m.yaml": FARM}).generate()
    folder.edit("m.yaml", "name: collect", "name: gather")
    folder.generate()
    assert folder.read("out/log.txt").split() == ["collect=1", "gather=1", "muck=2"]


def test_a_plain_job_imports_only_what_it_needs(folder):
    def imported():
        script = "import sys, tplgen.cli; tplgen.cli.main(['generate', '-j1']); print(*sys.modules)"
        return set(folder.run(sys.executable, "-c", script).stdout.split())

    folder.write({"tplgen.toml": job(each="%File", output="%File"), "t.tpl": OWN_FIELDS, "m.yaml": TABLES})
    from_nothing = imported()
    assert "lark" in from_nothing
    assert not {"tplgen.languages.clarion.application", "tplgen.languages.clarion.prompts"} & from_nothing
    folder.edit("m.yaml", *COD_EDITED)
    after_an_edit = imported()
    assert "tplgen.languages.clarion.runtime.run" in after_an_edit
    assert "lark" not in after_an_edit


def test_the_first_typed_procedure_of_an_export_brings_its_global_data(folder):
    template = """\
#TEMPLATE(Till,'Till')
#PROGRAM(Main,'The program')
#FOR(%GlobalData)
%GlobalData
#ENDFOR
#MODULE(Plain,'A module')
#PROCEDURE(Counter,'Counts')
#GLOBALDATA
Visits LONG
#ENDGLOBALDATA
"""
    export = "[APPLICATION]\nVERSION 34\n[PROGRAM]\n[END]\n"
    configuration = job(models=["shop.txa", "m.yaml"])
    folder.write(
        {"tplgen.toml": configuration, "t.tpl": template, "shop.txa": export, "m.yaml": "modules: []"}
    )
    folder.generate()
    folder.write(
        {"m.yaml": "modules: [{name: door, procedures: [{name: count, template: Counter}]}]"}
    ).generate()
    assert folder.read("out/shop.clw") == "Visits\n"


def test_a_plain_job_that_gains_an_application_is_generated_as_one(folder):
    folder.write({"tplgen.toml": job(), "t.tpl": "#DECLARE(%Stray)\n" + SELF_DRIVEN, "m.yaml": "tables: []"})
    assert folder.generate()["written"] == []
    assert folder.write({"m.yaml": FARM}).generate()["written"]
    assert_as_from_nothing(folder)


def test_so_is_one_whose_templates_have_no_application_section(folder):
    template = """\
#DECLARE(%Stray)
#TEMPLATE(Till,'Till')
#PROCEDURE(Counter,'Counts')
#EXTENSION(Notes,'Notes'),APPLICATION
#ATSTART
#CREATE('notes.txt')
noted
#CLOSE
#ENDAT
"""
    folder.write({"tplgen.toml": job(), "t.tpl": template, "m.yaml": "tables: []"}).generate()
    folder.write({"m.yaml": "application: {name: Shop, extensions: [{template: Notes}]}"}).generate()
    assert folder.read("out/notes.txt") == "noted\n"
    assert_as_from_nothing(folder)
