import pytest

from tests.languages.clarion.symbols.support import MemoryInputs
from tplgen.diagnostics import TplgenError
from tplgen.job import Job
from tplgen.readers.load import load_model

ZOO = """
tables:
  - name: Keeper
    prefix: KEE
    fields:
      - {name: Site, type: LONG}
      - {name: Id, type: SHORT}
      - {name: Home, type: GROUP, fields: [{name: Street, type: STRING(9)}]}
      - {name: Pin, type: LONG}
    keys:
      - {name: ById, fields: [Site, Id], primary: true, auto: true}
      - {name: ByStreet, fields: [-KEE:Street]}
      - {name: ByPin, fields: [Pin]}
  - name: Otter
    fields:
      - {name: Site, type: LONG}
      - {name: KeeperId, derived_from: KEE:Id, lookup: Keeper}
  - {name: Deputy, alias_of: Keeper, prefix: DEP}
  - {name: Rota, view: {table: Otter, fields: [Site, KeeperId], joins: [{table: Keeper}]}}
  - {name: Settings, usage: GLOBAL, fields: [{name: Site, type: LONG}]}
relations:
  - {one: Keeper, many: Otter, link: {Site: Site, Id: KeeperId}}
  - {one: Deputy, many: Otter, link: {Pin: Site}}
"""
SCHEMAS = "CREATE TABLE pen (a int); CREATE TABLE old.pen (a int); CREATE TABLE old.bill (a int, b int);"


def filtered(files=ZOO, **filters):
    inputs = MemoryInputs(files if isinstance(files, dict) else {"m.yaml": files})
    job = Job("test", models=tuple(inputs.files), **{key: tuple(it.split()) for key, it in filters.items()})
    model = load_model(job, inputs)
    model.warnings = [f"{found.message}; {found.hint}" for found in inputs.warnings]
    return model


def names(model):
    return " ".join(entry.name for entry in model.tables.by_name.values())


def table(model, name):
    return model.tables.named(name).read()


def relations(model):
    return [f"{side.relation.one}-{side.relation.many}" for side in model.relations.all()]


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ({"exclude_tables": "PEN"}, "bill"),
        ({"exclude_tables": "public.*"}, "old.pen bill"),
        ({"include_tables": "old.*"}, "old.pen bill"),
        ({"include_tables": "old.*", "exclude_tables": "*.b?ll"}, "old.pen"),
        ({"include_tables": "bill dbo.pen"}, "pen bill"),
    ],
)
def test_a_pattern_matches_a_name_with_or_without_its_schema(filters, expected):
    assert names(filtered({"s.sql": SCHEMAS}, **filters)) == expected


def test_a_table_takes_its_relations_aliases_and_views_along():
    model = filtered(exclude_tables="keeper")
    assert (names(model), relations(model), model.warnings) == ("Otter Settings", [], [])
    field = table(model, "Otter").fields[1]
    assert (field.type, field.derived_from, field.lookup) == ("SHORT", "", "")


def test_a_column_takes_its_keys_and_relations_along():
    model = filtered(exclude_columns="Keeper.pin k*.HOME")
    for name in ("Keeper", "Deputy"):
        assert [field.name for field in table(model, name).columns] == ["Site", "Id"]
        assert [key.name for key in table(model, name).keys] == ["ById"]
    assert relations(model) == ["Keeper-Otter"]


def test_a_column_stays_numbered_when_its_key_goes():
    model = filtered(exclude_columns="*.site")
    key = table(model, "Keeper").keys[0]
    assert (key.fields, key.auto, key.primary, key.kind) == (["Id"], True, False, "ORDER")
    assert (table(model, "Rota").view.fields, relations(model)) == (["KeeperId"], [])
    assert table(model, "Settings").fields[0].name == "Site"


def test_what_remains_keeps_its_place_in_the_file():
    keeper = table(filtered(exclude_columns="keeper.site keeper.street"), "Keeper")
    assert [field.locate().line for field in keeper.fields] == [6, 7, 8]
    assert keeper.key("ByPin").locate().line == 12


def test_an_exclude_that_matches_nothing_is_a_warning():
    assert filtered(exclude_tables="oter", exclude_columns="keeper.pn").warnings == [
        "no table matches oter; did you mean Otter?",
        "no column matches keeper.pn; did you mean Keeper.Pin?",
    ]


@pytest.mark.parametrize(
    ("model", "filters", "message"),
    [
        (ZOO, {"include_tables": "otter kepper"}, "no table matches kepper"),
        (ZOO, {"exclude_tables": "*"}, "leaves every table out"),
        (ZOO, {"include_tables": "deputy"}, "leaves every table out"),
        (
            ZOO + "procedures: [{name: P, files: [{primary: Otter}]}]",
            {"exclude_tables": "otter"},
            "no table Otter",
        ),
    ],
)
def test_filters_that_cannot_be_meant_are_errors(model, filters, message):
    with pytest.raises(TplgenError, match=message):
        filtered(model, **filters)


def test_an_edit_to_what_is_left_out_renders_nothing(folder):
    job = '[jobs.a]\ntemplates = "kit:python"\nmodels = "s.sql"\n'
    job += 'exclude_columns = "bill.b"\nexclude_tables = "pen"'
    assert folder.write({"s.sql": SCHEMAS, "tplgen.toml": job}).generate()["written"] == ["bill.py"]
    folder.write({"s.sql": SCHEMAS.replace("b int", "b text").replace("pen (a", "pen (z")})
    assert folder.generate()["rendered"] == []
    folder.edit("tplgen.toml", "bill.b", "bill.a")
    assert folder.generate()["written"] == ["bill.py"]


def test_a_column_takes_the_checks_and_indexes_that_name_it_along():
    sql = """
        CREATE TABLE t (a text, lower int CONSTRAINT low CHECK ("lower" > 0),
            CONSTRAINT kept CHECK (a <> 'lower'));
        CREATE INDEX by_sum ON t ((lower + 1));
        CREATE INDEX by_case ON t (lower(a));
        CREATE INDEX partial ON t (a) WHERE lower > 1;
        CREATE INDEX covering ON t (a) INCLUDE (lower);
    """
    left = table(filtered({"s.sql": sql}, exclude_columns="t.lower"), "t")
    assert [it.name for it in (*left.checks, *left.indexes, *left.keys)] == ["kept", "by_case", "covering"]
    assert left.keys[0].include == []
