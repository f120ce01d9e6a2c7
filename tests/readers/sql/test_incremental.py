"""After any edit, updating a saved replay gives what reading everything gives."""

import json
import random
from types import SimpleNamespace

import pytest

from tplgen.diagnostics import TplgenError
from tplgen.readers.sql import replay
from tplgen.readers.sql.incremental.saved import Saved, Scripts
from tplgen.readers.sql.incremental.update import update
from tplgen.readers.sql_files import SqlFiles
from tplgen.text import Source, digest

ONE_CORE = SimpleNamespace(progress=lambda *_: None, map_on_cores=map)

# T and U are tables, C and D columns, Y and Z types, V a view, and N a number.
COMMON = [
    *["CREATE TABLE {T} (id int PRIMARY KEY, {C} text)"] * 3,
    "CREATE TABLE IF NOT EXISTS {T} (id int PRIMARY KEY, {C} int REFERENCES {U} (id))",
    "CREATE TABLE {T} AS SELECT * FROM {U}",
    *["ALTER TABLE {T} ADD COLUMN {C} int NOT NULL DEFAULT {N}"] * 2,
    "ALTER TABLE {T} DROP COLUMN {C}",
    "ALTER TABLE {T} RENAME COLUMN {C} TO {D}",
    "ALTER TABLE {T} RENAME TO {U}",
    "ALTER TABLE {T} ADD FOREIGN KEY ({C}) REFERENCES {U} (id)",
    "DROP TABLE IF EXISTS {T}",
    "CREATE UNIQUE INDEX i{N} ON {T} ({C})",
    "CREATE INDEX e{N} ON {T} ((id + 1))",
    "CREATE VIEW {V} AS SELECT * FROM {T}",
    "DROP VIEW IF EXISTS {V}",
    "CREATE TEMPORARY TABLE {T} (id int)",
    "CREATE TABLE {T} AS SELECT unheard_of({N}) AS {C}",  # a table with a warning of its own
]
STATEMENTS = {
    "postgres": [
        *COMMON,
        "CREATE TYPE {Y} AS ENUM ('a{N}')",
        "CREATE DOMAIN {Y} AS {Z} NOT NULL",
        "ALTER TYPE {Y} ADD VALUE 'b{N}'",
        "ALTER TYPE {Y} RENAME TO {Z}",
        "ALTER DOMAIN {Y} SET DEFAULT {N}",
        "DROP TYPE IF EXISTS {Y} CASCADE",
        *["ALTER TABLE {T} ADD COLUMN {C} {Y}"] * 2,
        "CREATE TABLE {T} (LIKE {U} INCLUDING ALL)",
        "CREATE TABLE {T} ({C} serial UNIQUE) INHERITS ({U})",
        "ALTER TABLE {T} ALTER COLUMN {C} SET NOT NULL",
        "ALTER TABLE {T} SET SCHEMA side",
        "DROP TABLE IF EXISTS {T} CASCADE",
        "DROP INDEX IF EXISTS i{N}",
        "DROP SCHEMA IF EXISTS side CASCADE",
        "SET search_path = side, public",
        "COMMENT ON TABLE {T} IS 'note {N}'",
        "DO $$ BEGIN ALTER TABLE {T} ADD COLUMN {C} date; END $$",
        "CREATE OR REPLACE PROCEDURE p() LANGUAGE plpgsql AS $$ BEGIN ALTER TABLE {T} ADD {C} real; END $$",
        "CALL p()",
        "CALL unheard_of()",  # a step with a warning
    ],
    "mysql": [
        *COMMON,
        "USE side",
        "ALTER TABLE {T} MODIFY {C} bigint FIRST",
        "SET @s = 'ALTER TABLE {T} ADD {C} int'",
        "PREPARE q FROM @s; EXECUTE q",
    ],
    None: [*COMMON, "CREATE TABLE {T} (id serial, {C} jsonb)", "CREATE TABLE {T} (id int AUTO_INCREMENT)"],
}


def scripts_of(files, dialect=None):
    texts = {path: "".join(f"{line};\n" for line in lines) for path, lines in files}
    digests = {path: digest(text) for path, text in texts.items()}

    def read(path):
        return Source(path, texts[path], digests[path])

    return Scripts(list(texts), list(digests.values()), read, dialect, True, True)


def updated(saved, scripts):
    result = update(saved, scripts, ONE_CORE)
    return result and Saved._make(json.loads(json.dumps(result)))


def essence(part):
    part = json.loads(json.dumps(part))
    return part["tables"], part["relations"], sorted(part["diagnostics"])


def read_everything(scripts):
    """Return the part's essence, or None where `update` leaves the scripts to `read_schema`."""
    try:
        part = SqlFiles(scripts).parse()
    except TplgenError:
        return None
    is_valid = all(severity != "error" for severity, *_ in part["diagnostics"])
    return essence(part) if part["tables"] and is_valid else None


def statement(draw, dialect):
    pools = {"TU": [f"t{n}" for n in range(7)], "CD": "abcd", "YZ": ["y0", "y1"], "V": ["v0"], "N": "123"}
    names = {letter: draw.choice(pool) for letters, pool in pools.items() for letter in letters}
    return draw.choice(STATEMENTS[dialect]).format(**names)


def edited(files, draw, dialect):
    files = [(path, list(lines)) for path, lines in files]
    position = draw.randrange(len(files))
    _, lines = files[position]
    new_path, line = f"{draw.getrandbits(32)}.sql", draw.randrange(len(lines) + 1)
    match draw.choice(
        ["append", "append", "insert", "insert", "replace", "delete", "remove", "move", "rename"]
    ):
        case "append":
            files.append((new_path, [statement(draw, dialect)]))
        case "insert":
            lines.insert(line, statement(draw, dialect))
        case "replace":
            lines[line : line + 1] = [statement(draw, dialect)]
        case "delete":
            del lines[line : line + 1]
        case "remove" if files[1:]:
            del files[position]
        case "move":
            files.insert(draw.randrange(len(files)), files.pop(position))
        case _:
            files[position] = new_path, lines
    return files


def play(dialect, seed, edits):
    draw = random.Random(seed)
    files, saved = [("0.sql", ["CREATE TABLE t0 (id int PRIMARY KEY)"])], Saved()
    for _ in range(edits):
        attempt = edited(files, draw, dialect)
        scripts = scripts_of(attempt, dialect)
        result = updated(saved, scripts)
        assert (result and essence(result.part())) == read_everything(scripts), (seed, files, attempt)
        if result:
            files, saved = attempt, result


@pytest.mark.parametrize("dialect", STATEMENTS)
def test_random_edits_give_what_reading_everything_gives(dialect):
    for seed in range(4):
        play(dialect, seed, 100)


@pytest.mark.parametrize("edit", ["append", "first", "middle"])
def test_only_the_statements_that_an_edit_concerns_are_applied(monkeypatch, edit):
    lines = [f"CREATE TABLE t{n} (id int PRIMARY KEY, up int REFERENCES t{max(n - 1, 0)})" for n in range(50)]
    saved = updated(Saved(), scripts_of([("1.sql", lines)]))
    files = [("1.sql", lines), ("2.sql", ["ALTER TABLE t20 ADD more int"])]
    if edit != "append":
        line = 0 if edit == "first" else 20
        lines[line] = lines[line].replace("(id", "(more int, id")
        del files[1]
    expected, applied, apply = read_everything(scripts_of(files)), set(), replay.apply_ddl
    monkeypatch.setattr(replay, "apply_ddl", lambda it, catalog: applied.add(it.text) or apply(it, catalog))
    assert essence(updated(saved, scripts_of(files)).part()) == expected
    assert len(applied) <= 4  # the edit, its table, and the tables at the other end of its foreign keys


def test_warnings_are_repeated_without_their_statements_until_their_script_is_edited(monkeypatch):
    lines = [
        "CREATE TABLE a (id int REFERENCES auth.users)",
        "CREATE INDEX ON a ((id + 1))",
        "CALL unheard_of()",
    ]
    files = [("1.sql", lines), ("2.sql", ["CREATE TABLE b (id int)"])]
    saved = updated(Saved(), scripts_of(files[:1], "postgres"))
    expected, applied, apply = read_everything(scripts_of(files, "postgres")), set(), replay.apply_ddl
    assert len(expected[2]) == 3
    monkeypatch.setattr(replay, "apply_ddl", lambda it, catalog: applied.add(it.text) or apply(it, catalog))
    assert essence(updated(saved, scripts_of(files, "postgres")).part()) == expected
    assert applied == {"CREATE TABLE b (id int)"}

    lines[0] = f"\n{lines[0]}"
    moved = scripts_of(files, "postgres")
    assert essence(updated(saved, moved).part()) == read_everything(moved)
