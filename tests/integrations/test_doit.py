"""The tasks, through the real doit."""

import pytest

from tests.support.zoo import OUTPUTS, set_animals, tables

DODO = """\
from tplgen.tasks import task_generate

def task_copy():
    return {"file_dep": ["gen/ape.py"], "actions": ["cat gen/ape.py >> copies.txt"]}

def task_other():
    return {"actions": ["echo done > other.txt"]}
"""


@pytest.fixture
def doit(zoo):
    zoo.write({"dodo.py": DODO})
    return lambda *arguments, status=0: zoo.run("doit", *arguments, status=status)


def executed(result):
    return [line[3:] for line in result.stdout.splitlines() if line.startswith(".  ")]


def test_only_stale_modules_run(zoo, doit):
    assert "3 modules: 3 rendered, 3 written" in doit("generate").stdout
    assert executed(doit("generate")) == []
    set_animals(zoo, Ape="Id Age", Bat="Id Span")
    result = doit("generate")
    assert executed(result) == ["generate:zoo:Bat", "generate:tplgen.lock"]
    assert "wrote gen/bat.py\n3 modules: 1 rendered, 1 written" in result.stdout


def test_an_orphan_or_a_lost_lock_is_work_too(zoo, doit):
    doit("generate")
    set_animals(zoo, Ape="Id Age")
    assert "removed gen/bat.py" in doit("generate").stdout
    (zoo / "tplgen.lock").unlink()
    doit("generate")
    zoo.tplgen("check")


def test_a_task_can_depend_on_an_output_from_the_first_run_on(zoo, doit):
    doit("copy")
    set_animals(zoo, Ape="Id Age", Bat="Id Span")
    doit("copy")
    assert zoo.read("copies.txt").count("class Ape") == 1
    set_animals(zoo, Ape="Id Fur", Bat="Id Span")
    doit("copy")
    assert zoo.read("copies.txt").count("class Ape") == 2


def test_list_and_info_render_nothing_and_info_gives_the_reason(zoo, doit):
    assert "generate:zoo:Vet" in doit("list", "--all").stdout
    assert not (zoo / "gen").exists()
    doit("generate")
    set_animals(zoo, Ape="Id Age", Bat="Id Span")
    reason = "table Bat in models/animals.yaml changed"
    assert reason in doit("info", "generate:zoo:Bat", status=1).stdout
    assert reason in zoo.tplgen("explain").stdout


def test_clean_spares_edits_and_can_take_one_module(zoo, doit):
    doit("generate")
    zoo.write({"gen/ape.py": "mine\n"})
    doit("clean", "--dry-run", "generate")
    assert list(zoo.tree("gen")) == OUTPUTS
    doit("clean", "generate:zoo:Vet")
    assert list(zoo.tree("gen")) == ["gen/ape.py", "gen/bat.py"]
    assert "edited by hand" in doit("clean", "generate").stderr
    assert zoo.tree("gen") == {"gen/ape.py": b"mine\n"}


@pytest.mark.parametrize("kind", ["process", "thread"])
def test_parallel_runs(zoo, doit, kind):
    doit("-n", "2", "-P", kind, "generate", "copy")
    assert zoo.read("copies.txt") == zoo.read("gen/ape.py")
    zoo.tplgen("check")


@pytest.mark.parametrize(
    ("broken", "place"),
    [
        ({"tplgen.toml": "[jobs.zoo\n"}, "tplgen.toml:1:"),
        ({"models/staff.yaml": "tabels: []\n"}, "staff.yaml:1:"),
    ],
)
def test_a_broken_input_fails_generation_and_no_other_task(zoo, doit, broken, place):
    zoo.write(broken)
    doit("other")
    result = doit("generate", status=1)
    assert place in result.stdout + result.stderr


def test_a_failed_module_stops_its_dependants_but_not_other_modules(zoo, doit):
    zoo.edit("templates/record.tpl", "class", "#ASSERT(%File <> 'Ape','no apes')\nclass")
    result = doit("copy", status=1)
    assert "no apes" in result.stdout + result.stderr
    assert list(zoo.tree("gen")) == ["gen/bat.py", "gen/vet.py"]


def test_generation_can_wait_for_a_task_that_makes_a_model(zoo, doit):
    dodo = """\
from tplgen.tasks import generate_after

def task_fetch():
    return {"actions": ["cp remote.txt models/fetched.yaml"]}

task_generate = generate_after("fetch")
"""
    zoo.write({"dodo.py": dodo, "remote.txt": tables(Owl="Id")})
    doit("generate")
    zoo.write({"remote.txt": tables(Owl="Id Wing")})
    doit("-n", "2", "generate")
    assert "Wing" in zoo.read("gen/owl.py")


def test_a_model_that_an_earlier_task_edits_is_noticed(zoo, doit):
    doit("generate")
    edit = "def task_edit():\n    return {'actions': ['cp remote.txt models/staff.yaml']}\n"
    zoo.write({"dodo.py": DODO + edit, "remote.txt": tables(Vet="Id Badge")})
    doit("edit", "generate")
    zoo.tplgen("check")


def test_a_broken_configuration_stops_the_outputs_dependants(zoo, doit):
    doit("generate")
    zoo.edit("tplgen.toml", "each", "eech")
    assert "did you mean each?" in doit("copy", status=1).stdout
    assert "did you mean each?" in doit("clean", "generate").stderr


def test_names_that_doit_would_refuse_are_escaped(zoo, doit):
    zoo.write({"models/odd.yaml": tables(**{"'a=b'": "Id"})})
    assert "generate:zoo:a%3Db" in executed(doit("generate"))
