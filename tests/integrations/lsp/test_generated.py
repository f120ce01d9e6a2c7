"""Generated files in the editor, and the preview."""

import pytest

from tests.support.zoo import CONFIGURATION, TEMPLATE, tables

RECORD, APE = "templates/record.tpl", "gen/ape.py"
WITH_REGION = TEMPLATE + "    #EMBED(%Body),EDITABLE('#')\n    last = 1\n"


def flagged(editor, text):
    editor.type(APE, text)
    return [(line, marked) for line, marked, _ in editor.problems(APE)]


def test_definition_leads_to_the_template_line_and_the_model_element(editor, built):
    text = "# moved down\n" + built.read(APE).replace("Age", "A‸ge")
    template, model = editor.places(editor.at_cursor("definition", APE, text))
    assert template.startswith(f"{RECORD}:3 ") and model.startswith("models/animals.yaml:5 ")
    assert editor.at_cursor("definition", APE, "# mi‸ne\n" + built.read(APE)) is None


def test_a_hand_edit_is_flagged_before_and_after_it_is_saved(editor, built):
    original = built.read(APE)
    assert flagged(editor, original.replace("\n", "\r\n")) == []
    assert flagged(editor, original.replace("Age: int", "Age: str")) == [(3, "    Age: str")]
    assert flagged(editor, original.replace("    Id: int\n", "")) == [(2, "    Age: int")]
    built.edit("gen/bat.py", "Id", "Mine")
    editor.type("gen/bat.py")
    assert [line for line, _, _ in editor.problems("gen/bat.py")] == [2]


def test_only_an_edit_outside_the_regions_is_flagged(editor, zoo):
    zoo.write({RECORD: WITH_REGION}).generate()
    mine = zoo.read(APE).replace("    # tplgen:end", "    mine = 2\n    # tplgen:end")
    assert "mine" in mine and flagged(editor, mine) == []
    assert flagged(editor, mine.replace("last = 1", "last = 3")) == [(7, "    last = 3")]
    editor.type(APE, mine.replace("tplgen:end", "gone"))
    assert "its end marker is missing" in editor.problems(APE)[0][2]


def test_in_a_persons_file_only_the_block_is_generated(editor, zoo):
    job = '[jobs.list]\ntemplates = ["list.tpl"]\nmodels = ["models/*.yaml"]\n'
    job += 'output = "zoo.md"\nblock = "names"\n'
    page = "Mine\n<!-- tplgen:block names -->\n<!-- tplgen:endblock names -->\n"
    zoo.write({"tplgen.toml": job, "list.tpl": "#FOR(%File)\n- %File\n#ENDFOR\n", "zoo.md": page}).generate()
    mine = "Also mine\n" + zoo.read("zoo.md")
    places = editor.places(editor.at_cursor("definition", "zoo.md", mine.replace("Bat", "B‸at")))
    assert places[0].startswith("list.tpl:2 ") and editor.problems("zoo.md") == []
    editor.type("zoo.md", mine.replace("Bat", "Cat"))
    assert [line for line, _, _ in editor.problems("zoo.md")] == [5]
    editor.type("zoo.md", mine.replace("endblock", "gone"))
    assert "its end marker is missing" in editor.problems("zoo.md")[0][2]


def test_text_that_a_run_has_replaced_is_no_hand_edit(editor, built):
    before = built.read(APE)
    assert flagged(editor, before) == []
    built.edit("models/animals.yaml", "Age", "Weight")
    built.generate()
    assert flagged(editor, before) == []


def test_a_file_that_was_written_once_is_the_users(editor, zoo):
    zoo.write({"tplgen.toml": CONFIGURATION + "once = true\n"}).generate()
    assert flagged(editor, "all mine\n") == []


def test_the_preview_renders_the_unsaved_template_and_model(editor):
    editor.type(RECORD, "%File has %(ITEMS(%Field))\n")
    assert editor.preview(RECORD) == {
        "module": "zoo:Ape",
        "modules": ["zoo:Ape", "zoo:Bat", "zoo:Vet"],
        "files": [{"path": APE, "text": "Ape has 2\n"}],
        "errors": [],
    }
    editor.type("models/staff.yaml", tables(Vet="A B C"))
    assert editor.preview(RECORD, "zoo:Vet")["files"] == [{"path": "gen/vet.py", "text": "Vet has 3\n"}]


@pytest.mark.parametrize(
    ("path", "text", "error"),
    [
        (RECORD, "#IF(1)\n", f"{RECORD}:1:1: error: this #IF is still open"),
        (RECORD, "#ERROR('not yet')\n", f"{RECORD}:1:1: error: not yet"),
        ("notes.txt", "", "no module is generated from notes.txt"),
    ],
)
def test_the_preview_says_why_there_is_none(editor, path, text, error):
    editor.type(path, text)
    result = editor.preview(path)
    assert result["files"] == [] and result["errors"][0].startswith(error)


@pytest.mark.parametrize(
    ("path", "text", "output"),
    [("alone.tpl", "%(6 * 7)\n", "42"), ("alone.prg", "#define N 42\nx := N\n", "x := 42")],
)
def test_a_file_of_no_job_has_a_preview_of_its_own(editor, path, text, output):
    editor.type(path, text)
    assert editor.preview(path)["files"][0]["text"].strip() == output
