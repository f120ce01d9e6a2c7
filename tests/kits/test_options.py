"""The prompts and groups by which a project changes a kit's output."""

import ast
import datetime
import fractions
import re
import types
import typing

import pydantic
import pytest

from tests.kits.support import from_sql, importing

CODE_KITS = ("python", "pydantic", "service", "sqlalchemy", "typescript", "zod")
SCHEMA = """\
CREATE TYPE ripeness AS ENUM ('green', 'ripe');
CREATE TABLE orchards (id serial PRIMARY KEY, name text NOT NULL, hours jsonb, best ripeness);
CREATE TABLE trees (
    id serial PRIMARY KEY,
    state ripeness NOT NULL DEFAULT 'green',
    height integer NOT NULL,
    shade integer GENERATED ALWAYS AS (height * 2) STORED,
    size text CHECK (size IN ('s', 'l'))
);
CREATE TABLE pickers (id integer PRIMARY KEY, motto text);
CREATE VIEW tall_trees AS SELECT id FROM trees;
"""


@pytest.fixture
def load(folder):
    with importing(folder) as function:
        yield function


def annotations(text):
    nodes = ast.walk(ast.parse(text))
    return {it.target.id: ast.unparse(it.annotation) for it in nodes if isinstance(it, ast.AnnAssign)}


def test_the_most_particular_entry_of_types_wins(folder):
    schema = """
        CREATE DOMAIN code AS character varying(4);
        CREATE TABLE t (
            a int4, b integer NOT NULL, b_at integer, c varchar(9), d varchar(4)[], e code, f text[], g text[]
        );
    """
    entries = {
        "int": "float",
        "*.b*": "complex",
        "T.B": "bytes",
        "varchar": "object",
        "varchar(4)": "bytearray",
        "t.f": "tuple[str, ...]",
        "text[]": "frozenset[str] | None",
    }
    from_sql(folder, "python", schema, Types=entries).generate()
    assert annotations(folder.read("out/t.py")) == {
        "a": "float | None",
        "b": "bytes",
        "b_at": "complex | None",
        "c": "object | None",
        "d": "list[bytearray] | None",
        "e": "bytearray | None",
        "f": "tuple[str, ...] | None",
        "g": "frozenset[str] | None",
    }


def test_types_are_imported_whatever_else_has_their_name(folder, load):
    schema = """
        CREATE TABLE fraction (
            a int NOT NULL DEFAULT 1, dict jsonb NOT NULL DEFAULT '{}', b date, c text, d text
        )
    """
    entries = {
        "fraction.a": "fractions.Fraction",
        "jsonb": "dict[str, typing.Any]",
        "date": "datetime.timedelta",
        "fraction.c": 'typing.Literal["x.y", "z"]',
        "fraction.d": ".kinds.Decimal",
    }
    from_sql(folder, "python", schema, Types=entries).write({"out/kinds.py": "class Decimal: ..."}).generate()
    record = load("out.fraction").Fraction
    assert typing.get_type_hints(record) == {
        "a": fractions.Fraction,
        "dict": dict[str, typing.Any],
        "b": datetime.timedelta | None,
        "c": typing.Literal["x.y", "z"] | None,
        "d": load("out.kinds").Decimal | None,
    }
    assert record(a=fractions.Fraction(1, 2)).dict == {}


@pytest.mark.parametrize(
    ("kit", "line", "status", "words"),
    [
        ("pydantic", 'Types."trees.hieght" = "int"', 0, ["warning", "did you mean trees.height?"]),
        ("zod", 'Types.jsnob = "string"', 0, ["warning", "did you mean jsonb?"]),
        ("python", 'Types.jsonb = "Decimal"', 2, ["Decimal is no type", "did you mean decimal.Decimal?"]),
        ("python", 'Types.jsonb = "list[strr]"', 2, ["did you mean str?"]),
        ("python", 'Types.jsonb = "datetime.timedleta"', 2, ["did you mean datetime.timedelta?"]),
        ("pydantic", 'Types.jsonb = "dict[str, typing.Anny]"', 2, ["did you mean typing.Any?"]),
        ("pydantic", 'Types.jsonb = "Optional[str]"', 2, ["did you mean typing.Optional?"]),
        ("pydantic", "Types.jsonb = 3", 2, ["3 is no type"]),
        ("python", 'Types.jsonb = "os.getcwd();x"', 2, ["is no type"]),
        ("sqlalchemy", 'Types.jsonb = "dict[str, int"', 2, ["brackets"]),
        ("typescript", 'Types.jsonb = "strng[]"', 2, ["did you mean string?"]),
        ("typescript", "Singluar = true", 2, ["did you mean Singular?"]),
        ("zod", 'Binary = "base46"', 2, ["utf8, base64"]),
        ("sqlalchemy", 'Base = "Root"', 2, ["app.db.Base"]),
    ],
)
def test_a_mistake_is_reported_at_its_line(folder, kit, line, status, words):
    from_sql(folder, kit, SCHEMA).edit("tplgen.toml", "defines = {}\n", f"[jobs.out.defines]\n{line}")
    message = folder.tplgen("generate", status=status).stderr
    assert message.startswith("tplgen.toml:7:")
    assert [word for word in words if word not in message] == []


def test_models_for_creating_and_updating(folder, load):
    options = {"CreateAndUpdate": True, "Singular": True, "Index": True, "FromAttributes": True}
    from_sql(folder, "pydantic", SCHEMA, extra="views = true", **options).generate()
    models = load("out")
    assert [name for name in models.__all__ if "Tree" in name] == [
        *("TallTree", "Tree", "TreeCreate", "TreeSize", "TreeState", "TreeUpdate")
    ]
    assert list(models.TreeCreate.model_fields) == ["id", "state", "height", "size"]
    assert models.TreeCreate(height=3).model_dump(exclude_unset=True) == {"height": 3}
    assert models.TreeUpdate(size=None).model_dump(exclude_unset=True) == {"size": None}
    for wrong in (models.TreeCreate, lambda: models.TreeUpdate(height=None)):
        with pytest.raises(pydantic.ValidationError):
            wrong()
    assert models.Picker.model_validate(types.SimpleNamespace(id=4)).id == 4


@pytest.mark.parametrize("kit", CODE_KITS)
def test_an_index_and_shared_enums_leave_other_tables_alone(folder, kit):
    from_sql(folder, kit, SCHEMA, Index=True, SharedEnums=True).generate()
    definition = re.compile(rb'Literal\["green"|"green" \||enum\(\["green"')
    assert len(definition.findall(b"".join(folder.tree("out").values()))) == 1

    folder.edit("schema.sql", "motto text", "saying text")
    report = folder.generate()
    assert len(report["written"]) == 1
    assert [name for name in report["rendered"] if "." not in name] == ["out:pickers"]

    folder.edit("schema.sql", "'ripe'", "'ripe', 'rotten'")
    assert any("enums" in path for path in folder.generate()["written"])
    incremental = folder.tree("out")
    folder.generate("--fresh")
    assert folder.tree("out") == incremental


def test_names_that_the_options_would_give_twice(folder, load):
    schema = """
        CREATE TYPE role AS ENUM ('a');
        CREATE TABLE roles (id int, role role);
        CREATE TABLE role_updates (id int);
        CREATE TABLE users (id int); CREATE TABLE "user" (id int);
        CREATE TABLE enums (id int); CREATE TABLE news (id int);
    """
    options = {"CreateAndUpdate": True, "Singular": True, "Index": True, "SharedEnums": True}
    from_sql(folder, "pydantic", schema, Rename={"news": "Items"}, **options).generate()
    models = load("out")
    homes = {
        name: getattr(models, name).__module__
        for name in ("RoleUpdate", "RoleUpdate_2", "User", "Users", "Enum")
    }
    assert list(homes.values()) == ["out.role_updates", "out.roles", "out.user", "out.users", "out.enums_"]
    assert (typing.get_args(models.RoleEnum), models.Items.__name__) == (("a",), "Items")


@pytest.mark.parametrize("kit", ["python", "zod"])
def test_two_tables_with_one_class_are_an_error_in_an_index(folder, kit):
    from_sql(folder, kit, "CREATE TABLE a_1 (id int); CREATE TABLE a1 (id int);", Index=True)
    assert "Rename" in folder.tplgen("generate", status=2).stderr


def test_an_index_of_one_file_gets_a_warning(folder):
    from_sql(folder, "typescript", SCHEMA, Index=True, extra='output = "all.ts"')
    assert "no index" in folder.tplgen("generate").stderr
    assert list(folder.tree("out")) == ["out/all.ts"]


@pytest.mark.parametrize("kit", [*CODE_KITS, "sql", "markdown"])
def test_groups_that_return_nothing_leave_the_output_as_it_is(folder, kit):
    from_sql(folder, kit, SCHEMA).generate()
    before = folder.tree("out")
    groups = "".join(
        f"#GROUP(%{name})\n" for name in ("NameOfModule", "NameOfClass", "NameOfField", "TypeOfField")
    )
    from_sql(folder, kit, SCHEMA, "own.tpl").write({"own.tpl": groups}).generate()
    assert folder.tree("out") == before


def test_a_type_for_one_enum_column(folder):
    own = "#GROUP(%TypeOfField)\n#IF(%FieldID = 'best')\n#RETURN(%Import('farm','Best',3))\n#ENDIF\n"
    from_sql(folder, "pydantic", SCHEMA, "own.tpl").write({"own.tpl": own}).generate()
    assert annotations(folder.read("out/orchards.py")) == {
        "id": "int",
        "name": "str",
        "hours": "Any",
        "best": "Best | None",
    }


def test_a_value_reaches_only_its_own_column(folder, load):
    schema = 'CREATE TABLE parcel ("ShipTo" text, ship_to text, ship_to_2 text, shelfCount int)'
    from_sql(folder, "pydantic", schema, Index=True).generate()
    parcel, keys = load("out.parcel").Parcel, ["ShipTo", "ship_to", "ship_to_2", "shelfcount"]
    for key in keys:
        row = parcel.model_validate({key: "1"}).model_dump(by_alias=True)
        assert (list(row), [name for name, value in row.items() if value]) == (keys, [key])


def test_a_column_called_field_does_not_hide_the_dataclass_function(folder, load):
    from_sql(
        folder, "python", "CREATE TABLE t (field text DEFAULT 'x', tags text[] DEFAULT '{a}')"
    ).generate()
    first, second = load("out.t").T(), load("out.t").T()
    assert (first.field, first.tags) == ("x", ["a"])
    assert first.tags is not second.tags


def test_an_answer_of_the_wrong_shape_is_one_error(folder):
    from_sql(folder, "pydantic", SCHEMA).edit("tplgen.toml", "defines = {}", 'defines = {Types = "str"}')
    (found,) = folder.generate(status=2)["diagnostics"]
    assert "is no answer to the prompt Types" in found["message"]
