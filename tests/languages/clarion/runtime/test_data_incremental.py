"""After any edits of a data file, a run leaves the bytes of a build from nothing, and renders little."""

import json

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import rule

from tests.support.edits import EditedProject
from tests.support.project import Folder

SCALARS = st.sampled_from(["x", "y", "", None, False, "0"])
NAMES = st.sampled_from(["a", "b", "A", "a#2", "p/q"])
MAPPINGS = st.dictionaries(st.sampled_from(["name", "size", "value"]), SCALARS, max_size=2)
VALUES = SCALARS | MAPPINGS | st.lists(SCALARS | MAPPINGS, max_size=2)
KEYS = st.sampled_from(["tags", "note"])
INDEXES = st.integers(0, 3)


def optional(name):
    return f"%(CHOOSE(VAREXISTS(%{name}) <> '',%{name},'absent'))\n"


PARTS = {
    "own": optional("SiteRowsNote") + optional("SiteRowsNoteSize") + optional("SiteTitle"),
    "tags": "#FOR(%SiteRowsTags)\n%SiteRowsTags\n"
    + optional("SiteRowsTagsValue")
    + optional("SiteRowsTagsSize")
    + "#ENDFOR\n",
    "position": "%(INSTANCE(%SiteRows)) of %(ITEMS(%SiteRows))\n",
    "all rows": "%(JOIN(%SiteRows,','))\n",
    "another row": "#FIX(%SiteRows,'A')\n[%SiteRows] %SiteRowsId\n",
    "find": "#FIND(%SiteRowsId,'2')\n[%SiteRows]\n",
    "computed name": "%(EVALUATE('VAREXISTS(%Site' & 'RowsNo' & 'te)'))\n",
}
JOB = """
[jobs.rows]
templates = ["row.tpl"]
data = {Site = "site.json"}
each = "%SiteRows"
output = "gen/%SiteRowsId.txt"
"""


class DataEdits(EditedProject):
    def __init__(self):
        super().__init__()
        self.rows = [{"name": "a", "id": "1"}, {"name": "b", "id": "2", "note": "x"}]
        self.site = {}
        self.parts = ["own", "tags"]
        self.last_id = 2
        self.generate()

    def inputs(self):
        rows = [{"name": "first", "id": "0", "tags": {}}, *self.rows]
        return {
            "tplgen.toml": JOB,
            "row.tpl": "%SiteRows\n" + "".join(PARTS[part] for part in self.parts),
            "site.json": json.dumps({**self.site, "rows": rows}),
        }

    def save(self):
        self.folder.write(self.inputs())

    @rule(index=INDEXES, name=NAMES)
    def insert_row(self, index, name):
        self.last_id += 1
        self.rows.insert(index, {"name": name, "id": str(self.last_id)})
        self.generate()

    @rule(index=INDEXES, to=INDEXES | st.none())
    def move_or_delete_row(self, index, to):
        if index < len(self.rows):
            row = self.rows.pop(index)
            if to is not None:
                self.rows.insert(to, row)
        self.generate()

    @rule(index=INDEXES, change=st.dictionaries(KEYS, VALUES), name=NAMES | st.none(), drop=KEYS | st.none())
    def edit_row(self, index, change, name, drop):
        for row in self.rows[index % 2 :][:1]:
            row.pop(drop, None)
            row.update(change, name=name or row["name"])
        self.generate()

    @rule(site=st.dictionaries(st.just("title"), VALUES))
    def edit_top_level(self, site):
        self.site = site
        self.generate()

    @rule(parts=st.lists(st.sampled_from(list(PARTS)), unique=True, min_size=1, max_size=3))
    def edit_template(self, parts):
        self.parts = parts
        self.generate()


TestDataEdits = DataEdits.TestCase
TestDataEdits.settings = settings(
    max_examples=15, stateful_step_count=14, suppress_health_check=list(HealthCheck)
)


def test_only_the_modules_that_read_a_row_are_rendered(tmp_path):
    rows = "name,code\n" + "".join(f"R{number},{number}\n" for number in range(20))
    jobs = "".join(
        f'[jobs.{name}]\ntemplates = ["{name}.tpl"]\ndata = {{Fault = "f.csv"}}\n{keys}\n'
        for name, keys in {"one": 'each = "%Fault"\noutput = "%Fault.h"', "names": 'output = "all.h"'}.items()
    )
    files = {
        "f.csv": rows,
        "tplgen.toml": jobs,
        "one.tpl": "%FaultCode\n",
        "names.tpl": "%(JOIN(%Fault,' '))\n",
    }
    folder = Folder(tmp_path).write(files)
    folder.generate()
    folder.edit("f.csv", "R7,7", "R7,70")
    assert folder.generate()["rendered"] == ["one:R7"]
    folder.edit("f.csv", "R0,", "New,1\nR0,")
    assert folder.generate()["rendered"] == ["names:names", "one:New"]
    folder.edit("f.csv", "R3,3\n", "")
    report = folder.generate()
    assert (report["rendered"], report["removed"]) == (["names:names"], ["R3.h"])
    folder.write({"f.csv": "Codes\r\n\r\n" + folder.read("f.csv").replace(",", ";")})
    assert folder.generate()["rendered"] == []
