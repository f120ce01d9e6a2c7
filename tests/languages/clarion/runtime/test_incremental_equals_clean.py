"""After any edits of an application, a run leaves the bytes of a build from nothing, whoever drives."""

import copy
import json
import shutil

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import initialize, rule

from tests.languages.clarion.runtime.support import job
from tests.support.edits import EditedProject

SETTINGS = """\
#TEMPLATE(Farm,'A farm')
#APPLICATION('Settings')
#PROMPT('Farm',@S20),%Farm
"""
DRIVER = """\
#DECLARE(%Size,%Module,LONG),SAVE
#FOR(%Module)
  #IF(%ModuleChanged OR %DictionaryChanged OR %RegistryChanged OR %Module = %Program)
    #CREATE('work.$$$')
    #GENERATE(%Module)
    #FOR(%ModuleProcedure)
      #FIX(%Procedure,%ModuleProcedure)
      #GENERATE(%Procedure)
    #ENDFOR
    #SET(%Size,%BytesOutput)
    #CLOSE
    #REPLACE(%Module,'work.$$$')
  #ENDIF
#ENDFOR
#CREATE('sizes.txt')
#FOR(%Module)
%Module %Size
#ENDFOR
#CLOSE
"""
SECTIONS = """\
#PROGRAM(Main,'The program')
#FOR(%GlobalData)
global %GlobalData
#ENDFOR
#EMBED(%Index,'What the procedures announce')
#MODULE(Plain,'A module')
module %ModuleBase of %Farm
#EMBED(%Imports,'What its procedures need')
#PROCEDURE(Chore,'A chore')
#PROMPT('Tool',DROP('fork|rake')),%Tool
chore %Procedure with a %Tool
#FOR(%LocalData)
  local %LocalData
#ENDFOR
  #EMBED(%Work,'The work')
#INSERT(%Extra)
#EXTENSION(Audit,'Times all chores'),APPLICATION(Clock)
#EXTENSION(Clock,'Times one'),PROCEDURE
#LOCALDATA
Started LONG
#ENDLOCALDATA
#AT(%Imports)
import clock for %Procedure
#ENDAT
#EXTENSION(Wash,'Washes up'),PROCEDURE
#GLOBALDATA
Soap LONG
#ENDGLOBALDATA
#AT(%Index)
%Procedure washes a %Tool
#ENDAT
#GROUP(%Extra),AUTO,PRESERVE
"""
EXTRAS = [
    "",
    "#FIX(%File,'Hen')\n%(ITEMS(%Field)) fields\n",
    "#FOR(%Procedure)\nknows %Procedure %ProcedureDescription\n#ENDFOR\n",
    "#FIX(%Procedure,'muck')\n#IF(%Procedure)\n#CONTEXT(%Procedure)\nmuck %Tool\n#ENDCONTEXT\n#ENDIF\n",
    "#IF(%Tool = 'rake')\n#CREATE(%Procedure & '.note')\n%Procedure\n#CLOSE\n#ENDIF\n",
    "%(FILEEXISTS('flag.txt'))\n",
]
NAMES = st.sampled_from(["muck", "milk", "sow"])
MODULES = st.sampled_from(["barn.txt", "yard.txt", "shed.txt"])
PROCEDURE_EDITS = st.sampled_from(
    [
        {"prompts": {"Tool": "rake"}},
        {"prompts": {"Tool": "fork"}},
        {"description": "daily"},
        {"extensions": [{"template": "Wash"}]},
        {"extensions": []},
        {"embeds": [{"at": "Work", "source": "sweep"}]},
    ]
)
GLOBAL_EDITS = st.sampled_from(
    [
        {"prompts": {"Farm": "dale"}},
        {"extensions": [{"template": "Audit"}]},
        {"extensions": []},
        {"embeds": [{"at": "Index", "source": "welcome"}]},
    ]
)
RUNS = st.sampled_from(["whole", "whole", "failing", None])


class Edits(EditedProject):
    driver = ""

    def __init__(self):
        super().__init__()
        self.state = {
            "application": {"name": "Farm"},
            "procedures": {"muck": {}, "milk": {}},
            "homes": {"muck": "barn.txt", "milk": "yard.txt"},
            "fields": ["Id"],
            "extra": "",
            "flag": False,
        }

    @initialize(extra=st.sampled_from(EXTRAS))
    def begin(self, extra):
        self.state["extra"] = extra
        self.generate()

    def inputs(self, **spoilt):
        state = self.state
        modules = {}
        for name, procedure in state["procedures"].items():
            modules.setdefault(state["homes"][name], []).append({"name": name, **procedure})
        if spoilt:
            modules["pit.txt"] = [{"name": "dig", **spoilt}]
        model = {
            "tables": [{"name": "Hen", "fields": [{"name": it, "type": "LONG"} for it in state["fields"]]}],
            "application": state["application"],
            "modules": [{"name": name, "procedures": members} for name, members in modules.items()],
        }
        return {
            "tplgen.toml": job(models=["m.json"]),
            "t.tpl": SETTINGS + self.driver + SECTIONS + state["extra"],
            "m.json": json.dumps(model),
            **({"flag.txt": ""} if state["flag"] else {}),
        }

    def save(self, **spoilt):
        (self.folder / "flag.txt").unlink(missing_ok=True)
        self.folder.write(self.inputs(**spoilt))

    def edited(self, run):
        self.history.append(copy.deepcopy(self.state))
        if run == "whole":
            self.generate()
        elif run == "failing":
            self.save(prompts={"Tool": "spoon"})
            self.folder.generate(status=2)

    @rule(name=NAMES, edit=PROCEDURE_EDITS, run=RUNS)
    def add_or_edit_procedure(self, name, edit, run):
        self.state["procedures"].setdefault(name, {}).update(edit)
        self.state["homes"].setdefault(name, "barn.txt")
        self.edited(run)

    @rule(name=NAMES, module=MODULES | st.none(), run=RUNS)
    def move_or_delete_procedure(self, name, module, run):
        if module:
            self.state["homes"][name] = module
        else:
            self.state["procedures"].pop(name, None)
        self.edited(run)

    @rule(edit=GLOBAL_EDITS, run=RUNS)
    def edit_application(self, edit, run):
        self.state["application"].update(edit)
        self.edited(run)

    @rule(fields=st.sampled_from([["Id"], ["Id", "Eggs"]]), flag=st.booleans(), run=RUNS)
    def edit_table_and_flag(self, fields, flag, run):
        self.state.update(fields=fields, flag=flag)
        self.edited(run)

    @rule(extra=st.sampled_from(EXTRAS), run=RUNS)
    def edit_template(self, extra, run):
        self.state["extra"] = extra
        self.edited(run)

    @rule(steps=st.integers(2, 3), run=RUNS)
    def revert(self, steps, run):
        if len(self.history) >= steps:
            self.state = copy.deepcopy(self.history[-steps])
        self.edited(run)

    @rule(name=MODULES | st.sampled_from(["muck.note", "sizes.txt"]))
    def lose_an_output(self, name):
        (self.folder / "out" / name).unlink(missing_ok=True)

    @rule()
    def drop_the_cache(self):
        shutil.rmtree(self.folder / ".tplgen", ignore_errors=True)


class SelfDrivenEdits(Edits):
    driver = DRIVER


TestTplgenDrives = Edits.TestCase
TestTheTemplateDrives = SelfDrivenEdits.TestCase
TestTplgenDrives.settings = TestTheTemplateDrives.settings = settings(
    max_examples=15, stateful_step_count=12, suppress_health_check=list(HealthCheck)
)
