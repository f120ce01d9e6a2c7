"""Jobs that read other jobs' outputs."""

import pytest

from tests.support.zoo import CONFIGURATION, set_animals

READER = """\
[jobs.reader]
templates = ["templates/record.tpl"]
models = ["derived/*.yaml"]
each = "%File"
output = "final/%File.py"
"""
WRITER = CONFIGURATION.replace("record.tpl", "audit.tpl").replace("gen/", "derived/").replace(".py", ".yaml")
AUDIT = """\
tables:
  - name: %(%File & 'Audit')
    fields:
#FOR(%Field)
      - {name: Old%FieldID, type: LONG}
#ENDFOR
"""
DODO = """\
from shutil import copy
from tplgen.tasks import task_generate

def task_use():
    return {"file_dep": ["final/ApeAudit.py"], "actions": [(copy, ["final/ApeAudit.py", "used"])]}
"""


@pytest.fixture(params=[READER + WRITER, WRITER + READER], ids=["reader-first", "writer-first"])
def chain(zoo, request):
    return zoo.write({"tplgen.toml": request.param, "templates/audit.tpl": AUDIT})


def test_one_run_settles_the_chain(chain):
    chain.generate()
    assert chain.read("final/BatAudit.py") == "class BatAudit:\n    OldId: int\n"
    set_animals(chain, Ape="Id Fur")
    report = chain.generate()
    assert report["rendered"] == ["reader:ApeAudit", "zoo:Ape"]
    assert report["removed"] == ["derived/bat.yaml", "final/BatAudit.py"]
    assert chain.generate()["rendered"] == []


def test_check_sees_through_the_chain_without_writing(chain):
    before = chain.tree()
    assert "would write final/VetAudit.py" in chain.tplgen("check", status=1).stdout
    assert chain.tree() == before


def test_a_doit_task_that_needs_the_last_output_runs_the_whole_chain(chain):
    chain.write({"dodo.py": DODO}).run("doit", "generate")
    set_animals(chain, Ape="Id Fur", Bat="Id")
    chain.run("doit", "use")
    assert "OldFur" in chain.read("used")


def test_a_new_output_upstream_makes_the_reader_stale(chain):
    chain.generate()
    set_animals(chain, Ape="Id Age", Bat="Id", Owl="Id")
    assert "reader:ApeAudit is stale: job zoo, whose outputs it reads" in chain.tplgen("explain").stdout


def test_a_hand_edit_does_not_flow_down_the_chain(chain):
    chain.generate()
    chain.edit("derived/ape.yaml", "OldAge", "Mine")
    assert chain.generate(status=3)["written"] == []


def test_a_cycle_is_an_error_before_any_write(chain):
    chain.generate()
    chain.edit("tplgen.toml", '["models/*.yaml"]', '["models/*.yaml", "final/*.yaml"]')
    chain.edit("tplgen.toml", "final/%File.py", "final/%File.yaml")
    chain.edit("tplgen.toml", "record.tpl", "audit.tpl")
    chain.write({"final/seed.yaml": "tables: []\n"})
    before = chain.tree()
    assert "dependency cycle between jobs: " in chain.tplgen("generate", status=2).stderr
    assert chain.tree() == before
