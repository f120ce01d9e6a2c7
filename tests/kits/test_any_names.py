"""Whatever a model calls things, and says about them, the code is valid and the text stays text."""

import contextlib
import dataclasses
import json
import random
import runpy
import sqlite3

import pytest

from tests.kits.support import job, set_up

PIECES = [
    *"aB_ 1é名²$%#'\"\\`*/-.:;(){}<>[]|\t\x7f\u00a0\u0301\u2028\U0001f9a6",
    *('"""', "--", "*/", "\\N", "\\x", "class", "None", "id", "Id", "_2", "model_", "Literal", "str"),
]


def text(chance, *more):
    return "".join(chance.choices([*PIECES, *more], k=chance.randint(1, 4)))


def named(chance, count):
    names = {name.upper(): name for name in (text(chance).strip() for _ in range(count)) if name}
    return [{"name": name, "description": text(chance, "\n", "\r")} for name in names.values()]


def random_tables(chance):
    tables = named(chance, 12)
    for table in tables:
        table["fields"] = named(chance, 12)
        for field in table["fields"]:
            value = text(chance, "\n")
            field |= {"type": "MEMO", "default": "'{}'".format(value.replace("'", "''"))}
            field |= {"choices": [value, text(chance)]} if chance.random() < 0.3 else {}
    return tables


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.filterwarnings("error")
def test_random_names_and_text(folder, seed):
    tables = random_tables(random.Random(seed))
    options = {"extra": 'output = "all.py"', "Names": ("snake", "original")[seed % 2]}
    jobs = [job(kit, kit, "library", **options) for kit in ("python", "pydantic", "service")]
    set_up(folder, *jobs, job("sql", "sql", "library")).write(
        {"library.json": json.dumps({"tables": tables})}
    )
    folder.write({"tplgen.toml": folder.read("tplgen.toml").replace(".yaml", ".json")}).generate()

    defaults = [[it["default"][1:-1].replace("''", "'") for it in table["fields"]] for table in tables]
    records = filter(dataclasses.is_dataclass, runpy.run_path(str(folder / "python/all.py")).values())
    assert [list(dataclasses.astuple(record())) for record in records] == defaults
    module = runpy.run_path(str(folder / "pydantic/all.py"), run_name="generated")
    models = [it for it in module.values() if getattr(it, "__module__", "") == "generated"]
    rows = [list(model().model_dump(by_alias=True).items()) for model in models]
    assert [[value for _, value in row] for row in rows] == defaults
    assert [[name for name, _ in row] for row in rows] == [[it["name"] for it in t["fields"]] for t in tables]
    runpy.run_path(str(folder / "service/all.py"))

    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        database.executescript(folder.read("sql/schema.sql"))
        for table, expected in zip(tables, defaults, strict=True):
            name = table["name"].replace('"', '""')
            database.execute(f'INSERT INTO "{name}" DEFAULT VALUES')
            assert list(database.execute(f'SELECT * FROM "{name}"').fetchone()) == expected
