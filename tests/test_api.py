"""`tplgen.generate`, `check`, `render` and `Error`."""

import dataclasses
import json
import pickle
import sys
from pathlib import Path

import pytest

import tplgen
from tests.support.project import Folder

JOB = """
[jobs.{0}]
templates = ["{0}.tpl"]
data = {{Pet = "pets.csv"}}
each = "%Pet"
output = "{0}/%Pet.txt"
"""


@pytest.fixture
def folder(tmp_path, capfd):
    files = {"pets.csv": "name,legs\nCat,4\n", "a.tpl": "%PetLegs\n", "b.tpl": "%Pet\n"}
    yield Folder(tmp_path).write({**files, "tplgen.toml": JOB.format("a") + JOB.format("b")})
    assert capfd.readouterr() == ("", "")


def test_check_reports_what_generate_then_does(folder):
    before = tplgen.check(folder.root)
    assert (before.ok, before.written, folder.read("a/Cat.txt")) == (False, ["a/Cat.txt", "b/Cat.txt"], None)
    assert tplgen.generate(folder.root, jobs=["b"]).written == ["b/Cat.txt"]
    done = tplgen.generate(str(folder / "b"))
    assert (done.ok, done.rendered, folder.read("a/Cat.txt")) == (True, ["a:Cat"], "4\n")
    assert tplgen.check(folder.root, "a").ok


def test_the_report_has_the_fields_of_json(folder):
    as_json = json.loads(folder.tplgen("check", "--json", status=1).stdout)
    assert dataclasses.asdict(tplgen.check(folder.root)) == {**as_json, "ok": False}


def test_a_hand_edit_is_reported_and_not_raised(folder):
    tplgen.generate(folder.root)
    folder.write({"a/Cat.txt": "mine\n", ".tplgen/journal": "damaged"})
    report = tplgen.generate(folder.root)
    assert (report.ok, report.edited, report.diagnostics[0].path) == (False, ["a/Cat.txt"], "a/Cat.txt")


def test_bad_input_raises_an_error_with_its_diagnostics(folder):
    folder.write({"a.tpl": "\n%PetLges\n"})
    with pytest.raises(tplgen.Error, match=r"a\.tpl:2:1: error: unknown symbol %PetLges") as raised:
        tplgen.generate(folder.root)
    copy = pickle.loads(pickle.dumps(raised.value))
    (found,) = copy.diagnostics
    assert (found.severity, found.path, found.line, found.column) == ("error", "a.tpl", 2, 1)
    assert "%PetLegs" in found.hint
    assert (copy.report.failed, copy.report.written) == (["a:Cat"], ["b/Cat.txt"])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tplgen.generate("nowhere"), "there is no folder nowhere"),
        (lambda: tplgen.check(jobs=["c"]), "there is no job c"),
        (lambda: tplgen.render("c.tpl"), "no file matches c.tpl"),
        (lambda: tplgen.render("a.tpl", data={"a b": "pets.csv"}), "cannot be a symbol's name"),
        (lambda: tplgen.render("create.tpl"), "cannot write made.txt"),
    ],
)
def test_a_bad_call_raises_an_error(folder, monkeypatch, call, message):
    monkeypatch.chdir(folder.write({"create.tpl": "#CREATE('made.txt')\nx\n#CLOSE\n"}).root)
    with pytest.raises(tplgen.Error, match=message):
        call()


def test_render_returns_the_text(folder, monkeypatch):
    template = "%Word %(JOIN(%File,'')) %(twice(JOIN(%Pet,'')))\n"
    helpers = "def twice(text):\n    print(text)\n    return text * 2\n"
    monkeypatch.chdir(
        folder.write({"t.tpl": template, "m.yaml": "tables: [{name: Ape}]", "h.py": helpers}).root
    )
    text = tplgen.render(
        Path("t.tpl"), "m.yaml", defines={"Word": 5}, data={"Pet": "pets.csv"}, functions=["h.py"]
    )
    assert text == "5 Ape CatCat\n"


def test_importing_tplgen_imports_nothing_else(tmp_path):
    script = "import sys; before = set(sys.modules); import tplgen; print(set(sys.modules) - before)"
    assert Folder(tmp_path).run(sys.executable, "-c", script).stdout == "{'tplgen'}\n"
