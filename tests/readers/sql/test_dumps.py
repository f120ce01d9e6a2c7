"""One schema, as each database's tools write it, among everything that must be passed over."""

import codecs
import random
import re
import sys
from pathlib import Path

import pytest

from tests.readers.sql.support import Read
from tests.support.postgres import cluster
from tplgen.diagnostics import TplgenError
from tplgen.readers.sql.guess import guess_dialect
from tplgen.text import Source

DUMPS = {path.stem: path.read_text() for path in sorted(Path(__file__).with_name("dumps").iterdir())}
LISTING = """\
#FOR(%File)
%File %FileDescription
  #FOR(%Field)
%FieldID %FieldKind %FieldSize %FieldNullable %FieldDefault %FieldAuto %FieldDescription
  #ENDFOR
#ENDFOR
"""


@pytest.mark.parametrize("dialect", DUMPS)
def test_every_dialect_gives_the_same_schema(dialect):
    assert guess_dialect([Source("s.sql", DUMPS[dialect])]).name == dialect
    read = Read(DUMPS[dialect])
    assert read.columns == {"pen": "id name", "otter": "id pen_id? diet weight? tame born?"}
    assert read.relations == ["otter(pen_id) -> pen(id) on_delete CLEAR"]
    assert read.keys("pen")[0].endswith("(id) primary auto")
    assert read.keys("otter")[1] == "by_birth(pen_id,-born) unique"
    assert [(it["type"], it.get("size"), it.get("default")) for it in read.tables["otter"]["fields"][3:]] == [
        ("DECIMAL", 5, "'-1'" if dialect == "postgres" else "-1"),
        ("BOOL", None, "FALSE"),
        ("DATETIME", None, "CURRENT_TIMESTAMP"),
    ]
    assert read.field("otter.diet")["choices"] == ["fish", "it's; complicated"]
    assert (read.field("pen.name")["size"], read.field("pen.name")["default"]) == (40, "'new'")
    assert read.warnings == []
    if dialect != "sqlite":
        assert read.tables["pen"]["description"] == "Where they live"
        assert read.field("otter.weight")["description"] == "In kilos"


SAVINGS = {
    "bom": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "cp1252": lambda text: text.encode("cp1252") + b"\x1a",
    "blanks": lambda text: text.replace("\n", " \t\n").replace("    ", "\t").encode(),
    "case": lambda text: re.sub(r"\b[A-Z_]{2,}\b", lambda word: word[0].lower(), text).encode(),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("dialect", DUMPS)
def test_how_a_file_was_saved_makes_no_difference(folder, dialect, saving):
    text = DUMPS[dialect].replace("tame", "zähm")
    folder.write({"t.tpl": LISTING, "clean.sql": text, "Saved As.SQL": SAVINGS[saving](text)})
    clean = folder.tplgen("render", "t.tpl", "clean.sql")
    assert "zähm boolean" in clean.stdout
    assert folder.tplgen("render", "t.tpl", "Saved As.SQL") == clean


@pytest.mark.parametrize("dialect", DUMPS)
def test_damage_gives_a_located_error_or_a_schema(dialect):
    chance = random.Random(dialect)
    pieces = re.findall(r"\w+|\s+|.", DUMPS[dialect])
    supply = [*re.findall(r"\w+|\S", "".join(DUMPS.values())), "\0", "(" * 200, "/*", "$$", "9" * 5000]
    errors = 0
    for _ in range(150):
        damaged = list(pieces)
        for _ in range(chance.randint(1, 4)):
            start = chance.randrange(len(damaged))
            damaged[start : start + chance.choice((0, 1, 1, 9))] = chance.choices(
                supply, k=chance.randint(0, 2)
            )
        text = "".join(damaged)
        try:
            Read(text, chance.choice((None, dialect)))
        except TplgenError as failure:
            errors += 1
            for diagnostic in failure.diagnostics:
                assert 1 <= diagnostic.location.line <= text.count("\n") + 1
                assert diagnostic.hint
    assert errors > 20


def by_name(fields):
    """A dump has its own spelling of types and expressions, and its own order of inherited columns."""
    spelt = ("sql_type", "base_type", "sql_default", "sequence", "computed", "identity_options")
    return {field["name"]: field | dict.fromkeys(spelt) for field in fields}


def test_a_real_pg_dump_reads_like_the_script_that_made_the_database():
    script = Path(__file__).with_name("migrated.sql").read_text()
    with cluster() as server:
        dump = server.run("pg_dump", server.database(script))
    written, dumped = Read(script), Read(dump)
    assert dumped.tables.keys() == written.tables.keys()
    assert len(written.columns) == 9
    assert sorted(dumped.relations) == sorted(written.relations)
    for name, table in written.tables.items():
        assert sorted(dumped.keys(name)) == sorted(written.keys(name))
        assert by_name(table["fields"]) == by_name(dumped.tables[name]["fields"])
    assert written.warnings == dumped.warnings == []


def test_sqlglot_is_needed_only_for_a_query(folder, monkeypatch):
    configuration = '[jobs.zoo]\ntemplates = ["t.tpl"]\nmodels = ["s.sql"]\noutput = "out.txt"\n'
    folder.write({"tplgen.toml": configuration, "t.tpl": LISTING, "s.sql": DUMPS["sqlite"]}).generate()
    monkeypatch.setitem(sys.modules, "sqlglot", None)
    folder.write({"s.sql": DUMPS["postgres"]})
    assert folder.generate()["written"] == ["out.txt"]
    folder.write({"s.sql": DUMPS["postgres"] + "CREATE TABLE copy AS SELECT * FROM pen;"})
    assert "tplgen[sql]" in folder.tplgen("generate", status=2).stderr
