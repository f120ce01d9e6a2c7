"""kit:sql, judged by the databases."""

import contextlib
import sqlite3

import pytest

from tests.kits.support import MODELS, from_sql, generated, job
from tests.support.postgres import cluster

ROWS = """\
INSERT INTO "Member" ("FullName") VALUES ('Ada');
INSERT INTO "Book" ("Title", "Price") VALUES ('Emma', 12.5);
INSERT INTO "Loan" ("MemberId", "BookId", "DueOn") VALUES (1, 1, '2030-01-02');
"""
FORBIDDEN = [
    'DELETE FROM "Book"',
    """UPDATE "Member" SET "Tier" = 'gold'""",
    'UPDATE "Member" SET "FullName" = NULL',
    """INSERT INTO "Member" ("FullName", "Email") VALUES ('A', 'same'), ('B', 'same')""",
]


@pytest.fixture(scope="module")
def postgres():
    with cluster() as server:
        yield server


def script(folder, model, **defines):
    return generated(folder, job("out", "sql", model, **defines)).read("out/schema.sql")


@contextlib.contextmanager
def sqlite(text):
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        database.executescript(f"PRAGMA foreign_keys = ON; {text}")
        yield database


@pytest.mark.parametrize(("model", "tables"), list(zip(MODELS, (3, 3, 6, 1), strict=True)))
def test_both_databases_accept_the_script(folder, postgres, model, tables):
    with sqlite(script(folder, model)) as database:
        count = "SELECT count(*) FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite_%'"
        assert database.execute(count).fetchone() == (tables,)
        assert database.execute("PRAGMA foreign_key_check").fetchall() == []
    name = postgres.database(script(folder, model, Dialect="postgres"))
    assert postgres.query(name, "SELECT count(*) FROM pg_tables WHERE schemaname = 'public'") == f"{tables}\n"


def test_sqlite_enforces_the_model(folder):
    with sqlite(script(folder, "library") + ROWS) as database:
        assert database.execute('SELECT "Id", "Tier" FROM "Member"').fetchall() == [(1, "standard")]
        for statement in FORBIDDEN:
            with pytest.raises(sqlite3.IntegrityError):
                database.execute(statement)
        database.execute('DELETE FROM "Member"')
        assert database.execute('SELECT * FROM "Loan"').fetchall() == []


def test_postgres_enforces_the_model(folder, postgres):
    name = postgres.database(script(folder, "library", Dialect="postgres") + ROWS)
    for statement in FORBIDDEN:
        with pytest.raises(AssertionError, match="violates"):
            postgres.query(name, statement)
    assert postgres.query(name, 'DELETE FROM "Member"; SELECT count(*) FROM "Loan"') == "0\n"


def test_awkward_text_arrives_as_it_is_and_what_is_left_out_is_named(folder, postgres):
    text = script(folder, "awkward", Dialect="postgres")
    comment = postgres.query(postgres.database(text), """SELECT obj_description('"class"'::regclass)""")
    assert comment.startswith('He said """stop""" */ --> \\N{x} \'quoted\'')
    assert "line one\nline two\\\n" in comment
    assert [line.strip() for line in text.splitlines() if "Left out" in line] == [
        "-- Left out: DEFAULT '0000-00-00'",
        "-- Left out: DEFAULT 1; DROP TABLE x",
        "-- Left out: the foreign key to class, whose linked fields are not unique.",
        "-- Left out: the key ByDay, which is not made of columns.",
        "-- Left out: the foreign key to class, which links fields that cannot be compared.",
        "-- Left out: Empty, which has no columns of its own.",
        "-- Left out: Klass, which has no columns of its own.",
    ]


def test_verbatim_keeps_the_databases_own_defaults(folder, postgres):
    name = postgres.database(script(folder, "bakery", Dialect="postgres", Verbatim=True))
    assert postgres.query(name, "INSERT INTO customer_order DEFAULT VALUES RETURNING state") == "placed\n"


RUGS = """\
CREATE TABLE rug (
    wide int NOT NULL CHECK (wide > 0),
    area int GENERATED ALWAYS AS (wide * wide) STORED,
    shout text GENERATED ALWAYS AS (upper(name)) STORED,
    name text,
    sold boolean NOT NULL DEFAULT false,
    opens timetz DEFAULT '08:00+02'
);
CREATE UNIQUE INDEX rug_name ON rug (name) WHERE NOT sold;
CREATE UNIQUE INDEX rug_lower ON rug (lower(name), wide);
"""


def test_expressions_are_kept_for_their_own_database(folder, postgres):
    from_sql(folder, "sql", RUGS, Dialect="postgres").generate()
    name = postgres.database(folder.read("out/schema.sql"))
    rows = "INSERT INTO rug (wide, name, sold) VALUES (3, 'a', true), (3, 'a', false) RETURNING area, opens"
    assert postgres.query(name, rows) == "9|08:00:00+02\n" * 2
    for statement in (rows, "INSERT INTO rug (wide) VALUES (0)"):
        with pytest.raises(AssertionError, match="violates"):
            postgres.query(name, statement)


def test_expressions_of_another_database_are_named(folder):
    from_sql(folder, "sql", RUGS).generate()
    assert [line.strip() for line in folder.read("out/schema.sql").splitlines() if "Left out" in line] == [
        "-- Left out: CHECK (wide > 0)",
        "-- Left out: GENERATED ALWAYS AS (wide * wide)",
        "-- Left out: GENERATED ALWAYS AS (upper(name))",
        "-- Left out: WITH TIME ZONE",
        "-- Left out: that the next index is UNIQUE WHERE NOT sold",
        "-- Left out: the unique index rug_lower on lower(name), wide.",
    ]


def test_sqlite_has_no_time_with_a_zone_and_says_so(folder):
    from_sql(folder, "sql", "CREATE TABLE shift (starts time, ends timetz)").generate()
    assert '"starts" TIME,\n    -- Left out: WITH TIME ZONE\n    "ends" TIME' in folder.read("out/schema.sql")
