"""The language reference is true, and every directive and function has a golden case."""

import re
from pathlib import Path

import pytest

from tests.support.golden import read_case
from tplgen.languages.clarion.functions import FUNCTIONS
from tplgen.languages.clarion.runtime.functions import RUN_FUNCTIONS
from tplgen.languages.clarion.syntax.directives import DIRECTIVES

DOCS = Path(__file__).parents[3] / "docs/reference"
CASES = Path(__file__).parent / "cases"
MANUAL = ("clarion.md", "clarion-expressions.md", "clarion-applications.md", "clarion-prompts.md")
FENCED = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
RESULT_TABLE = re.compile(r"^\| expression \| gives \|.*\n.*\n((?:\|.*\n)+)", re.MULTILINE)
JOB = '[jobs.example]\ntemplates = ["example.clarion"]\nmodels = ["example.yaml"]\nout_dir = "out"\n'


def templates_of_case(path):
    _, blocks = read_case(path.read_text(encoding="utf-8")) if path.exists() else ("", [])
    return "".join(block.body for block in blocks if block.kind == "input")


def test_each_directive_has_a_case_that_uses_it():
    cases = {name: templates_of_case(CASES / "directives" / f"{name.lower()}.case") for name in DIRECTIVES}
    assert [name for name, text in cases.items() if not re.search(rf"#{name}\b", text)] == []


def test_each_function_has_a_case_that_calls_it():
    cases = {
        name: templates_of_case(CASES / "functions" / f"{name.lower()}.case")
        for name in FUNCTIONS | RUN_FUNCTIONS
    }
    assert [name for name, text in cases.items() if not re.search(rf"\b{name}\(", text)] == []


def examples():
    """A `text` block shows what the blocks before it give: a `clarion` template, and maybe a `yaml` model."""
    for name in MANUAL:
        page, inputs = (DOCS / name).read_text(encoding="utf-8"), {}
        for block in FENCED.finditer(page):
            language, body = block.groups()
            if language == "text":
                line = page.count("\n", 0, block.start()) + 1
                yield pytest.param(inputs, body, id=f"{name}:{line}")
                inputs = {}
            else:
                assert f"example.{language}" not in inputs, f"an example in {name} has no result"
                inputs[f"example.{language}"] = body
        assert not inputs, f"the last example in {name} has no result"


@pytest.mark.parametrize(("inputs", "result"), list(examples()))
def test_example(folder, inputs, result):
    folder.write(inputs)
    if inputs["example.clarion"].startswith("#TEMPLATE"):
        folder.write({"tplgen.toml": JOB}).tplgen("generate")
        assert b"".join(folder.tree("out").values()).decode() == result
    else:
        assert folder.tplgen("render", *sorted(inputs)) == (0, result, "")


def test_tables_of_expressions(folder):
    tables = RESULT_TABLE.findall((DOCS / "clarion-expressions.md").read_text(encoding="utf-8"))
    rows = [
        re.findall(r"`([^`]*)`", row.replace("\\|", "|")) for table in tables for row in table.splitlines()
    ]
    folder.write({"t.tpl": "".join(f"%({row[0]})\n" for row in rows)})
    assert rows
    assert folder.tplgen("render", "t.tpl").stdout.replace(" ", "·").splitlines() == [row[1] for row in rows]
