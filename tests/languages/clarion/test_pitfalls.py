"""A newcomer's first mistakes each get a message that says what to write, and sound templates get none."""

from pathlib import Path

import pytest

from tplgen.languages.clarion.pitfalls import find_pitfalls
from tplgen.languages.clarion.syntax.parser import parse
from tplgen.text import Source

MODEL = """\
tables:
  - name: Keeper
    prefix: KEE
    fields: [{name: Id, type: LONG}, {name: Name, type: STRING, size: 9, nullable: true}]
"""
JOB = '[jobs.zoo]\ntemplates = ["t.tpl"]\nmodels = ["m.yaml"]\noutput = "out.txt"\n'


def in_field(line):
    return f"#FOR(%File)\n#FOR(%Field)\n{line}\n#ENDFOR\n#ENDFOR"


def condition(text):
    return in_field(f"#IF({text})\nyes\n#ENDIF")


WARNINGS = [
    ("class %File:", "1:7", 'put it inside #FOR(%File), or set each = "%File"'),
    ("#FOR(%Field)\n%FieldID\n#ENDFOR", "1:1", "put it inside #FOR(%File)"),
    ("%(JOIN(%Field,','))", "1:3", "%Field has no instances here"),
    ("%FieldID", "1:1", "put it inside #FOR(%File) and #FOR(%Field)"),
    ("#FOR(%File)\n#IF(%FieldNullable)\n#ENDIF\n#ENDFOR", "2:5", "put it inside #FOR(%Field)"),
    ("#EQUATE(%Class,PASCAL(%File))", "1:23", "%File has no current instance"),
    ("#FIX(%File,'Keper')\n%File", "2:1", "did you mean Keeper?"),
    ("#FIX(%File,'Nope')\n#FOR(%Field)\n#ENDFOR", "2:1", "'Nope' was not found in %File"),
    ("#FIND(%Field,'KEE:Age')\n%FieldID", "2:1", "test for that with #IF(%Field)"),
    ("#FOR(%File)\n%(%File + 'Row')\n#ENDFOR", "2:3", "join text with &"),
    (in_field("%(%File + %FieldID)"), "3:3", "counts as 0"),
    (condition("%FieldType = 'string'"), "3:5", "did you mean 'STRING'?"),
    (condition("'varchar' <> %FieldType"), "3:18", "%FieldSQLType"),
    (condition("%FieldKind = 'int'"), "3:5", "did you mean 'integer'?"),
    (condition("INLIST(%FieldKind,'text','string')"), "3:12", "it is one of integer, decimal"),
    (condition("%FieldNullable = 'true'"), "3:5", "write #IF(%FieldNullable)"),
    (condition("LOWER(%FieldID) = 'Id'"), "3:5", "write 'id'"),
    (in_field("#CASE(%FieldType)\n#OF('LONG')\n#OF('long')\n#ENDCASE"), "5:1", "did you mean 'LONG'?"),
    ("%('List<10>')", "1:8", "write <<10> for the text"),
    ("#EQUATE(%Pattern,'[0-9]{3}')", "1:24", "write {{3} for the text"),
    ("%('a{3}')", "1:5", "repeats the character"),
    ("%('Hello {0}')", "1:10", "write {{0} for the text"),
    ("class {{ name }}:\n  {{ other }}", "1:7", "write %Name"),
    ("{% for t in tables %}\n{% endfor %}", "1:1", "write #FOR(%List)"),
    (in_field("%File.{{ FieldID }}"), "3:7", "Jinja's syntax"),
    (in_field("%FieldID #IF(%FieldNullable) NULL #ENDIF"), "3:10", "must start its line"),
    ("#![allow(unused)]\nfn main() {}", "1:1", "write %#!"),
    ("#if 0\nold();\n#endif", "1:1", "write %#if"),
]

ERRORS = [
    ("#include <stdio.h>", "write %#include"),
    ('#include "zoo.h"', "write %#include"),
    ("#define X 1", "write %#define"),
    ("#define GUARD_H", "write %#define"),
    ("#if defined(X)\n#endif", "write %#if"),
    ("#if defined(X)", "write %#if"),
    ("#if DEBUG\n#endif", "write %#if"),
    ("#endif", "write %#endif"),
    (condition("%FieldID == 'Id'"), "write = to compare"),
    (condition("%FieldID != 'Id'"), "write <>"),
    (condition("%FieldPrimary && %FieldAuto"), "write AND"),
    (in_field("%(%FieldID == 'Id')"), "write = to compare"),
    (in_field("%(%FieldID|lower)"), "call a function"),
    (in_field("%(%File ~ 'Row')"), "join text with &"),
    (in_field("%(%Field.name)"), "no attributes"),
    ("#FOR(%Table in %File)\n#ENDFOR", "write #FOR(%List)"),
    (in_field("%SNAKE(%File)"), "write %(SNAKE(...))"),
    (in_field("%(%SNAKE(%File))"), "write SNAKE(...) with no %"),
    (in_field("%FileRow"), "write %(%File)Row"),
    (in_field("%FileNme"), "did you mean %FileName?"),
]

SOUND = [
    "#IF(%File)\n%File\n#ENDIF\n%(CHOOSE(%File,'a','b'))\n#EQUATE(%Saved,%File)",
    "#FIX(%File,'Nope')\n#IF(%File OR %FileDescription)\n%File\n#ENDIF",
    "#FOR(%File)\n#FIX(%Key,%FilePrimaryKey)\n%KeyID\n#FOR(%KeyField)\n#ENDFOR\n#ENDFOR",
    "#UNFIX(%File)\n[%File]",
    "#DECLARE(%Sum)\n#EQUATE(%Text,'12')\n%(%Sum + %Text + 1)",
    condition("%FieldType = 'STRING' OR %FieldKind = 'text' OR %FieldNullable = '1' OR %FieldKind = ''"),
    "#EQUATE(%FieldType,'string')\n%(%FieldType = 'string')",
    "%('a' & '<10>' & 'b<13,10>c<10>d' & '-{20}' & 'List<<10>' & 'a{{3}') List<10> a{3} #! 'List<10>'",
    in_field("<td>{{ row.%FieldID }} {{ title }}</td> {% if row %}"),
    "run: ${{ matrix.os }} style={{ color: 1 }}",
    "see issue #12, #else or %#IF(x), color: #FFF, page#section(2) #! and #IF(%File)",
    "#VERBATIM\n#![no_std]\n{{ name }} #IF(%File) 'List<10>'\n#ENDVERBATIM",
]


def generate(folder, template, keys=""):
    folder.write({"t.tpl": template + "\n", "m.yaml": MODEL, "tplgen.toml": JOB + keys})
    return folder.tplgen("generate", status=None)


@pytest.mark.parametrize(("template", "place", "advice"), WARNINGS)
def test_one_warning_says_what_to_write_and_changes_no_output(folder, template, place, advice):
    warned = generate(folder, template)
    output = folder.read("out.txt")
    assert warned.status == 0
    assert warned.stderr.startswith(f"t.tpl:{place}: warning: ")
    assert warned.stderr.count("warning: ") == 1
    assert advice in warned.stderr
    assert generate(folder, template, "template_warnings = false\n").stderr == ""
    assert folder.read("out.txt") == output


@pytest.mark.parametrize(("template", "advice"), ERRORS)
def test_one_error_says_what_to_write(folder, template, advice):
    failed = generate(folder, template)
    assert (failed.status, failed.stderr.count("error: ")) == (2, 1)
    assert advice in failed.stderr


@pytest.mark.parametrize("template", SOUND)
def test_a_sound_template_gets_no_warning(folder, template):
    done = generate(folder, template)
    assert (done.status, done.stderr) == (0, "")


def test_a_column_of_data_outside_its_loop(folder):
    folder.write({"pets.csv": "name,legs\notter,4\nsnake,\n"})
    done = generate(folder, "#FOR(%Pet)\n%PetLegs\n#ENDFOR\n%PetLegs", 'data = {Pet = "pets.csv"}\n')
    assert done.stderr.startswith("t.tpl:4:1: warning: %PetLegs is empty here: %Pet has no current instance")
    assert done.stderr.count("warning: ") == 1


def test_many_modules_give_a_warning_once(folder):
    folder.write({"t.tpl": "%(%File + 'Row')\n", "m.yaml": MODEL + "  - {name: Pen}\n"})
    folder.write({"tplgen.toml": JOB.replace("out.txt", "%File.txt") + 'each = "%File"\n'})
    assert folder.tplgen("generate").stderr.count("warning: ") == 1


def test_the_projects_own_templates_and_kits_get_none():
    paths = [
        path
        for path in (Path(__file__).parents[3] / "templates").rglob("*.tp[lw]")
        if "idl" not in (path.stem[:3], path.parent.name)
    ]
    texts = {path.name: path.read_text(encoding="utf-8") for path in paths}
    assert texts
    assert [name for name, text in texts.items() if find_pitfalls(parse(Source(name, text)), text)] == []


def test_lint_finds_those_in_the_text(folder):
    folder.write({"t.tpl": "%('List<10>')\n"})
    assert "write <<10>" in folder.tplgen("lint", "t.tpl", status=None).stderr


def test_a_template_set_gets_none_and_may_put_a_percent_sign_before_a_function(folder):
    utility = "#TEMPLATE(Zoo)\n#UTILITY(List)\n#CREATE('a.txt')\n%File%(%len('a{3}') + 'x')\n#CLOSE\n"
    folder.write({"t.tpl": utility, "tplgen.toml": '[jobs.zoo]\ntemplates = ["t.tpl"]\nutility = "List"\n'})
    assert folder.tplgen("generate").stderr == ""
    assert folder.read("a.txt") == "3\n"
