import pytest

from tests.languages.clarion.symbols.samples import WHOLE
from tests.languages.clarion.symbols.support import complaints, lint, load, read
from tplgen.diagnostics import TplgenError

TABLES = """\
tables:
  - name: Keeper
    prefix: KEE
    fields:
      - {name: Id, type: LONG}
      - {name: Name, type: STRING}
    keys:
      - {name: ById, fields: [Id], primary: true}
  - name: Pen
    fields:
      - {name: KeeperId, type: LONG}
relations:
  - {one: Keeper, many: Pen, link: {Id: KeeperId}}
procedures:
  - {name: Feed}
"""


def test_the_samples_have_no_mistakes():
    assert lint(WHOLE) == lint(TABLES) == []


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("    prefix", "    prefx", "3:5: unknown key prefx in this table; did you mean prefix?"),
        ("type: STRING", "type: STRNG", "6:28: unknown type STRNG; did you mean STRING?"),
        ("type: STRING", "type: varchar(9)", "6:28: unknown type varchar(9); did you mean STRING?"),
        ("type: STRING", "tpye: STRING", "6:22: unknown key tpye in this field; did you mean type?"),
        (", type: STRING", "", "6:9: field Name has no type; add `type: LONG`"),
        ("STRING", "STRING, size: big", "6:42: size must be a whole number, not big"),
        ("STRING", "STRING, description: a, bb", "6:52: unknown key bb in this field; if this is the rest"),
        (
            "STRING",
            "STRING, nullable: ture",
            "6:46: nullable must be true or false, not ture; did you mean true?",
        ),
        ("STRING", "STRING, justify: rigth", "6:45: justify cannot be rigth; did you mean RIGHT?"),
        ("STRING", "STRING, lookup: Pens", "6:44: there is no table Pens; did you mean Pen?"),
        ("STRING", "STRING, fields: [{name: A, type: BYTE}]", "6:36: a STRING holds no fields"),
        (
            "type: STRING",
            "derived_from: Pen.Keeper",
            "6:36: there is no field Pen.Keeper; did you mean Pen.KeeperId?",
        ),
        ("type: STRING", "derived_from: Keeper.Name", "6:36: Keeper.Name is derived from itself, in a cycle"),
        ("name: Name", "name: ID", "6:16: there is a field ID already"),
        ("{name: Name, type: STRING}", "Name", "6:9: this field must be a mapping, not text"),
        ("[Id]", "[Idd]", "8:31: table Keeper has no field Idd; did you mean Id?"),
        (", fields: [Id]", "", "8:9: key ById has no fields"),
        (
            "true}",
            "true}\n      - {name: B, fields: Id, primary: yes}",
            "9:40: table Keeper has a primary key already",
        ),
        (
            "  - name: Pen\n",
            "  - name: Pen\n    prefix: kee\n",
            "10:13: table Keeper has the prefix KEE already",
        ),
        (
            "relations:",
            "  - name: keeper\nrelations:",
            "12:11: there is a table Keeper already; the first is at m.yaml:2:11",
        ),
        ("relations:", "  - {name: A, alias_of: Kepper}\nrelations:", "12:25: there is no table Kepper"),
        ("relations:", "  - {name: A, alias_of: A}\nrelations:", "12:25: A is an alias itself"),
        (
            "relations:",
            "  - {name: A, view: {table: Pen, fields: [X]}}\nrelations:",
            "12:43: table Pen has no field X",
        ),
        ("relations:", "  - {description: x}\nrelations:", "12:5: this table has no name"),
        ("relations:", "  - {name: A, modified: today}\nrelations:", "12:25: today is not a date"),
        ("many: Pen", "many: Pin", "13:25: there is no table Pin; did you mean Pen?"),
        ("Id: KeeperId", "Id: Keeper", "13:41: table Pen has no field Keeper; did you mean KeeperId?"),
        ("{Id: KeeperId}", "Id", "13:36: link must pair fields"),
        ("many: Pen", "many: Pen, one_key: Id", "13:39: table Keeper has no key Id; did you mean ById?"),
        ("{name: Feed}", "{name: Feed}\n  - {name: FEED}", "16:12: there is a procedure Feed already"),
        ("Feed}", "Feed, files: [{primary: Pen, key: K}]}", "15:46: table Pen has no key K"),
        ("Feed}", "Feed, other_files: [Pens]}", "15:32: there is no table Pens"),
        ("Feed}", "Feed, embeds: [{at: A, instance: 2}]}", "15:45: there is no instance 2"),
        (
            "Feed}",
            "Feed, embeds: [{at: A, source: a, call: b}]}",
            "15:46: this embed has both source and call",
        ),
        ("Feed}", "Feed, prompts: [a]}", "15:18: prompts must be a mapping, not a list"),
        ("Feed}", "Feed, formulas: [{assign: A, code: IF x}]}", "15:47: this IF has no END"),
        (
            "Feed}",
            "Feed}\napplication: {first_procedure: Fed}",
            "16:32: there is no procedure Fed; did you mean Feed?",
        ),
    ],
)
def test_a_mistake_is_one_error_at_its_place(old, new, complaint):
    assert old in TABLES
    (found,) = complaints(TABLES.replace(old, new))
    assert found.startswith(f"m.yaml:{complaint}")


def test_all_mistakes_are_reported_in_order_even_after_a_broken_item():
    text = (
        TABLES.replace("tables:\n", "tables:\n  - oops\n")
        .replace("[Id]", "[X]")
        .replace("many: Pen", "many: X")
    )
    with pytest.raises(TplgenError) as raised:
        load({"b.yaml": text, "a.yaml": "tables:\n  - {name: Pen, colour: red}\n"})
    places = [diagnostic.location[:2] for diagnostic in raised.value.diagnostics]
    assert places == [("b.yaml", 2), ("b.yaml", 9), ("b.yaml", 14), ("a.yaml", 2), ("a.yaml", 2)]


def test_files_merge_and_refer_to_one_another():
    tables, rest = TABLES.split("relations:")
    files = {"a.yaml": f"relations:{rest}", "b.json": '{"tables": [{"name": "Cage"}]}', "c.yml": tables}
    merged = read(files, File="Pen")
    assert (merged["File"], merged["Relation"], merged["Application"]) == (
        ["Cage", "Keeper", "Pen"],
        ["Keeper"],
        "a",
    )


def test_a_job_has_one_application():
    assert complaints({"a.yaml": "application: {name: A}", "b.yaml": "application: {name: B}"}) == [
        "b.yaml:1:1: a job has one application; the first is at a.yaml:1:1; give each its own job"
    ]


def test_an_unreadable_file_is_not_blamed_on_those_that_refer_to_it():
    tables, rest = TABLES.split("relations:")
    (found,) = complaints({"a.yaml": f"{tables}]", "b.yaml": f"relations:{rest}"})
    assert found.startswith("a.yaml:12:1: this is not valid YAML")


def test_syntax_only_takes_each_file_on_its_own():
    files = {"a.yaml": TABLES, "b.yaml": TABLES.replace("many: Pen", "many: Elsewhere")}
    assert lint(files, syntax_only=True) == []
