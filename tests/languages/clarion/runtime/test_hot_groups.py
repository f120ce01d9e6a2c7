"""A group gives the same result whether it is compiled with locals or without."""

import random

import pytest

from tplgen import limits
from tplgen.languages.clarion.runtime import groups

NAMES = ("A", "B", "C")
GROUPS = 4


def expression(draw, group):
    name, other = draw.choices(NAMES, k=2)
    forms = [
        f"%{name}",
        f"%{name} & %{other}",
        f"%{name} + 1",
        f"%{name} = %{other}",
        f"%{name} > 2",
        "'x '",
        "3",
    ]
    forms += [f"%{name} = 'x'", f"VAREXISTS(%{name})", f"SUB(%{name},1,3)"]
    if group and draw.random() < 0.2:  # a recursion, which ends
        return f"CHOOSE(%More() > 0,%G{draw.randrange(group + 1)}(%{name}),'')"
    if group + 1 < GROUPS:
        forms += [f"%G{draw.randrange(group + 1, GROUPS)}(%{name})"] * 4
    return f"EVALUATE('%{name}')" if draw.random() < 0.01 else draw.choice(forms)


def lines(draw, group, depth=0):
    for _ in range(draw.randrange(1, 5)):
        name, value = draw.choice(NAMES), expression(draw, group)
        simple = [f"#EQUATE(%{name},{value})", f"#SET(%{name},{value})", f"#DECLARE(%{name})", f"%({value})"]
        simple += [f"#DECLARE(%{name},LONG)", f"#CLEAR(%{name})", f"%({value})"]
        if depth < 2 and draw.random() < 0.25:
            opener, closer = draw.choice([(f"#IF({value})", "#ENDIF"), ("#LOOP,TIMES(2)", "#ENDLOOP")])
            yield from (opener, *lines(draw, group, depth + 1), closer)
        else:
            yield draw.choice(simple)


def template(draw):
    text = [*(f"#EQUATE(%{name},'{name}')" for name in NAMES), "%(%G0(%A)) %A %B %C"]
    for group in range(GROUPS):
        parameter = draw.choice(["%", "%", "*%", "LONG %"]) + draw.choice(NAMES)
        text += [f"#GROUP(%G{group},{parameter})", *lines(draw, group), f"#RETURN({expression(draw, group)})"]
    text += ["#GROUP(%More)", "#SET(%Left,%Left - 1)", "#RETURN(%Left)"]
    return "#EQUATE(%Left,4)\n" + "\n".join(text) + "\n"


def both_ways(folder, monkeypatch, text, status=0):
    folder.write({"t.tpl": text})
    for calls in (0, 1):  # never, and at once
        monkeypatch.setattr(groups, "HOT_CALLS", calls)
        yield folder.tplgen("render", "t.tpl", status=status)


def test_random_groups_see_the_same_symbols(folder, monkeypatch):
    for seed in range(150):
        text = template(random.Random(seed))
        plain, hot = both_ways(folder, monkeypatch, text)
        assert plain == hot, text


def test_a_cached_result_is_that_of_the_same_arguments(folder, monkeypatch):
    """`true` equals 1, but is written otherwise."""
    monkeypatch.setattr(groups, "HOT_CALLS", 1)
    text = "#FOR(%Flag)\n%(%Twice(%FlagOn)) %(%Twice(1)) %(PASCAL(%FlagOn)) %(PASCAL(1))\n#ENDFOR\n"
    text += (
        "#GROUP(%Twice,%Text)\n#RETURN(%Same(%Text) & %Same(%Text))\n#GROUP(%Same,%Text)\n#RETURN(%Text)\n"
    )
    folder.write({"t.tpl": text, "flags.csv": "name,on\na,true\nb,TRUE\n"})
    output = folder.tplgen("render", "t.tpl", "--data", "Flag=flags.csv")
    assert output.stdout == "truetrue 11 True 1\nTRUETRUE 11 True 1\n"


def test_a_cached_call_costs_the_same_steps(folder, monkeypatch):
    monkeypatch.setattr(limits, "LOOP_STEPS", 1000)
    groups_text = "#GROUP(%Outer,%N)\n#RETURN(%Inner(%N) & %Inner(%N))\n#GROUP(%Inner,%N)\n#RETURN(%N)\n"
    for rounds, status in ((240, 0), (260, 2)):  # four steps each
        text = f"#LOOP,TIMES({rounds})\n#CALL(%Outer,1)\n#ENDLOOP\n{groups_text}"
        plain, hot = both_ways(folder, monkeypatch, text, status)
        assert plain == hot


@pytest.mark.parametrize("body", ["#CALL(%Again,%N + 1)", "#EQUATE(%Wanted,1)\n%Wantde"])
def test_errors_are_the_same(folder, monkeypatch, body):
    plain, hot = both_ways(folder, monkeypatch, f"#CALL(%Again,1)\n#GROUP(%Again,%N)\n{body}\n", status=2)
    assert plain == hot
