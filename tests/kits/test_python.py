"""The Python kits, judged by Python, mypy and ruff."""

import dataclasses
import datetime
import importlib
import string
import warnings
from decimal import Decimal

import pydantic
import pytest
from sqlalchemy.orm import configure_mappers

from tests.kits.support import ALL_MODELS, generated, importing, job
from tests.support.project import Folder

KITS = ("python", "pydantic", "service", "sqlalchemy")
TYPES = {"numbers.whole": "fractions.Fraction", "jsonb": "dict[str, typing.Any]", "text": "str"}
SHARED = {"Singular": True, "SharedEnums": True, "Index": True, "NullableElements": True, "Types": TYPES}
OPTIONS = {
    "python": SHARED,
    "service": SHARED,
    "sqlalchemy": SHARED | {"Relationships": False},
    "pydantic": SHARED
    | {"CreateAndUpdate": True, "FromAttributes": True, "Binary": "base64"}
    | {"BigIntegers": "string", "NonFinite": True},
}
ONE_FILE = {"extra": 'output = "all.py"', "Index": False}
JOBS = {
    **{f"{kit}_{model}": (kit, model, {}) for kit in KITS for model in ALL_MODELS},
    **{
        f"{kit}_{name.lower()}": (kit, "postgres", {name: value})
        for kit in KITS
        for name, value in OPTIONS[kit].items()
    },
    **{f"{kit}_all": (kit, "postgres", OPTIONS[kit]) for kit in KITS},
    **{f"{kit}_all_single": (kit, "postgres", OPTIONS[kit] | ONE_FILE) for kit in KITS},
    **{f"{kit}_all_awkward": (kit, "awkward", OPTIONS[kit] | {"Types": {}}) for kit in KITS},
    "sqlalchemy_related_single": ("sqlalchemy", "related", ONE_FILE),
    **{f"{kit}_original": (kit, "awkward", {"Names": "original"}) for kit in KITS},
    **{f"{kit}_single": (kit, "awkward", {"extra": 'output = "all.py"'}) for kit in KITS},
    "python_frozen": ("python", "library", {"Frozen": True, "Slots": True}),
    "pydantic_strict": ("pydantic", "library", {"Frozen": True, "Extra": "forbid", "Limits": False}),
    "service_importing": ("service", "lengthy", {"Records": "pydantic_lengthy"}),
    "service_importing_uuid": ("service", "bakery", {"Records": "python_bakery"}),
    "service_importing_awkward": ("service", "awkward", {"Records": "python_awkward"}),
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    jobs = [job(name, kit, model, **options) for name, (kit, model, options) in JOBS.items()]
    folder = generated(Folder(tmp_path_factory.mktemp("python")), *jobs)
    folder.write({path: folder.read(path) or "" for path in (f"{name}/__init__.py" for name in JOBS)})
    with importing(folder):
        yield folder


def test_mypy_accepts_the_output(project):
    project.run("mypy", "--strict", *JOBS)


def test_ruff_accepts_the_output(project):
    project.run("ruff", "check", "--isolated", "--ignore", "N999", *JOBS)
    project.run("ruff", "check", "--isolated", "--select", "B,C4,E,F,I,PIE,RET,SIM,UP,W", *JOBS)


def test_the_output_needs_no_formatter(project):
    project.run("ruff", "format", "--isolated", "--diff", *JOBS)


def test_a_longer_line_length_needs_none_either(folder):
    generated(folder, *(job(kit, kit, "lengthy", LineLength=110) for kit in KITS))
    folder.run("ruff", "format", "--isolated", "--line-length", "110", "--diff", *KITS)


@pytest.mark.parametrize("kit", ["python", "pydantic"])
def test_names_and_defaults_of_any_length_need_none(folder, kit):
    kinds = ["timestamp", "text[]", "numeric(9, 2) DEFAULT 4.5", "integer DEFAULT 12345"]
    kinds += [f"{kind} DEFAULT '{'x' * size}'" for kind in ("text", "varchar(99)") for size in (9, 78, 79)]
    kinds += [f"{kind} NOT NULL" for kind in kinds]
    columns = ", ".join(
        f"{letter * length} {kind}"
        for letter, kind in zip(string.ascii_lowercase, kinds, strict=False)
        for length in range(1, 64)  # the longest name in PostgreSQL
    )
    configuration = f'[jobs.j]\ntemplates = ["kit:{kit}"]\nmodels = ["m.sql"]\n'
    folder.write({"tplgen.toml": configuration, "m.sql": f"CREATE TABLE wide ({columns});"}).generate()
    folder.run("ruff", "format", "--isolated", "--diff", "wide.py")


def test_every_module_imports_without_a_warning(project):
    paths = [path for name in JOBS for path in project.tree(name)]
    assert len(paths) > 80
    with warnings.catch_warnings(action="error"):
        for path in paths:
            importlib.import_module(path.removesuffix(".py").replace("/", "."))
        configure_mappers()


def test_a_dataclass_has_the_columns_types_and_defaults(project):
    member = importlib.import_module("python_library.member").Member
    record = member(id=1, full_name="Ada", joined_on=datetime.date(2030, 1, 2))
    assert (record.email, record.tier) == (None, "standard")
    assert member.__annotations__["email"] == str | None
    frozen = importlib.import_module("python_frozen.book").Book(id=1, title="T", price=Decimal(1))
    with pytest.raises(dataclasses.FrozenInstanceError):
        frozen.id = 2


def test_names_that_clash_are_numbered_and_text_stays_text(project):
    record = importlib.import_module("python_awkward.class_").Class
    fields = {field.name: field.default for field in dataclasses.fields(record)}
    assert len(fields) == 26
    assert [fields[name] for name in ("first_name", "first_name_2")] == ['it\'s \\ "x"', "two\nlines"]
    assert {"from_", "int_", "große_e", "field_2fa", "名前", "m2", "first_name_3"} <= set(fields)
    assert record.__doc__.startswith('He said """stop""" */ --> \\N{x}')
    assert "line two\\\n" in record.__doc__


def test_a_group_gives_its_members_and_an_overlay_is_left_out(project):
    record = importlib.import_module("python_awkward.order_details").OrderDetails
    assert record.__annotations__ == {"class_": int, "label": str, "stamp": str, "town": list[str]}


def test_pydantic_loads_a_row_by_its_column_names_and_checks_it(project):
    book = importlib.import_module("pydantic_library.book").Book
    row = {"Id": 1, "Title": "Emma", "Price": 12.5, "Lendable": 0}
    loaded = book.model_validate(row)
    assert loaded == book(id=1, title="Emma", price=Decimal("12.5"), lendable=False)
    assert loaded.model_dump(by_alias=True) == row
    assert book.model_fields["price"].description == "What a replacement costs."
    lax = importlib.import_module("pydantic_strict.book").Book
    for fault in ({"Title": "x" * 201}, {"Price": "1.234"}):
        lax.model_validate(row | fault)
        with pytest.raises(pydantic.ValidationError):
            book.model_validate(row | fault)
    with pytest.raises(pydantic.ValidationError):
        lax.model_validate(row | {"Shelf": 3})


def test_pydantic_keeps_every_awkward_column_name_as_an_alias(project):
    fields = importlib.import_module("pydantic_awkward.class_").Class.model_fields
    columns = [field.alias or name for name, field in fields.items()]
    assert len(set(columns)) == 26
    assert {"first name", "first_name", "FirstName", 'say "hi"', "%", "json", "model_config"} <= set(columns)


def test_a_services_code_survives_a_change_of_the_model(folder):
    generated(folder, job("out", "service", "library"))
    folder.edit("out/book_service.py", "raise NotImplementedError", "return self.shelf.get(id)")
    folder.edit("library.yaml", "{name: Lendable,", "{name: ForLoan,")
    assert folder.generate()["written"] == ["out/book_service.py"]
    assert "        return self.shelf.get(id)\n" in folder.read("out/book_service.py")
    assert "for_loan: bool" in folder.read("out/book_service.py")

    folder.edit(
        "library.yaml", "primary: true, auto: true}\n      - {name: ByTitle", "}\n      - {name: ByTitle"
    )
    assert "Body.Book.get" in folder.tplgen("generate", status=3).stderr
    assert "self.shelf" in folder.read("out/book_service.py")
