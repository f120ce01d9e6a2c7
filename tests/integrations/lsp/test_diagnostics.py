"""Diagnostics on unsaved text, and their quick fixes."""

import pytest

from tests.support.editor import Editor, types
from tests.support.zoo import CONFIGURATION, TEMPLATE, tables

RECORD = "templates/record.tpl"
IDL = "Library 'L' Is Program 'P' Is Define Data Parameter\n1 X (I4)\nEnd-Define\n"
OTHER_JOBS = """
[jobs.calls]
language = "entirex"
templates = ["calls.tpl"]
models = ["calls.idl"]
output = "calls.txt"

[jobs.rules]
language = "xbase"
models = ["main.prg"]
"""


def test_an_error_comes_and_goes_with_the_unsaved_text(editor):
    editor.type(RECORD, TEMPLATE.replace("%FieldID", "%FieldIDD"))
    assert editor.problems(RECORD) == [(3, "%FieldIDD", "unknown symbol %FieldIDD")]
    editor.type(RECORD, TEMPLATE)
    assert editor.problems(RECORD) == []


@pytest.mark.parametrize(
    ("path", "text", "line"),
    [
        ("models/staff.yaml", tables(Vet="Id").replace("LONG", "LNOG"), 4),
        ("models/new.yaml", "tables:\n  - nmae: Pen\n", 2),
        ("tplgen.toml", CONFIGURATION.replace("each", "eahc"), 4),
        ("tplgen.toml", CONFIGURATION.replace('"%File"', '"%Fiel"'), 4),
        ("tplgen.toml", CONFIGURATION + "[", 6),
        ("calls.tpl", '%library {\n"%name"\n}\n', 2),
        ("calls.idl", IDL.replace("I4", "Q4"), 2),
        ("main.prg", 'x := 1\n#include "absent.ch"\n', 2),
        ("rules.ch", "\n#command => x\n", 2),
        ("alone.tpl", "text\n#IF(1)\n", 2),
    ],
)
def test_every_kind_of_input_is_checked(editor, zoo, path, text, line):
    zoo.write({"tplgen.toml": CONFIGURATION + OTHER_JOBS, "calls.idl": IDL, "calls.tpl": '"text"\n'})
    zoo.write({"main.prg": '#include "rules.ch"\n', "rules.ch": ""})
    editor.type(path, text)
    assert {problem[0] for problem in editor.problems(path)} == {line}


def test_a_file_that_is_nothing_to_tplgen_is_left_alone(editor):
    editor.type("compose.yaml", "services: [")
    assert editor.problems("compose.yaml") == []
    assert editor.at_cursor("completion", "notes.py", "x = '%‸'") is None


def test_an_include_is_judged_in_its_job_and_its_edits_reach_the_includer(editor, zoo):
    zoo.write({RECORD: "#DECLARE(%Mine)\n#INCLUDE('part.tpw')\n%Theirs\n", "templates/part.tpw": ""})
    editor.type("templates/part.tpw", "%Mine\n")
    assert editor.problems("templates/part.tpw") == []
    assert editor.problems(RECORD) == [(3, "%Theirs", "unknown symbol %Theirs")]
    editor.type("templates/part.tpw", "#EQUATE(%Theirs,%Mine)\n")
    editor.until(lambda: editor.problems(RECORD) == [])


def test_a_template_keeps_its_job_while_the_configuration_is_broken(editor):
    editor.type("tplgen.toml", CONFIGURATION + "defines = {Prefix = 'x'}\n")
    editor.type(RECORD, "%Prefix %Other\n")
    assert [text for _, text, _ in editor.problems(RECORD)] == ["%Other"]
    editor.type("tplgen.toml", CONFIGURATION + "defines = {Prefix = \n")
    assert editor.problems("tplgen.toml") and [text for _, text, _ in editor.problems(RECORD)] == ["%Other"]


def test_an_error_that_only_rendering_finds_comes_with_its_calls(editor):
    editor.type(RECORD, "#INSERT(%Check)\n#GROUP(%Check)\n#ASSERT(%File <> 'Bat','no bats')\n")
    editor.until(lambda: editor.problems(RECORD) == [(3, "#ASSERT", "no bats")])
    (call,) = editor.diagnostics(RECORD)[0].related_information
    assert editor.places([call.location]) == [f"{RECORD}:1 #INSERT"]


def test_a_change_on_disk_is_noticed(editor, zoo):
    editor.type(RECORD, "#INCLUDE('late.tpw')\n")
    assert editor.problems(RECORD) == [(1, "#INCLUDE", "cannot find late.tpw")]
    zoo.write({"templates/late.tpw": "text\n"})
    event = types.FileEvent(editor.uri("templates/late.tpw"), types.FileChangeType.Created)
    editor.run(editor.client.workspace_did_change_watched_files, types.DidChangeWatchedFilesParams([event]))
    editor.until(lambda: editor.problems(RECORD) == [])


@pytest.mark.parametrize(
    ("path", "wrong", "right"),
    [
        (RECORD, "%FileName %FileDescriptoin", "%FileName %FileDescription"),
        (RECORD, "%20FileDescriptoin", "%20FileDescription"),
        (RECORD, "#DECLRE(%X)", "#DECLARE(%X)"),
        (RECORD, "#DECLARE(%X),MULTY", "#DECLARE(%X),MULTI"),
        (RECORD, "%(UPPER(LOWR(%File)))", "%(UPPER(LOWER(%File)))"),
        (RECORD, "#INSERT(%Hedaer)\n#GROUP(%Header)", "#INSERT(%Header)"),
        ("models/staff.yaml", "tables: [{name: Vet, feilds: []}]", "tables: [{name: Vet, fields: []}]"),
        ("tplgen.toml", 'jobs.zoo = {templates = ["kit:pythn"]}', 'jobs.zoo = {templates = ["kit:python"]}'),
    ],
)
def test_a_suggested_spelling_is_a_quick_fix(editor, path, wrong, right):
    editor.type(path, wrong)
    found = editor.diagnostics(path)[0]
    (fix,) = editor.ask("codeAction", path, range=found.range, context=types.CodeActionContext([found]))
    assert editor.edited(path, *fix.edit.changes[editor.uri(path)]) == right


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8"])
def test_positions_are_in_the_editors_units_whatever_ends_the_lines(zoo, encoding):
    editor = Editor(encoding=encoding)
    editor.folder = zoo
    try:
        text = "form\ffeed \u2028\r\n#DECLARE(%Mood)\r\n🦍é🦍 %Moood 🦍 %Mo‸od\r\n"
        position = editor.type(RECORD, text)
        assert editor.problems(RECORD) == [(3, "%Moood", "unknown symbol %Moood")]
        uses = editor.ask("references", RECORD, position=position, context=types.ReferenceContext(True))
        assert editor.places(uses) == [f"{RECORD}:2 Mood", f"{RECORD}:3 Mood"]
        items = editor.ask("completion", RECORD, position=position).items
        assert editor.covered(editor.uri(RECORD), items[0].text_edit.range) == "Mo"
    finally:
        editor.quit()
