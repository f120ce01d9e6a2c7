"""Whatever runs away ends in an error at its line. The limits are made small here."""

import re

import pytest

from tests.languages.clarion.runtime.support import job, rendered
from tplgen import limits

STEPS = "loop rounds and calls"
TEXT = "wrote or stored more than"

RUNAWAY = {
    "an empty loop": ("#LOOP\n#ENDLOOP\n", STEPS),
    "a loop over a list that grows": (
        "#DECLARE(%L),MULTI\n#ADD(%L,1)\n#FOR(%L)\n#ADD(%L,1)\n#ENDFOR\n",
        STEPS,
    ),
    "calls that fan out": (
        "#CALL(%G,40)\n#GROUP(%G,%N)\n#IF(%N)\n#CALL(%G,%N - 1)\n#CALL(%G,%N - 1)\n#END\n",
        STEPS,
    ),
    "long lines": ("#LOOP\n%(ALL('x',900))\n#ENDLOOP\n", TEXT),
    "long instances": ("#DECLARE(%L),MULTI\n#LOOP\n#ADD(%L,ALL('x',900))\n#ENDLOOP\n", TEXT),
    "a file appended to itself": ("#CREATE('a')\nx\n#LOOP\n#APPEND('a')\n#ENDLOOP\n", TEXT),
    "an embed point inside itself": ("#EMBED(%P)\n#AT(%P)\n#EMBED(%P)\n#ENDAT\n", "200"),
    "blocks": ("#IF(1)\n" * 3000 + "#ENDIF\n" * 3000, "100"),
    "operators": ("%(" + "-(" * 3000 + "1" + ")" * 3000 + ")\n", "100"),
}

# Far fewer rounds than the limit, but each so costly that an endless loop of them would take hours.
COSTLY = {
    "many statements": "#SET(%N,1)\n" * 400,
    "making a large value": "#SET(%N,LEN(ALL('x',200000)))\n",
    "searching a large value": "#SET(%N,INSTRING('y',%Large,1,1))\n",
    "recasing": "#SET(%N,PASCAL(ALL('Choice',1000)))\n",
    "wrapping": "#SET(%N,WRAP(ALL('a word ',1000),40))\n",
    "matching": "#SET(%N,MATCH(ALL('x',500),'{x|y}*z',2))\n",
    "a file": "#SET(%N,%N + 1)\n#CREATE('f' & %N)\n#CLOSE\n",
    "looking for a file": "#SET(%N,%N + 1 + FILEEXISTS('f' & %N))\n",
    "a new expression": "#SET(%N,EVALUATE(%N & ' + 1'))\n",
}


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    monkeypatch.setattr(limits, "LOOP_STEPS", 5_000)
    monkeypatch.setattr(limits, "OUTPUT_CHARACTERS", 500_000)


@pytest.mark.parametrize("case", RUNAWAY)
def test_a_runaway_template_is_stopped(folder, case):
    template, words = RUNAWAY[case]
    result = rendered(folder, template, status=2)
    assert re.match(rf"t\.tpl:\d+:\d+: error: .*{words}", result.stderr)
    assert result.stdout == ""


@pytest.mark.parametrize("case", COSTLY)
def test_costly_work_counts_as_many_steps(folder, case):
    def template(rounds):
        return (
            f"#EQUATE(%N,0)\n#EQUATE(%Large,ALL('x',400000))\n#LOOP,TIMES({rounds})\n{COSTLY[case]}#ENDLOOP\n"
        )

    rendered(folder, template(10))
    assert STEPS in rendered(folder, template(100), status=2).stderr


def test_each_module_has_the_whole_limit(folder):
    model = "tables: [{name: Ape}, {name: Bat}, {name: Cod}]"
    template = "#LOOP,TIMES(4000)\n#ENDLOOP\n%File\n"
    folder.write({"tplgen.toml": job(each="%File", output="%File"), "t.tpl": template, "m.yaml": model})
    assert folder.generate()["written"] == ["out/Ape", "out/Bat", "out/Cod"]


def test_a_large_model_is_no_runaway(folder):
    model = "tables:\n" + "".join(f"  - name: T{number}\n" for number in range(2000))
    loop = "#FOR(%File)\n#LOOP,TIMES(4)\n#ENDLOOP\n#ENDFOR\n"
    folder.write({"tplgen.toml": job(output="o"), "t.tpl": loop, "m.yaml": model}).generate()

    folder.write({"t.tpl": f"#LOOP\n{loop}#ENDLOOP\n"})
    assert STEPS in folder.tplgen("generate", status=2).stderr


def test_each_procedure_has_the_whole_limit(folder):
    template = """\
#TEMPLATE(Busy,'Busy')
#APPLICATION('Driver')
#CREATE('all.txt')
#FOR(%Procedure)
  #GENERATE(%Procedure)
#ENDFOR
#MODULE(Plain,'A module')
#PROCEDURE(Wait,'Waits')
#LOOP,TIMES(4000)
#ENDLOOP
%Procedure
"""
    model = "modules: [{name: m, procedures: [{name: a, template: Wait}, {name: b, template: Wait}]}]"
    folder.write({"tplgen.toml": job(), "t.tpl": template, "m.yaml": model}).generate()
    assert folder.read("out/all.txt").split() == ["a", "b"]
