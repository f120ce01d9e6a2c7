"""A job's `functions`."""

import sys

import pytest

import tplgen
from tests.support.project import Folder
from tplgen.engine.one_off import load_one_off
from tplgen.job import Job

JOB = '[jobs.a]\ntemplates = ["t.tpl"]\nfunctions = ["tools/helpers.py"]\noutput = "out.txt"\n'
SHOUT = "from words import MARK\ndef shout(text):\n    return text + MARK\n"


@pytest.fixture
def folder(tmp_path):
    files = {"tplgen.toml": JOB, "t.tpl": "%(shout('a'))\n", "tools/helpers.py": SHOUT}
    return Folder(tmp_path).write({**files, "tools/words.py": "MARK = '!'\n"})


def test_arguments_and_results_are_plain_values(folder):
    helpers = """
from __future__ import annotations
import dataclasses, enum

class Colour(str, enum.Enum):
    RED = "red"

@dataclasses.dataclass
class Pair:
    one: int

def show_all(*values):
    return repr([(type(value).__name__, value) for value in values])

def give(index):
    return [None, True, False, 7, 0.1 + 0.2, Colour.RED, Pair(2).one][index]
"""
    template = "%(SHOW_ALL('a', 1, 1.5, , %DOn, %DZero, %DSize))\n" + "".join(
        f"[%(Give({n}))]" for n in range(7)
    )
    folder.write(
        {"tools/helpers.py": helpers, "t.tpl": template, "d.json": '{"on": false, "zero": 0, "size": 5}'}
    )
    result = folder.tplgen("render", "t.tpl", "--functions", "tools/helpers.py", "--data", "D=d.json")
    assert result.stdout.splitlines() == [
        "[('str', 'a'), ('int', 1), ('float', 1.5), ('NoneType', None), "
        "('bool', False), ('str', '0'), ('str', '5')]",
        "[][1][][7][0.3][red][2]",
    ]


@pytest.mark.parametrize(
    ("helpers", "message"),
    [
        (
            "def shout(text):\n    return 1 / 0\n",
            "t.tpl:1:3: error: shout() raised ZeroDivisionError: division by zero, at tools/helpers.py:2",
        ),
        (
            "import sys\ndef shout(text):\n    sys.exit(0)\n",
            "t.tpl:1:3: error: shout() called sys.exit(0), at tools/helpers.py:3",
        ),
        ("def shout(text):\n    return input()\n", "shout() raised EOFError"),
        ("def shout(text):\n    return shout(text)\n", "shout() raised RecursionError"),
        ("def shout(text):\n    return [text]\n", "t.tpl:1:3: error: shout() returned a list"),
        ("def shout(text):\n    return float('nan')\n", "shout() returned nan"),
        ("def shout(text, more):\n    pass\n", "hint: write shout(text, more)"),
        ("def shouts(text):\n    pass\n", "hint: did you mean shouts?"),
        ("def _shout(text):\n    pass\n", "tools/helpers.py: warning: this file has no public function"),
        ("def shout(text): pass\ndef Shout(text): pass\n", "tools/helpers.py:2:1: error: Shout and shout at"),
        ("def shout(text)\n", "tools/helpers.py:1:16: error: this is not valid Python"),
        (
            "def shout(text): pass\nimport no_such_module\n",
            "tools/helpers.py:2:1: error: importing tools/helpers.py raised ModuleNotFoundError",
        ),
        (
            "def shout(text): pass\nraise SystemExit\n",
            "tools/helpers.py:2:1: error: importing tools/helpers.py called sys.exit",
        ),
    ],
    ids=lambda value: value[-30:],
)
def test_a_helper_that_fails_is_an_error_and_the_output_stays(folder, helpers, message):
    folder.generate()
    folder.write({"tools/helpers.py": helpers})
    assert message in folder.tplgen("generate", status=2).stderr
    assert folder.read("out.txt") == "a!\n"


def test_what_a_helper_prints_stays_out_of_the_output(folder):
    helpers = "import os\nprint('hello')\ndef shout(a):\n  print(a)\n  os.write(1, b'raw')\n  return a\n"
    folder.write({"tools/helpers.py": helpers})
    result = folder.run("tplgen", "render", "t.tpl", "--functions", "tools/helpers.py")
    assert result.stdout == "a\n"
    assert "t.tpl:1:3: note: shout() printed: a" in result.stderr
    assert "note: importing tools/helpers.py printed: hello" in result.stderr


LAYOUTS = {
    "beside it": ({}, "tools/words.py"),
    "in the project's folder": ({"tools/helpers.py": SHOUT.replace("words", "shop.text")}, "shop/text.py"),
    "in its package": (
        {"tools/__init__.py": "", "tools/helpers.py": SHOUT.replace("words", ".inner.words")},
        "tools/inner/words.py",
    ),
    "in a function": (
        {"tools/helpers.py": "def shout(text):\n    import words\n    return text + words.MARK\n"},
        "tools/words.py",
    ),
    "on Python's path": (
        {"tools/helpers.py": SHOUT.replace("words", "store"), "src/store/__init__.py": "from .m import *"},
        "src/store/m.py",
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_imported_module_of_the_project_is_a_dependency(folder, monkeypatch, layout):
    files, imported = LAYOUTS[layout]
    each = 'data = {Row = "rows.json"}\neach = "%Row"\noutput = "%Row.txt"'
    folder.write({**files, imported: "MARK = '!'\n", "rows.json": "[1, 2]"})
    folder.edit("tplgen.toml", 'output = "out.txt"', each)
    monkeypatch.syspath_prepend(folder / "src")
    folder.generate()
    assert folder.generate()["rendered"] == []
    assert f"reads {imported}\n" in folder.tplgen("explain", "2.txt").stdout
    folder.edit(imported, "!", "?")
    folder.generate()
    assert (folder.read("1.txt"), folder.read("2.txt")) == ("a?\n", "a?\n")
    assert not {"words", "helpers", "tools", "shop", "store"} & sys.modules.keys()
    assert not list(folder.root.rglob("__pycache__"))


def test_the_callers_copy_of_a_module_is_neither_used_nor_replaced(folder, monkeypatch):
    monkeypatch.syspath_prepend(folder / "tools")
    words = __import__("words")
    try:
        folder.edit("tools/words.py", "!", "?")
        tplgen.generate(folder.root)
        assert folder.read("out.txt") == "a?\n"
        assert sys.modules["words"] is words
    finally:
        del sys.modules["words"]


def test_a_helper_runs_in_the_projects_folder_and_generated_names_shadow_no_standard_module(folder):
    helpers = "import colorsys\ndef shout(text):\n    return open('mark.txt').read()\n"
    folder.write({"tools/helpers.py": helpers, "mark.txt": "here", "colorsys.py": "raise ValueError"})
    tplgen.generate(folder.root)
    assert folder.read("out.txt") == "here\n"


def test_a_helper_replaces_a_built_in_function_except_in_kits(folder):
    folder.write(
        {
            "m.yaml": "tables: [{name: Ape}]",
            "h.py": "def lower(text):\n    return 5\nupper = lower\n__all__ = ['lower', 'upper']\n",
        }
    )
    folder.write({"t.tpl": "%(LOWER('A') & UPPER('b'))\n"})
    assert folder.tplgen("render", "t.tpl", "--functions", "h.py").stdout == "55\n"
    assert folder.tplgen("render", "kit:sql", "m.yaml", "--functions", "h.py") == folder.tplgen(
        "render", "kit:sql", "m.yaml"
    )


@pytest.mark.parametrize("path", ["tools/helpers.py", "tools/words.py", "tools/words/__init__.py"])
@pytest.mark.parametrize("jobs", [(), ("b",)])
def test_no_template_may_write_a_file_that_a_job_runs(folder, path, jobs):
    folder.generate()
    before = folder.tree("tools")
    code = "open('ran.txt', 'w')\ndef shout(text): pass\n"
    folder.write({"b.tpl": code, "tplgen.toml": f'[jobs.b]\ntemplates = ["b.tpl"]\noutput = "{path}"\n{JOB}'})
    assert (
        f"cannot write {path}: job a runs it" in folder.tplgen("generate", "--force", *jobs, status=2).stderr
    )
    assert (folder.tree("tools"), folder.read("ran.txt")) == (before, None)


def test_an_earlier_output_is_not_run(folder):
    writer = '[jobs.b]\ntemplates = ["b.tpl"]\noutput = "tools/words.py"\n'
    (folder / "tools/words.py").unlink()
    folder.write({"b.tpl": "open('ran.txt', 'w')\n", "tplgen.toml": writer}).generate()
    folder.write({"tplgen.toml": writer + JOB})
    assert "cannot run tools/words.py: it is generated" in folder.tplgen("generate", "a", status=2).stderr
    assert folder.read("ran.txt") is None


def test_a_job_can_be_loaded_without_running_its_helpers(folder, monkeypatch):
    monkeypatch.chdir(
        folder.write({"h.py": "open('ran.txt', 'w')\ndef shout(text, mark='!'):\n    'Loudly.'\n"}).root
    )
    loaded = load_one_off(Job("a", templates=("t.tpl",), functions=("h.py",), run_functions=False))
    assert loaded.plan.registry.helpers["SHOUT"][:3] == ("shout", "shout(text[, mark])", "Loudly.")
    assert "is not run" in loaded.run("a").errors[0].message
    assert folder.read("ran.txt") is None
