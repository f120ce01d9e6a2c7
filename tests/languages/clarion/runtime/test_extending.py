"""A plain template that another one extends, and whose output keeps a person's code."""

import re

import pytest

from tests.languages.clarion.runtime.support import job

BASE = """\
#PROMPT('Base class',@S20),%Base,DEFAULT('object')
class %(%ClassName())(%Base):
    #EMBED(%Members,'The members'),%File
    def check(self):
        #EMBED(%Check,'The checks'),%File,EDITABLE('#')
#GROUP(%ClassName)
#RETURN(%File)
"""
MINE = """\
#AT(%Members,'Hen')
eggs = 0
#ENDAT

#AT(%Check)
return %(%Verdict())
#ENDAT

#GROUP(%Verdict)
#RETURN('True')
#GROUP(%ClassName)
#RETURN(%File & 'Row')
"""


@pytest.fixture
def extended(folder):
    configuration = job(templates=["base.tpl", "mine.tpl"], each="%File", output="%(%ClassName()).py")
    files = {"base.tpl": BASE, "mine.tpl": MINE, "m.yaml": "tables: [{name: Hen}, {name: Pig}]"}
    folder.write({"tplgen.toml": configuration + "defines = {Base = 'Animal'}\n", **files}).generate()
    return folder


def test_blocks_groups_and_answers_reach_the_first_template(extended):
    assert re.sub(r" [0-9a-f]{8}\n", " CHECKSUM\n", extended.read("out/HenRow.py")) == (
        "class HenRow(Animal):\n"
        "    eggs = 0\n"
        "    def check(self):\n"
        "        # tplgen:begin Check.Hen\n"
        "        return True\n"
        "        # tplgen:end Check.Hen CHECKSUM\n"
    )
    assert "eggs" not in extended.read("out/PigRow.py")


def test_a_region_follows_the_template_until_a_person_edits_it(extended):
    extended.edit("out/HenRow.py", "return True", "return self.eggs > 0")
    extended.edit("mine.tpl", "'True'", "'False'")
    extended.generate()
    assert "return self.eggs > 0" in extended.read("out/HenRow.py")
    assert "return False" in extended.read("out/PigRow.py")
