"""Runaway templates end in an error, and all that is within the limits works."""

import pytest

from tplgen import limits

IDL = "Library 'L' Is Program 'P' Is Define Data Parameter 1 X ('S0') End-Define\n"
FOREVER = '%while "" = "" '


def structures(count, uses):
    """Each refers to the next, `uses` times."""
    members = [f"1 X ('S{number + 1}') " * uses for number in range(count)] + ["1 X (L)"]
    return "".join(f"Struct 'S{n}' Is Define Data Parameter {m} End-Define\n" for n, m in enumerate(members))


def run(folder, template, idl=None, status=2):
    folder.write({"t.tpl": template, "m.idl": idl or IDL + structures(0, 0)})
    return folder.tplgen("idl", "-t", "t.tpl", "m.idl", status=status)


@pytest.fixture
def low_limits(monkeypatch):
    monkeypatch.setattr(limits, "LOOP_STEPS", 50_000)
    monkeypatch.setattr(limits, "VALUE_CHARACTERS", 1 << 20)
    monkeypatch.setattr(limits, "OUTPUT_CHARACTERS", 2 << 20)


@pytest.mark.parametrize(
    ("template", "message"),
    [
        (FOREVER + "{}", "limit of 50,100 steps"),
        (FOREVER + '{ %compute i "&i + 1" %file "&i" }', "limit of 50,100 steps"),
        ('%assign A "x" ' + FOREVER + '%assign A "?A?A"', "string grows beyond the limit of 1 MiB"),
        (FOREVER + f'"{"x" * 1000}"', "writes more than the limit of 2 MiB"),
        (FOREVER + f'{{ %file "a" "{"x" * 9000}" }}', "writes more than the limit of 2 MiB"),
        (FOREVER + f'{{ %compute i "&i + 1" %assign A[&i] "{"x" * 1000}" }}', "variables hold more than"),
        ('%compute i "2" ' + FOREVER + '%compute i "&i * &i"', "overflows"),
        ('%execute "t.tpl"', "more than 200 deep"),
        ('%if "" "" ' * 99 + '%execute "t.tpl"', "more than 200 deep"),
        ('%using %Format "%Format" "%Format"', "uses itself"),
        ('%using %NumberLine "%999999999u" "%Count"', "cannot hold"),
        ('%if "" "" ' * 1500 + "{}", "nested more than 100 deep"),
        ("{" * 101 + "}" * 101, "nested more than 100 deep"),
        ('%compute i "' + "(" * 5000 + '"', "nested more than 100 deep"),
        ('%compute i "' + "9" * 5000 + '"', "overflows"),
        ('"' + "??A[" * 500 + "0" + "]" * 500 + '"', "nested more than 100 deep"),
    ],
    ids=lambda value: value[:30],
)
def test_runaway(folder, low_limits, template, message):
    stderr = run(folder, template).stderr
    assert message in next(line for line in stderr.splitlines() if ": error: " in line and "t.tpl:1:" in line)


@pytest.mark.parametrize(("count", "uses", "message"), [(60, 2, "steps"), (2000, 1, "100 levels deep")])
def test_structures_included_as_groups(folder, low_limits, count, uses, message):
    template = '%using S "INCLUDE AS GROUP" %library %program %name {}'
    assert message in run(folder, template, IDL + structures(count, uses)).stderr


def test_a_large_file_is_no_runaway(folder, low_limits):
    parameters = " ".join(f"1 X{number} (L)" for number in range(3000))
    idl = f"Library 'L' Is Program 'P' Is Define Data Parameter {parameters} End-Define"
    template = "%library %program %name { " + '"x" ' * 20 + "}"
    assert run(folder, template, idl, status=0).stdout == "x" * 60_000


def test_the_deepest_nesting_works(folder):
    levels = " ".join(f"{level} G" for level in range(1, 99))
    idl = f"Library 'L' Is Program 'P' Is Define Data Parameter {levels} 99 X (L) End-Define"
    indexed = "??A[0" * 99 + "]" * 99
    template = "%library %program %name " + '%if "%name" "x" { ' * 97 + f'"%OutputLevel{indexed}"' + "}" * 97
    assert run(folder, template, idl, status=0).stdout == "99"
    assert folder.tplgen("lint", "t.tpl", "m.idl").stdout == "0 errors, 0 warnings\n"


def test_a_finished_call_gives_its_memory_back(folder, low_limits):
    folder.write({"sub.tpl": '%assign B "?A"'})
    loop = '%while "&i" < "100" { %compute i "&i + 1" %execute "sub.tpl" ("?A") } "&i"'
    assert run(folder, f'%assign A "{"x" * 100_000}" {loop}', status=0).stdout == "100"
