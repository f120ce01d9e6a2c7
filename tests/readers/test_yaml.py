import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.languages.clarion.symbols.samples import DICTIONARY
from tests.languages.clarion.symbols.support import complaints, lint, load, read
from tplgen.readers import quick_yaml
from tplgen.readers import yaml as yaml_reader
from tplgen.text import Source

SCALARS = ["no", "on", "null", "true", "007", "1.50", ".5", "1e3", "0x1F", "~", "2020-01-01", "nan", "+5"]


@pytest.mark.parametrize("preface", ["", "x-note: &anchors are not plain\n"])
def test_scalars_stay_as_typed(preface):
    fields = "".join(f"      - {{name: {name}, type: LONG}}\n" for name in SCALARS)
    assert read(f"{preface}tables:\n  - name: T\n    fields:\n{fields}", File="T")["Field"] == SCALARS


def test_json_numbers_stay_as_typed():
    text = '{"tables": [{"name": 1.50, "description": null, "fields": [{"name": true, "type": "LONG"}]}]}'
    assert read({"m.json": text}, File="1.50")["Field"] == ["true"]


def test_json_gives_the_same_model_as_yaml():
    as_json = json.dumps(yaml_reader.read_document(Source("", DICTIONARY), []), indent="\t")
    assert load({"m.json": as_json}).dictionary_digest() == load(DICTIONARY).dictionary_digest()


def test_anchors_merges_and_other_letter_case():
    table = read(
        """
        x-key: &key {type: LONG, description: The key}
        Tables:
          - NAME: T
            fields: [{<<: *key, name: Id, description: Mine}, {name: Other, <<: [*key]}]
        """,
        File="T",
    )
    assert table.each("Field", "FieldType", "FieldDescription") == [
        ("Id", "LONG", "Mine"),
        ("Other", "LONG", "The key"),
    ]


@pytest.mark.parametrize("text", ["", "# nothing yet\n", "---\n", "tables:\n", "tables: null\n"])
def test_an_empty_model_is_fine(text):
    assert read(text)["File"] == []


def test_a_blank_file_gets_a_warning():
    (found,) = lint({"m.yaml": " \n"})
    assert (found.severity, found.message) == ("warning", "this model is blank")
    assert not lint({"m.yaml": "# nothing yet\n"})


def laughs(levels):
    lines = [f"x-{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(levels)]
    return "x-0: &a0 []\n" + "".join(lines)


@pytest.mark.parametrize(
    ("path", "text", "complaint"),
    [
        ("m.yaml", "tables:\n\t- name: A\n", "m.yaml:2:1: this is not valid YAML"),
        ("m.yaml", "tables:\n  - {name: A\n", "m.yaml:2:5: this is not valid YAML"),
        ("m.yaml", "dictionary:\n  name: @n5\n", "; put the value in quotes"),
        ("m.yaml", "dictionary:\n  name: !Variable\n", "m.yaml:2:9: !Variable is read as a YAML tag"),
        (
            "m.yaml",
            "tables: []\ntables: []\n",
            "m.yaml:2:1: the key tables is given twice; it is first given on line 1",
        ),
        ("m.yaml", "dictionary: {name: a, name: b}\n", "m.yaml:1:23: the key name is given twice"),
        ("m.yaml", "tables: []\n---\ntables: []\n", "m.yaml:3:1: a model file holds one document"),
        ("m.yaml", "dictionary:\n  name:\xa0a\n  version: 1\n", "there is a no-break space"),
        ("m.yaml", "- name: A\n", "m.yaml:1:1: a model is a mapping"),
        ("m.yaml", "tables: &a [*a]\n", "m.yaml:1:13: no complete value before this has the anchor &a"),
        ("m.yaml", "tables: \x00\n", "m.yaml:1:9: YAML does not allow the character U+0000"),
        ("m.yaml", laughs(12), "m.yaml:8:"),
        ("m.yaml", laughs(12), "aliases repeat more than 16,777,216 characters"),
        ("m.yaml", "x-a: " + "[" * 500, "m.yaml:1:106: this is nested more than 100 levels deep"),
        ("m.json", '{\n"tables": [],\n}', "this is not valid JSON"),
        ("m.json", '{"tables": [],\n "tables": []}', "m.json:2:2: the key tables is given twice"),
        (
            "m.json",
            '{"tables": ' + "[" * 5000 + "]" * 5000 + "}",
            "m.json:1:112: this is nested more than 100 levels deep",
        ),
        (
            "m.json",
            '{"tables": [\n  {"nome": "A"}]}',
            "m.json:2:4: unknown key nome in this table; did you mean name?",
        ),
        ("m.json", "[]", "m.json:1:1: a model is a mapping"),
        ("m.dct", "", "m.dct: this kind of file cannot be read as a model; export it from Clarion as DCTX"),
    ],
    ids=lambda value: value[:40],
)
def test_what_cannot_be_read_says_where_and_why(path, text, complaint):
    (found,) = complaints({path: text})
    assert complaint in found


PLAIN = """\
# A comment
---
tables:
  - name: Cat  # another
    description: it's a cat, no:less
    fields:
      - {name: Id, type: LONG}
      - {name: 'a''b', type: "x y", size: 007, more: [a, -b, CUS:Id, {d: e}]} # a third
    keys:
    - name: K
      fields: [Id]
    - text
    nothing:
relations: []
"""
PIECES = [*" \n:-#,[]{}'\"?&*!|>%@~.=\\aé1", "", ": ", "- ", "\n  ", " #", ", ", "---", "...", "<<: "]


def test_the_quick_reader_takes_plain_yaml():
    assert quick_yaml.read_quickly(Source("", PLAIN)) == yaml_reader.read_document(Source("", PLAIN), [])


@settings(max_examples=600)
@given(
    st.lists(st.tuples(st.integers(0, len(PLAIN)), st.integers(0, 2), st.sampled_from(PIECES)), max_size=2)
)
def test_the_quick_reader_agrees_with_libyaml_or_gives_up(edits):
    text = PLAIN
    for position, removed, inserted in edits:
        text = text[:position] + inserted + text[position + removed :]
    quick = quick_yaml.read_quickly(Source("", text))
    assert quick is None or quick == yaml_reader.read_document(Source("", text), [])
