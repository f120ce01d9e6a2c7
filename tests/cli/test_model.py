import json
from pathlib import Path

import pytest

from tests.languages.clarion.symbols.support import read

ROOT = Path(__file__).parents[2]
MODELS = [
    *sorted((ROOT / "tests/readers/sql/dumps").glob("*.sql")),
    ROOT / "tests/kits/awkward.yaml",
    *sorted(path for path in (ROOT / "models").rglob("*") if path.suffix in (".yaml", ".txd", ".dctx")),
]
APPLICATION = """
application: {name: Shop, modified: 2030-01-02 03:04:05, prompts: {Tags: [a, 'no', '007'], Rows: [{A: ''}]}}
program: {data: [{name: Debug, type: BYTE}], procedures: [{name: main}]}
tables:
  - name: "a: b # c"
    long_description: "two\\nlines\\u0085 \\x01 é"
    fields: [{name: G, type: GROUP, fields: [{name: 'null', type: LONG, default: "'~'"}]}]
  - {name: Other, alias_of: "a: b # c"}
procedures:
  - {name: charge, embeds: [{at: Body, source: "x = 1\\n  y"}]}
"""


def without_locations(data):
    if isinstance(data, dict):
        return {key: without_locations(value) for key, value in data.items() if key != "x-at"}
    return list(map(without_locations, data)) if isinstance(data, list) else data


def understood(folder, name):
    return json.loads(folder.tplgen("model", "--json", name).stdout)


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.name)
def test_the_yaml_and_the_json_read_back_as_the_same_model(folder, path):
    model = understood(folder.write({path.name: path.read_bytes()}), path.name)["model"]
    folder.write(
        {"back.yaml": folder.tplgen("model", "--yaml", path.name).stdout, "back.json": json.dumps(model)}
    )
    for name in ("back.yaml", "back.json"):
        assert without_locations(understood(folder, name)["model"]) == without_locations(model)


def test_an_application_and_awkward_text_give_the_same_symbols(folder):
    written = folder.write({"m.yaml": APPLICATION}).tplgen("model", "--yaml", "m.yaml").stdout
    assert read(written.encode()).everything() == read(APPLICATION).everything()
    assert "procedure charge" in folder.tplgen("model", "m.yaml").stdout


def test_the_json_has_the_files_and_each_parts_location(folder):
    folder.write({"d/V1__a.sql": "CREATE TABLE t (\n  a jsonb);", "d/U1__a.sql": "", "d/V2__B.java": ""})
    shown = understood(folder, "d")
    assert shown.pop("model")["tables"][0]["fields"][0]["x-at"] == "d/V1__a.sql:2"
    assert shown == {
        "tools": ["Flyway"],
        "dialect": "postgres",
        "files": ["d/V1__a.sql"],
        "skipped": [
            {"path": "d/U1__a.sql", "reason": "it undoes a migration"},
            {"path": "d/V2__B.java", "reason": "it is a program, not SQL"},
        ],
    }


def test_it_needs_no_working_template_and_reports_a_broken_model(folder):
    job = '[jobs.a]\ntemplates = "missing.tpl"\nmodels = "m.yaml"'
    assert (
        "table T"
        in folder.write({"tplgen.toml": job, "m.yaml": "tables: [{name: T}]"}).tplgen("model").stdout
    )
    assert "m.yaml:1:1: error" in folder.write({"m.yaml": "tabels: []"}).tplgen("model", status=2).stderr


def test_views_are_shown_on_request(folder):
    folder.write({"s.sql": "CREATE TABLE t (a int); CREATE VIEW v AS SELECT a FROM t;"})
    assert "view v" not in folder.tplgen("model", "s.sql").stdout
    assert "view v" in folder.tplgen("model", "--views", "s.sql").stdout
