"""The columns of views, checked against the rows and the types that real databases give for them."""

import re

import pytest

from tests.readers.sql.differential.compare import facts
from tests.readers.sql.differential.databases import DATABASES
from tests.readers.sql.support import Read
from tests.support import mariadb
from tplgen.readers.sql import read_schema
from tplgen.text import Source

TABLES = [
    "CREATE TABLE pen (id int PRIMARY KEY, name varchar(20) NOT NULL, built"
    " date, area numeric(6, 2) NOT NULL)",
    "CREATE TABLE otter (id int PRIMARY KEY, pen_id int, name varchar(9) NOT"
    " NULL, kilos double precision NOT NULL)",
]
ROWS = [
    "INSERT INTO pen VALUES (1, 'north', NULL, 2.5), (2, 'south', '2030-01-01', 4)",
    "INSERT INTO otter VALUES (1, 1, 'Ada', 9.5), (3, NULL, 'Bo', 7)",
]

# Each query, with its columns. With the rows above, exactly those marked ? hold a NULL.
QUERIES = {
    "SELECT * FROM pen": "id name built? area",
    "SELECT p.name, o.name AS otter FROM pen p JOIN otter o ON o.pen_id = p.id": "name otter",
    "SELECT p.name, o.name AS otter, kilos FROM pen p"
    " LEFT JOIN otter o ON o.pen_id = p.id": "name otter? kilos?",
    "SELECT p.name, o.id FROM pen p RIGHT JOIN otter o ON o.pen_id = p.id": "name? id",
    "SELECT * FROM otter LEFT JOIN (SELECT id, area FROM pen) p USING (id)": "id pen_id? name kilos area?",
    "SELECT p.id, q.area FROM pen p"
    " LEFT JOIN (otter o JOIN pen q ON q.id = o.pen_id) ON o.id = p.id": "id area?",
    "SELECT count(*) AS n, max(kilos) AS most, sum(id) AS total FROM otter WHERE id < 0": "n most? total?",
    "SELECT name, count(*) AS n, max(kilos) AS most, avg(id) AS mean"
    " FROM otter GROUP BY name": "name n most mean",
    "SELECT p.id, sum(kilos) AS kilos FROM pen p"
    " LEFT JOIN otter o ON pen_id = p.id GROUP BY p.id": "id kilos?",
    "SELECT coalesce(pen_id, 0) AS a, nullif(id, 1) AS b, id + pen_id AS c, id * 2 AS d"
    " FROM otter": "a b? c? d",
    "SELECT CASE WHEN id = 1 THEN name END AS a, CASE id WHEN 1 THEN 1 ELSE 0.5 END AS b FROM pen": "a? b",
    "SELECT upper(name) AS a, length(name) AS b, area * id AS c, 'x' AS d, round(area, 1) AS e"
    " FROM pen": "a b c d e",
    "SELECT (SELECT name FROM otter WHERE pen_id = p.id) AS a, (SELECT count(*)"
    " FROM otter) AS b FROM pen p": "a? b",
    "SELECT id, name FROM pen UNION ALL SELECT pen_id, name FROM otter": "id? name",
    "SELECT NULL AS built UNION SELECT built FROM pen": "built?",
    "WITH big (a, b) AS (SELECT id, built FROM pen) SELECT big.* FROM big": "a b?",
    "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3) SELECT i FROM n": "i",
    "SELECT row_number() OVER (ORDER BY id) AS a, lag(name) OVER (ORDER BY id) AS b FROM pen": "a b?",
}
POSTGRES_QUERIES = {
    "SELECT * FROM (SELECT id, area FROM pen) p FULL JOIN (SELECT id, kilos"
    " FROM otter) o USING (id)": "id area? kilos?",
    "SELECT name, count(*) FROM pen GROUP BY ROLLUP (name)": "name? count",
    "SELECT array_agg(id), string_agg(name, ','), jsonb_agg(name), bool_or(id > 1) FROM pen WHERE false": (
        "array_agg? string_agg? jsonb_agg? bool_or?"
    ),
    "SELECT id::text, built + 1 AS a, now() - built AS b, extract(year"
    " FROM built), built IS NULL AS c FROM pen": ("id a? b? extract? c"),
    "SELECT date_trunc('day', built), to_char(built, 'YY'), built + interval '1 day' AS a, now() FROM pen": (
        "date_trunc? to_char? a? now"
    ),
    "SELECT to_jsonb(built) -> 'a' AS a, '{}'::json ->> 'a' AS b, ARRAY[id] AS"
    " c, name || id AS d FROM pen": "a? b? c d",
    "SELECT n, x.name FROM generate_series(1, 3) n LEFT JOIN LATERAL (SELECT *"
    " FROM pen WHERE id = n) x ON true": "n name?",
    "SELECT * FROM unnest(ARRAY['a', NULL]) WITH ORDINALITY AS u (tag, place)": "tag? place",
    "SELECT * FROM (VALUES (1, 'a'), (2, NULL)) v (n, word)": "n word?",
    "SELECT count(*) FILTER (WHERE id > 1), sum(id) FILTER (WHERE id > 1)"
    " FROM pen GROUP BY name": "count sum?",
    "SELECT DISTINCT ON (id) id, EXISTS (SELECT 1 FROM otter) FROM pen": "id exists",
}


@pytest.fixture(scope="module", params=DATABASES)
def database(request):
    with DATABASES[request.param].start() as running:
        yield running


def kinds(found):
    """Return the name and the kind of each column of the view v, from the facts of a catalog."""
    return sorted(
        match[1] for fact in found if (match := re.match(r"(?:public\.)?v column (\d+: \S+ \S+)", fact))
    )


def test_columns_are_those_of_the_database(database):
    for query, expected in (QUERIES | (POSTGRES_QUERIES if database.dialect == "postgres" else {})).items():
        statements = [*TABLES, f"CREATE VIEW v AS {query}"]
        database.reset()
        assert all(map(database.accepts, statements + ROWS)), query
        read = Read(";".join(statements), database.dialect, views=True)
        assert (read.columns.get("v"), read.warnings) == (expected, []), query
        holds_null = [
            None in column for column in zip(*database.rows(f"SELECT * FROM v -- {query}"), strict=True)
        ]
        assert holds_null == [name.endswith("?") for name in expected.split()], query
        if database.dialect != "sqlite":  # which gives no type to an expression
            document = read_schema([Source("s.sql", ";".join(statements))], database.dialect, [], views=True)
            assert kinds(facts(document, database.dialect)) == kinds(database.catalog()), query


def view(script, dialect="postgres"):
    return Read(";".join([*TABLES, script]), dialect, views=True)


def test_views_are_read_only_on_request():
    script = "CREATE TABLE t (a int); CREATE MATERIALIZED VIEW v AS SELECT a FROM t WITH NO DATA"
    assert list(Read(script).tables) == ["t"]
    assert [table.get("is_view") for table in Read(script, views=True).tables.values()] == [None, True]


def test_a_view_follows_a_later_change_of_not_null():
    read = view("""CREATE VIEW v AS SELECT name, built FROM pen; CREATE VIEW w AS SELECT * FROM v;
        ALTER TABLE pen RENAME name TO title;
        ALTER TABLE pen ALTER title DROP NOT NULL, ALTER built SET NOT NULL""")
    assert read.columns["v"] == read.columns["w"] == "name? built"


def test_enums_domains_and_the_types_of_functions_survive():
    read = view("""CREATE TYPE tide AS ENUM ('ebb'); CREATE DOMAIN code AS char(2) NOT NULL;
        CREATE TABLE dip (tide tide NOT NULL, code code);
        CREATE FUNCTION last_day(int) RETURNS date AS 'SELECT now()' LANGUAGE sql;
        CREATE VIEW v AS SELECT dip.*, last_day(id) FROM pen LEFT JOIN dip ON true;
        ALTER TYPE tide ADD VALUE 'flood'""")
    assert read.columns["v"] == "tide? code? last_day?"
    assert read.field("v.tide")["choices"] == ["ebb", "flood"]
    assert (read.field("v.code")["size"], read.field("v.last_day")["type"]) == (2, "DATE")


def test_a_view_keeps_its_comments_and_a_materialized_one_its_indexes():
    read = view("""CREATE MATERIALIZED VIEW v (number) AS SELECT id FROM pen;
        CREATE UNIQUE INDEX ON v (number);
        COMMENT ON MATERIALIZED VIEW v IS 'Numbers'; COMMENT ON COLUMN v.number IS 'Of a pen';
        ALTER MATERIALIZED VIEW v RENAME TO w""")
    assert (read.tables["w"]["description"], read.field("w.number")["description"]) == ("Numbers", "Of a pen")
    assert read.keys("w") == ["v_number_idx(number) unique"]


def test_a_view_does_not_rename_a_table_of_the_same_name():
    read = view("SET search_path = api, public; CREATE VIEW pen AS SELECT id FROM pen")
    assert (read.columns["pen"], read.columns["api.pen"]) == ("id name built? area", "id")


def test_sqlite_works_a_view_out_anew():
    assert (
        view("CREATE VIEW v AS SELECT * FROM otter; ALTER TABLE otter ADD toy text", "sqlite")
        .columns["v"]
        .endswith("toy?")
    )


def test_mysql_keeps_a_views_names_and_follows_the_types():
    read = view("CREATE VIEW v AS SELECT * FROM pen; ALTER TABLE pen ADD a int, MODIFY built text", "mysql")
    assert (read.columns["v"], read.field("v.built")["sql_type"]) == ("id name built? area", "TEXT")


def test_sql_servers_views_may_come_before_their_tables():
    script = """CREATE VIEW [dbo].[v] WITH SCHEMABINDING AS
        SELECT TOP 9 p.[id], label = ISNULL(p.built, GETDATE()), x.name
        FROM dbo.pen p OUTER APPLY (SELECT name FROM otter) x
        GO
        """
    assert Read(script + ";".join(TABLES), "sqlserver", views=True).columns["v"] == "id label name?"


def test_the_views_of_a_real_mariadb_dump():
    script = ";".join(
        [*TABLES, "CREATE VIEW v AS SELECT p.id, kilos FROM pen p LEFT JOIN otter o ON pen_id = p.id"]
    )
    with mariadb.server() as server:
        dump = server.run("mariadb-dump", server.database(script + "; CREATE VIEW a AS SELECT * FROM v"))
    read = Read(dump, views=True)
    assert (read.columns["v"], read.columns["a"], read.warnings) == ("id kilos?", "id kilos?", [])
    assert read.field("a.kilos")["type"] == "REAL"


@pytest.mark.parametrize(
    ("query", "expected", "is_kept"),
    [
        ("SELECT id, mystery(id) AS odd FROM pen", "cannot work out the type of odd in view v", True),
        (
            "SELECT * FROM elsewhere",
            "cannot work out the columns of view v, so it is left out: those of",
            False,
        ),
        ("SELECT FROM WHERE", "sqlglot cannot read its query", False),
    ],
)
def test_what_cannot_be_worked_out_is_a_warning(query, expected, is_kept):
    read = view(f"CREATE VIEW v AS {query}")
    (warning,) = read.warnings
    assert expected in warning
    assert ("v" in read.tables) == is_kept


def test_turning_views_on_is_noticed(folder):
    job = '[jobs.a]\ntemplates = ["t.tpl"]\nmodels = ["s.sql"]\noutput = "out.txt"\n'
    listing = "#FOR(%File)\n%File %FileIsView;\n#ENDFOR\n"
    script = "CREATE TABLE t (a int); CREATE VIEW v AS SELECT a FROM t;"
    folder.write({"tplgen.toml": job, "t.tpl": listing, "s.sql": script}).generate()
    assert folder.read("out.txt").split() == ["t", ";"]
    folder.write({"tplgen.toml": job + "views = true\n"}).generate()
    assert folder.read("out.txt").split() == ["t", ";", "v", "1;"]
