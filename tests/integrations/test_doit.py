"""The tasks, through the real doit."""

import os

import pytest

from tests.support.zoo import CONFIGURATION, OUTPUTS, set_animals, tables

DODO = """\
from tplgen.tasks import task_generate

def append():
    with open("gen/ape.py", "rb") as output, open("copies.txt", "ab") as copies:
        copies.write(output.read())

def task_copy():
    return {"file_dep": ["gen/ape.py"], "actions": [append]}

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
from multiprocessing import set_start_method
from shutil import copy
from tplgen.tasks import generate_after

set_start_method("spawn", force=True)  # as on Windows and macOS, where doit pickles the tasks

def task_fetch():
    return {"actions": [(copy, ["remote.txt", "models/fetched.yaml"])]}

task_generate = generate_after("fetch")
"""
    zoo.write({"dodo.py": dodo, "remote.txt": tables(Owl="Id")})
    doit("generate")
    zoo.write({"remote.txt": tables(Owl="Id Wing")})
    doit("-n", "2", "generate")
    assert "Wing" in zoo.read("gen/owl.py")


def test_a_model_that_an_earlier_task_edits_is_noticed(zoo, doit):
    doit("generate")
    edit = """\
from shutil import copy

def task_edit():
    return {"actions": [(copy, ["remote.txt", "models/staff.yaml"])]}
"""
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


OTHER_JOB = '[jobs.other]\ntemplates = ["other.tpl"]\n'
CREATES = "#CREATE('other/made.txt')\nx\n#CLOSE\n"


def test_list_and_info_show_each_modules_inputs_and_still_call_it_up_to_date(zoo, doit):
    assert " -  models/staff.yaml" in doit("list", "--all", "--deps").stdout
    doit("generate")
    said = doit("info", "generate:zoo:Bat").stdout
    assert "up-to-date" in said
    assert "file_dep   : \n - models/animals.yaml\n - templates/record.tpl\n - tplgen.toml\n" in said
    assert " -  models/staff.yaml" in doit("list", "--deps", "generate:zoo").stdout


def test_doit_does_not_act_on_the_inputs_that_it_shows(zoo, doit):
    doit("generate")
    status = (zoo / "models/animals.yaml").stat()
    zoo.edit("models/animals.yaml", "Age", "Fur")
    os.utime(zoo / "models/animals.yaml", ns=(status.st_atime_ns, status.st_mtime_ns))
    (zoo / "models/staff.yaml").unlink()
    assert executed(doit("generate")) == ["generate:zoo:Ape", "generate:tplgen.lock"]


@pytest.mark.parametrize("name", ["generate:zoo", "generate:zoo:Ape", "copy"])
def test_naming_a_job_or_a_module_leaves_other_jobs_alone(zoo, doit, name):
    broken = '[jobs.broken]\ntemplates = ["missing.tpl"]\n'
    zoo.write({"tplgen.toml": OTHER_JOB + broken + CONFIGURATION, "other.tpl": CREATES})
    doit(name)
    assert list(zoo.tree("gen")) == OUTPUTS and not zoo.tree("other")
    assert "no file matches missing.tpl" in doit("generate:broken", status=1).stdout


def test_a_task_that_waits_for_a_job_runs_after_it(zoo, doit):
    dodo = DODO.replace('"file_dep": ["gen/ape.py"]', '"task_dep": ["generate:zoo"]')
    zoo.write({"dodo.py": dodo})
    doit("-n", "2", "generate", "copy")
    assert zoo.read("copies.txt") == zoo.read("gen/ape.py")


def test_a_job_can_be_named_when_generation_is_delayed(zoo, doit):
    delayed = "from tplgen.tasks import generate_after\ntask_generate = generate_after('other')\n"
    zoo.write({"dodo.py": DODO + delayed, "tplgen.toml": OTHER_JOB + CONFIGURATION, "other.tpl": CREATES})
    doit("generate:zoo")
    assert zoo.read("other.txt") and list(zoo.tree("gen")) == OUTPUTS and not zoo.tree("other")


def test_a_jobs_task_removes_its_orphans_and_cleans_its_outputs(zoo, doit):
    zoo.write({"tplgen.toml": OTHER_JOB + CONFIGURATION, "other.tpl": CREATES}).generate()
    set_animals(zoo, Ape="Id Age")
    assert "removed gen/bat.py" in doit("generate:zoo").stdout
    assert executed(doit("generate:zoo")) == []
    doit("clean", "generate:zoo")
    assert zoo.tree("other") and not zoo.tree("gen")


def test_naming_a_job_builds_one_whose_unforeseen_output_it_reads(zoo, doit):
    creates = f"#CREATE('models/made.yaml')\n{tables(Owl='Id')}#CLOSE\n"
    zoo.write({"tplgen.toml": CONFIGURATION + OTHER_JOB, "other.tpl": creates})
    doit("generate:zoo")
    assert zoo.read("gen/owl.py")


@pytest.mark.parametrize("flags", [[], ["-n", "2"]])
def test_the_whole_group_is_one_run_so_an_output_can_move_between_jobs(zoo, doit, flags):
    zoo.write({"tplgen.toml": OTHER_JOB + CONFIGURATION, "other.tpl": CREATES}).generate()
    zoo.write({"other.tpl": "#CREATE('gen/vet.py')\nmoved\n#CLOSE\n"})
    (zoo / "models/staff.yaml").unlink()
    doit(*flags, "generate")
    assert zoo.read("gen/vet.py") == "moved\n"
