"""The guide's Makefile and build.ninja, through the real make and ninja."""

import os
import re
import time
from pathlib import Path

import pytest

from tests.support.programs import program
from tests.support.project import Folder
from tests.support.zoo import TEMPLATE, set_animals, tables

GUIDE = (Path(__file__).parents[2] / "docs/guides/make-and-ninja.md").read_text()
ODD_MODEL = "models/odd name #1 $x.yaml"


@pytest.fixture(params=[("make", "Makefile"), ("ninja", "build.ninja")], ids=["make", "ninja"])
def build(request, zoo):
    """A function that builds, and returns which of the two steps ran. The first build is done."""
    tool, name = request.param
    zoo.write({name: re.search(rf"```{tool}\n(.*?)```", GUIDE, re.DOTALL)[1], ODD_MODEL: tables(Odd="Id")})

    def build():
        said = zoo.run(program(tool)).stdout
        time.sleep(0.02)  # both tools miss an edit within the clock tick of their last write
        return [step for step in ("tplgen generate", "cat ") if step in said]

    assert build() == ["tplgen generate", "cat "]
    return build


def test_only_what_an_edit_reaches_is_run_again(zoo, build):
    assert build() == []
    zoo.write({ODD_MODEL: tables(Odd="Id More"), "notes.txt": ""})
    assert build() == ["tplgen generate"]
    assert build() == []
    set_animals(zoo, Ape="Id Fur", Bat="Id")
    assert build() == ["tplgen generate", "cat "]
    assert "Fur" in zoo.read("app.txt") and build() == []


def test_files_that_come_and_go_are_noticed(zoo, build):
    zoo.write({"models/new.yaml": tables(Owl="Id")})
    assert build() and zoo.read("gen/owl.py")
    (zoo / "models/new.yaml").unlink()
    assert build() and not zoo.read("gen/owl.py")
    (zoo / "gen/ape.py").unlink()
    assert build() and zoo.read("gen/ape.py")
    assert build() == []


def test_a_name_that_make_would_take_for_syntax_starts_tplgen_every_time(zoo, build):
    names = ["a;touch ran", "a=b", "a|b", "a%b", "a[1]", "a\tb"]
    zoo.write({f"models/{name}.yaml": tables(**{f"T{number}": "Id"}) for number, name in enumerate(names)})
    assert build() == build() == ["tplgen generate"]
    assert "cannot name this input" in zoo.tplgen("generate", "--depfile", "out.d").stderr
    for name in names:
        (zoo / f"models/{name}.yaml").unlink()
    assert build() == ["tplgen generate"] and build() == []


def listed(folder, path):
    return folder.read(path).partition("\n\n")[0].replace("\\\n", "").split()


def test_it_lists_includes_and_searched_folders_from_the_working_folder(zoo):
    zoo.write({"templates/record.tpl": TEMPLATE + "#INCLUDE('part.tpw')\n", "lib/part.tpw": "", "sub/x": ""})
    zoo.edit("tplgen.toml", "each", 'include_dirs = ["lib"]\neach')
    sub = Folder(zoo / "sub")
    for _ in ("first run", "nothing to do"):
        sub.tplgen("generate", "--depfile", "out.d")
        target, *inputs = listed(sub, "out.d")
        assert target == "../tplgen.lock:" and all(os.path.exists(sub / path) for path in inputs)
        assert {"../lib/part.tpw", "../templates", "../models", "../tplgen.toml"} <= set(inputs)
        (sub / "out.d").unlink()


def test_a_failed_run_writes_no_depfile(zoo):
    zoo.write({"models/staff.yaml": "["}).tplgen("generate", "--depfile", "out.d", status=2)
    assert zoo.read("out.d") is None
