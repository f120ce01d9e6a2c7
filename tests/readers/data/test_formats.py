"""Data files as people and their programs save them."""

import csv
import io
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.project import Folder
from tplgen.readers.data.csv import _rows, _tidy_rows, read_table
from tplgen.readers.data.toml import locations
from tplgen.text import Source

TEMPLATE = "#FOR(%Fault)\n%Fault|%FaultCode|%FaultRetryAfter\n#ENDFOR\n"
CLEAN = "name,code,retry_after\nCAFÉ,0x10,5\nJAMMED,007,\n"
RESULT = "CAFÉ|0x10|5\nJAMMED|007|\n"


def render(tmp_path, name, content, status=0, template=TEMPLATE):
    folder = Folder(tmp_path).write({name: content, "t.tpl": template})
    return folder.tplgen("render", "t.tpl", "--data", f"Fault={name}", status=status)


SAME = {
    "clean.csv": CLEAN,
    "semicolons.csv": CLEAN.replace(",", ";"),
    "bars.csv": CLEAN.replace(",", "|"),
    "tabs.csv": CLEAN.replace(",", "\t"),
    "tabs.tsv": CLEAN.replace(",", "\t"),
    "commas.tsv": CLEAN,
    "CAPITALS.CSV": CLEAN,
    "bom-crlf.csv": "\ufeff" + CLEAN.replace("\n", "\r\n"),
    "cr.csv": CLEAN.replace("\n", "\r").rstrip(),
    "utf-16.csv": CLEAN.replace(",", "\t").encode("utf-16"),
    "windows.csv": CLEAN.encode("cp1252"),
    "sep-line.csv": "sep=:\n" + CLEAN.replace(",", ":"),
    "quoted-sep-line.csv": '"sep=;"\n' + CLEAN.replace(",", ";"),
    "empty-rows.csv": "\n,,\n" + CLEAN.replace("\n", "\n,,\n  \n"),
    "title.csv": "Fault codes\n\n" + CLEAN,
    "padded-title.csv": "Fault codes, 2nd edition;;\nDraft;;\n;;\n" + CLEAN.replace(",", ";"),
    "comments.csv": '# From the mill, by hand\n# "Sorted"\n' + CLEAN.replace("JAM", "# rare\nJAM"),
    "padded.csv": CLEAN.replace(",", " , "),
    "quoted.csv": '"name", "code","retry_after"\n"CAFÉ","0x10" ,"5"\n"JAMMED","007",""\n',
    "last-column-empty.csv": CLEAN.replace("\n", ",\n"),
    "rows-end-in-separators.csv": CLEAN.replace("5\n", "5,,\n"),
    "first-column-empty.csv": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "data-frame.csv": ",name,code,retry_after\n0,CAFÉ,0x10,5\n1,JAMMED,007,\n",
    "words.csv": "Retry after,CODE,Name\n5,0x10,CAFÉ\n,007,JAMMED\n",
    "rows.yaml": "- name: CAFÉ\n  code: 0x10\n  retry_after: 5\n- {name: JAMMED, code: 007}\n",
    "null.yml": "- {name: CAFÉ, code: 0x10, retryAfter: 5}\n- {name: JAMMED, code: 007, retryAfter: ~}\n",
    "documents.yaml": "---\nname: CAFÉ\ncode: 0x10\nretry-after: 5\n---\nname: JAMMED\ncode: 007\n---\n",
    "merge.yaml": "- &a {name: CAFÉ, code: 0x10, retry_after: 5}\n"
    "- {<<: *a, name: JAMMED, code: 007, retry_after: }\n",
    "rows.json": '[{"name": "CAF\\u00c9", "code": "0x10", "retry_after": 5},'
    ' {"name": "JAMMED", "code": "007", "retry_after": null}]'.encode("utf-16"),
}


@pytest.mark.parametrize("name", SAME)
def test_a_file_gives_the_result_of_a_clean_one(tmp_path, name):
    assert render(tmp_path, name, SAME[name]) == (0, RESULT, "")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Fault codes\n" + CLEAN, "f.csv:1:1: warning: the column names are taken from line 2"),
        ("Exported,today\nBy,Ann\n\n" + CLEAN, "f.csv:1:1: warning: the column names are taken from line 4"),
    ],
)
def test_lines_that_might_belong_to_the_table_are_skipped_with_a_warning(tmp_path, content, message):
    result = render(tmp_path, "f.csv", content)
    assert result.stdout == RESULT
    assert message in result.stderr


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,size\nA,1\nB,2.5\nTotal,3.5\n", "f.csv:4:1: warning: this row looks like a total"),
        ("name,size\nA,1\nB,2\nTotal,9\n", ""),
        ("name,size,note\n,kg,-\nA,1,x\nB,2.5,y\n", "f.csv:2:1: warning: this row looks like units"),
        ("name,size\nA,n/a\nB,1\nC,2\n", ""),
        ("parent,name\n,root\nroot,A\nroot,B\n", ""),
        ("Animals\n\nname\nApe\n", "f.csv:1:1: warning: this is taken as the name of the only column"),
    ],
)
def test_a_row_that_may_not_be_data_is_kept(tmp_path, content, message):
    result = render(tmp_path, "f.csv", content, template="%(ITEMS(%Fault))")
    assert result.stdout.strip() == str(len(content.split()) - 1)
    assert message in result.stderr and bool(message) == bool(result.stderr)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("f.csv", CLEAN + "A,1\n", "f.csv:4:1: error: this row has 2 cells, but the header on line 1 has 3"),
        ("f.csv", 'a,b\n"x\ny",1\nA,1,2\n', "f.csv:4:1: error: this row has 3 cells"),
        ("f.csv", "a,b\n1,2\n\nx,y,z\n", "f.csv:4:1: error: this row has 3 cells"),
        ("f.csv", "name,code,Name\nA,1,B\n", "f.csv:1:1: error: columns 1 and 3 are both called Name"),
        ("f.csv", CLEAN + "\ufeff" + CLEAN, "f.csv:4:1: error: this row repeats the header on line 1"),
        ("f.csv", "Main,,Other,\na,b,c,d\n1,2,3,4\n", "f.csv:1:1: error: column 2 has values but no name"),
        ("f.csv", 'a,b\n1,"open\n2,3\n', "f.csv:2:3: error: this quote is not closed"),
        ("f.csv", 'a,b\n1,"open\n2,"shut"\n', "f.csv:2:3: error: this quote is not closed"),
        (
            "f.csv",
            'a,b\n1,"a \\"b\\" c"\n',
            "f.csv:2:8: error: there is text after this cell's closing quote",
        ),
        ("f.csv", "a,b;c\n1,2;3\n", "the cells may be separated by commas or by semicolons"),
        ("f.csv", "\n,,\n", "f.csv: error: this table is blank"),
        ("f.csv", "```csv\n" + CLEAN + "```\n", "f.csv:1:1: error: this file starts with a Markdown fence"),
        ("f.csv", b"PK\x03\x04\x14\x00\xe0", "this is a spreadsheet, not text"),
        ("f.xlsx", "", "hint: export it as CSV"),
        ("f.json", "\n", "f.json: error: this data file is blank"),
        ("f.csv", "name\nA,1,0x10\nB,2,0x11\n", "f.csv:2:1: error: this row has 3 cells"),
        ("f.json", "[1,\n2,]", "error: this is not valid JSON"),
        ("f.json", '[{"a": 1,\n"a": 2}]', "f.json:2:1: error: the key a is given twice"),
        ("f.yaml", "- a: 1\n\tb: 2\n", "YAML is indented with spaces"),
        ("f.toml", "a = 1\nb = \n", "f.toml:2:5: error: this is not valid TOML"),
        ("f.json", "[" * 150 + "]" * 150, "nested more than 100 levels deep"),
        ("f.json", "[" * 5000 + "]" * 5000, "nested more than 100 levels deep"),
        ("f.yaml", "[" * 150 + "]" * 150, "nested more than 100 levels deep"),
        ("f.toml", "a" + ".a" * 150 + " = 1", "nested more than 100 levels deep"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_bad_input_is_an_error_that_names_its_cause(tmp_path, name, content, message):
    assert message in render(tmp_path, name, content, status=2).stderr


@pytest.mark.parametrize("title", ["Faults\n\n", "Faults,,\n,,\n"])
def test_columns_below_a_title_may_be_named_with_digits(tmp_path, title):
    template = "#FOR(%Fault)\n%Fault|%Fault2024|%Fault3rdParty\n#ENDFOR\n"
    result = render(tmp_path, "f.csv", f"{title}name,2024,3rd party\nA,1,2\nB,3,4\n", template=template)
    assert result == (0, "A|1|2\nB|3|4\n", "")


def test_one_column_may_hold_other_separators(tmp_path):
    result = render(tmp_path, "f.csv", "text\na;b\nc\n", template="%(JOIN(%Fault,'/'))\n")
    assert result == (0, "a;b/c\n", "")


def test_toml_values_are_text_like_the_others(tmp_path):
    content = "hex = 0x10\nreal = 1.50\non = true\nday = 2024-03-01\nat = 2024-03-01T08:00:00Z\n"
    result = render(
        tmp_path, "f.toml", content, template="%FaultHex %FaultReal %FaultOn %FaultDay %FaultAt\n"
    )
    assert result.stdout == "16 1.5 true 2024-03-01 2024-03-01T08:00:00Z\n"


CELLS = st.text(st.sampled_from('ab1 ,;\t|"\n#é'), max_size=5)


@settings(max_examples=150, derandomize=True)
@given(st.lists(st.tuples(st.just("x"), CELLS, CELLS), max_size=5), st.sampled_from(",;\t"))
def test_what_the_csv_module_writes_is_read_back(rows, separator):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerows([("a", "b", "c"), *rows])
    table = read_table(Source("f.csv", text.getvalue()), [])
    assert [tuple(row.values()) for row in table.rows] == rows


@settings(max_examples=400, derandomize=True)
@given(
    st.lists(
        st.sampled_from(["a", "b c", ",", ",", '"', '""', '"x, y"', " ", "\t", "\xa0", "\n"]), max_size=9
    )
)
def test_the_fast_reader_agrees_with_the_careful_one(pieces):
    text = "".join(pieces)
    assert _tidy_rows(text, ",") in (None, [(1, [""])]) or _tidy_rows(text, ",") == list(
        _rows(Source("", text), ",")
    )


TOML = '''\
title = """
[not.a.table]
"""
when = 1979-05-27 07:32:00  # [nor this]
[[routes]]
path = "/a"
[routes.limits]
"per.day" = 5
[[routes]]
verbs = [
  'GET', ["x"],
  {a.b = 1, c = "]"},
]
[[routes.hops]]
'''


def test_each_toml_value_is_located():
    def pointers(value, pointer=()):
        steps = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
        return {pointer}.union(*(pointers(value[step], (*pointer, step)) for step in steps))

    found = locations(Source("f.toml", TOML))
    assert found.keys() == pointers(tomllib.loads(TOML)) - {()}
    assert found["routes", 0, "limits", "per.day"].line == 8
    assert found["routes", 1].line == 9
    assert found["routes", 1, "verbs", 2, "c"][1:] == (12, 13)
    assert found["routes", 1, "hops", 0].line == 14
