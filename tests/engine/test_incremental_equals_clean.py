"""After any sequence of edits, lost caches and kills, a run leaves the bytes of a build from nothing."""

import contextlib
import copy
import json
import shutil

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import rule

from tests.support.edits import EditedProject
from tests.support.faults import Killed, killed_after

NAMES = st.sampled_from(["Ape", "Bat", "Cod", "Doe"])
FIELDS = st.lists(st.sampled_from(["Age", "Fur", "Size"]), unique=True)
MODEL_FILES = st.sampled_from(["one.yaml", "two.json"])

# All but the first read beyond their own table.
PARTS = {
    "own fields": "#FOR(%Field)\n%FieldID %FieldType\n#ENDFOR\n",
    "relations": "#FOR(%Relation)\n%FileRelationType %Relation\n#ENDFOR\n",
    "related fields": "#INSERT(%Related)\n",
    "position": "%(INSTANCE(%File)) of %(ITEMS(%File))\n",
    "all tables": "#FOR(%File)\n%File\n#ENDFOR\n",
    "fix": "#FIX(%File,'Cod')\n[%File] %(ITEMS(%Field))\n",
    "find": "#FIND(%Field,'DOE:Fur')\n[%File]\n",
    "flag": "%(FILEEXISTS('flag.txt'))\n",
    "second file": "#IF(ITEMS(%Field) > 2)\n#CREATE('big/' & %Own & '.txt')\n%Own\n#CLOSE\n#ENDIF\n",
}
GROUPS = """\
#GROUP(%Related),AUTO,PRESERVE
#DECLARE(%Other),MULTI
#FOR(%Relation)
  #ADD(%Other,%Relation)
#ENDFOR
#FOR(%Other)
  #FIX(%File,%Other)
  #FOR(%Field)
WORD %Field
  #ENDFOR
#ENDFOR
"""
OPTIONS = {
    "out_dir": [".", "src"],
    "output": ["gen/%File.txt", "gen/%(LOWER(%File)).txt"],
    "encoding": ["utf-8", "utf-16"],
    "newline": ["lf", "crlf"],
    "defines": [{"Motto": "one"}, {"Motto": "two"}],
}
INDEX_JOB = """
[jobs.index]
templates = ["index.tpl"]
models = ["models/*"]
output = "index.txt"
"""
INDEX = "#FOR(%File)\n%File %(FILEEXISTS('gen/' & %File & '.txt'))\n#ENDFOR\n"


def toml(value):
    return json.dumps(value).replace('": ', '" = ')


class Edits(EditedProject):
    def __init__(self):
        super().__init__()
        self.state = {
            "tables": {"Ape": ["one.yaml", ["Age"]], "Bat": ["one.yaml", []], "Cod": ["two.json", ["Fur"]]},
            "relations": [["Ape", "Cod"]],
            "parts": ["own fields", "related fields"],
            "options": {key: values[0] for key, values in OPTIONS.items()},
            "word": "has",
            "flag": False,
        }
        self.generate()

    def inputs(self):
        state = self.state
        options = "".join(f"{key} = {toml(value)}\n" for key, value in state["options"].items())
        job = '[jobs.tables]\ntemplates = ["table.tpl"]\nmodels = ["models/*"]\neach = "%File"\n'
        head = "#PROMPT('Motto',@S9),%Motto\n#EQUATE(%Own,%File)\n%File %Motto\n"
        return {
            "tplgen.toml": INDEX_JOB + job + options,
            "table.tpl": head + "".join(PARTS[part] for part in state["parts"]) + "#INCLUDE('groups.tpw')\n",
            "groups.tpw": GROUPS.replace("WORD", state["word"]),
            "index.tpl": INDEX,
            "models/one.yaml": json.dumps({"tables": self.tables("one.yaml"), "relations": self.relations()}),
            "models/two.json": json.dumps({"tables": self.tables("two.json")}),
            **({"flag.txt": ""} if state["flag"] else {}),
        }

    def tables(self, file):
        return [
            {
                "name": name,
                "prefix": name.upper(),
                "fields": [{"name": f, "type": "LONG"} for f in ["Id", *fields]],
            }
            for name, (home, fields) in self.state["tables"].items()
            if home == file
        ]

    def relations(self):
        live = (pair for pair in self.state["relations"] if set(pair) <= self.state["tables"].keys())
        return [{"one": one, "many": many, "link": {"Id": "Id"}} for one, many in live]

    def save(self):
        (self.folder / "flag.txt").unlink(missing_ok=True)
        self.folder.write(
            {path: text for path, text in self.inputs().items() if self.folder.read(path) != text}
        )

    def edit(self, run):
        """Each edit is followed by a run, by a run that is killed after so many writes, or by none."""
        self.history.append(copy.deepcopy(self.state))
        if run == "whole":
            self.generate()
        elif run is not None:
            self.save()
            self.was_killed = True
            with contextlib.suppress(Killed), killed_after(run):
                self.folder.generate()

    RUNS = st.sampled_from(["whole", "whole", None]) | st.integers(0, 14)

    @rule(name=NAMES, file=MODEL_FILES, fields=FIELDS, run=RUNS)
    def add_or_edit_table(self, name, file, fields, run):
        self.state["tables"][name] = [file, fields]
        self.edit(run)

    @rule(name=NAMES, new_name=NAMES | st.none(), run=RUNS)
    def rename_or_delete_table(self, name, new_name, run):
        tables = self.state["tables"]
        if name in tables and len(tables) > 1:
            table = tables.pop(name)
            tables.update({new_name: table} if new_name else {})
        self.edit(run)

    @rule(pair=st.lists(NAMES, min_size=2, max_size=2, unique=True), run=RUNS)
    def add_turn_or_delete_relation(self, pair, run):
        others = [other for other in self.state["relations"] if set(other) != set(pair)]
        self.state["relations"] = others if pair in self.state["relations"] else [*others, pair]
        self.edit(run)

    @rule(parts=st.lists(st.sampled_from(list(PARTS)), unique=True, max_size=3), run=RUNS)
    def edit_template(self, parts, run):
        self.state["parts"] = parts
        self.edit(run)

    @rule(word=st.sampled_from(["has", "had"]), flag=st.booleans(), run=RUNS)
    def edit_include_and_flag(self, word, flag, run):
        self.state.update(word=word, flag=flag)
        self.edit(run)

    @rule(key=st.sampled_from(list(OPTIONS)), choice=st.integers(0, 1), run=RUNS)
    def set_option(self, key, choice, run):
        self.state["options"][key] = OPTIONS[key][choice]
        self.edit(run)

    @rule(steps=st.integers(2, 4), run=RUNS)
    def revert(self, steps, run):
        if len(self.history) >= steps:
            self.state = copy.deepcopy(self.history[-steps])
        self.edit(run)

    @rule()
    def drop_the_cache(self):
        if self.was_killed:  # only the journal knows what that run wrote
            self.generate()
        shutil.rmtree(self.folder / ".tplgen", ignore_errors=True)

    def generate(self):
        super().generate()
        self.was_killed = False


TestEdits = Edits.TestCase
TestEdits.settings = settings(
    max_examples=25, stateful_step_count=14, suppress_health_check=list(HealthCheck)
)
