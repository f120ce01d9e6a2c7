"""DDL in strings, blocks and routines is applied where it is plain, and reported where it is not."""

import pytest

from tests.readers.sql.support import Read
from tests.support import mariadb, postgres

T = "CREATE TABLE t (a int);\n"


def block(code):
    return f"DO $$ {code} $$;"


def routine(head, code):
    return f"CREATE {head} LANGUAGE plpgsql AS $body$ {code} $body$;\n"


# Each of these adds the column b.
APPLIED = {
    "postgres": [
        block("BEGIN EXECUTE 'ALTER TABLE t ADD b text DEFAULT ''x'''; END"),
        block("BEGIN EXECUTE $q$ALTER TABLE t ADD b int$q$; END"),
        block(r"BEGIN EXECUTE E'ALTER TABLE t\nADD b int'; END"),
        block("BEGIN EXECUTE format('ALTER TABLE %I ADD %2$s int DEFAULT %3$L', 't', 'b', '1'); END"),
        block("DECLARE n text := 'b'; BEGIN EXECUTE 'ALTER TABLE t ADD ' || quote_ident(n) || ' int'; END"),
        block("DECLARE s text; BEGIN s = 'ALTER TABLE t'; s := s || ' ADD b int'; EXECUTE s; END"),
        block("DECLARE s text; BEGIN SELECT 'ALTER TABLE t ADD b int' INTO s; EXECUTE s; END"),
        "DO 'BEGIN ALTER TABLE t ADD b int; END';",
        "DO LANGUAGE plpgsql $$ BEGIN ALTER TABLE t ADD b int; END $$;",
        "SELECT 'ALTER TABLE t ADD b int' \\gexec\n",
        routine("PROCEDURE grow()", "BEGIN ALTER TABLE t ADD b int; END") + "CALL grow();",
        routine("FUNCTION grow() RETURNS void", "BEGIN ALTER TABLE t ADD b int; END")
        + "SELECT public.grow();",
        routine(
            "FUNCTION grow(n text, m text = 'int') RETURNS int",
            "BEGIN EXECUTE format('ALTER TABLE t ADD %I %s', n, m); RETURN 1; END",
        )
        + routine("FUNCTION outer_one(text) RETURNS int", "BEGIN RETURN grow(n => $1); END")
        + block("BEGIN PERFORM outer_one('b'); END"),
        "CREATE FUNCTION grow() RETURNS void AS 'ALTER TABLE t ADD b int' LANGUAGE sql; SELECT *"
        " FROM grow();",
    ],
    "mysql": [
        "PREPARE s FROM 'ALTER TABLE t ADD b int'; EXECUTE s; DEALLOCATE PREPARE s;",
        "SET @a = 1, @n = 'b'; SET @s := CONCAT('ALTER TABLE t ADD ', @n, ' int'); PREPARE s"
        " FROM @s; EXECUTE s;",
        "SET @s = (SELECT IF(COUNT(*) = 0, \"ALTER TABLE t ADD b int\", 'DO 0') FROM t); PREPARE s"
        " FROM @s; EXECUTE s;",
        "SELECT CASE WHEN 1 THEN 'ALTER TABLE t ADD b int' ELSE 'DO 0' END INTO @s; EXECUTE IMMEDIATE @s;",
        "DELIMITER $$\nCREATE PROCEDURE grow(IN x varchar(9), IN n varchar(9)) BEGIN\n"
        "SET @s = CONCAT('ALTER TABLE `', x, '` ADD ', n, ' int'); PREPARE s FROM @s; EXECUTE s; END$$\n"
        "DELIMITER ;\nCALL grow('t', 'b');",
        "DELIMITER //\nCREATE PROCEDURE grow() ALTER TABLE t ADD b int//\nCALL grow//\nDELIMITER ;",
        "DELIMITER //\nBEGIN NOT ATOMIC IF 1 THEN ALTER TABLE t ADD b int; ELSE"
        " ALTER TABLE t ADD a int; END IF; END//",
        "ALTER TABLE t /*!50100 ADD b int */;",
    ],
    "sqlserver": [
        "EXEC('ALTER TABLE t ADD b int')",
        "EXECUTE sp_executesql N'ALTER TABLE t ADD b int'",
        "DECLARE @s nvarchar(max) = N'ALTER TABLE t'\nSET @s += ' ADD ' + QUOTENAME('b') + ' int'\nEXEC (@s)",
        "GO\nCREATE OR ALTER PROC grow @n sysname AS EXEC('ALTER TABLE t ADD ' +"
        " @n + ' int')\nGO\nEXEC dbo.grow @n = 'b'",
    ],
}


@pytest.mark.parametrize(
    ("dialect", "script"), [(key, it) for key, scripts in APPLIED.items() for it in scripts]
)
def test_plain_ddl_is_applied(dialect, script):
    read = Read(T + script, dialect)
    assert (read.columns, read.warnings) == ({"t": "a? b?"}, [])


@pytest.mark.parametrize(("dialect", "start"), [("postgres", postgres.cluster), ("mysql", mariadb.server)])
def test_the_database_applies_the_same(dialect, start):
    with start() as server:
        database = server.database("")
        reset = {
            "postgres": "DROP SCHEMA public CASCADE; CREATE SCHEMA public",
            "mysql": "DROP TABLE t; DROP PROCEDURE IF EXISTS grow",
        }
        for script in APPLIED[dialect]:
            server.query(database, T + script)
            assert server.query(database, f"SELECT count(b) FROM t; {reset[dialect]}").strip() == "0"


@pytest.mark.parametrize(
    ("dialect", "script", "expected"),
    [
        (
            "postgres",
            block(
                "DECLARE r record; BEGIN FOR r IN SELECT 1 LOOP EXECUTE 'DROP TABLE ' || r.n; END LOOP; END"
            ),
            "put together",
        ),
        (
            "postgres",
            block(
                "DECLARE n text := 'x'; BEGIN FOREACH n IN ARRAY ARRAY['b'] LOOP"
                " EXECUTE format('ALTER TABLE t ADD %I int', n); END LOOP; END"
            ),
            "put together",
        ),
        (
            "postgres",
            block("DECLARE s text; BEGIN SELECT code INTO s FROM steps; EXECUTE s; END"),
            "put together",
        ),
        (
            "postgres",
            block(
                "BEGIN IF x THEN s := 'DROP TABLE t'; ELSE s := 'ALTER TABLE t ADD b int'; END IF;"
                " EXECUTE s; END"
            ),
            "put together",
        ),
        ("postgres", block("BEGIN EXECUTE 'ALTER TABLE t AD b int'; END"), "so this is not applied"),
        ("postgres", "SELECT format('DROP TABLE %I', tablename) FROM pg_tables \\gexec", "put together"),
        ("postgres", "CALL partman.run();", "no script creates run"),
        (
            "postgres",
            "SELECT AddGeometryColumn('t', 'b', 4326, 'POINT', 2);",
            "AddGeometryColumn is not applied",
        ),
        (
            "postgres",
            "DO $$ plpy.execute('DROP TABLE t') $$ LANGUAGE plpython3u;",
            "a block in this language",
        ),
        (
            "postgres",
            "CREATE FUNCTION f() RETURNS int AS $$ plv8.execute('DROP TABLE t') $$ LANGUAGE plv8;"
            " SELECT f();",
            "this call of f",
        ),
        ("mysql", "PREPARE s FROM @elsewhere; EXECUTE s;", "put together"),
        (
            "mysql",
            "SELECT CONCAT('ALTER TABLE t DROP KEY ', n) INTO @s FROM x; PREPARE s FROM @s; EXECUTE s;",
            "put together",
        ),
        (
            "sqlserver",
            "SELECT @s = 'ALTER TABLE t DROP CONSTRAINT ' + name FROM sys.objects EXEC(@s)",
            "put together",
        ),
    ],
)
def test_other_ddl_is_reported(dialect, script, expected):
    read = Read(T + script, dialect)
    (warning,) = read.warnings
    assert warning.startswith("s.sql:2:")
    assert expected in warning
    assert read.columns == {"t": "a?"}


@pytest.mark.parametrize(
    "script",
    [
        block("BEGIN EXECUTE format('ALTER TABLE %I ENABLE ROW LEVEL SECURITY', r.name); END"),
        block("BEGIN EXECUTE format('CREATE TABLE %I PARTITION OF t DEFAULT', r.name); END"),
        block("BEGIN EXECUTE 'GRANT SELECT ON t TO ' || role; EXECUTE 'SELECT 1' INTO x; END"),
        routine("FUNCTION never() RETURNS trigger", "BEGIN DROP TABLE t; END")
        + "CREATE TRIGGER x AFTER INSERT ON t EXECUTE FUNCTION never(); DROP FUNCTION never();",
        routine("PROCEDURE again()", "BEGIN CALL again(); END") + "CALL again();",
        "PREPARE find AS SELECT 1; EXECUTE find; GRANT EXECUTE ON FUNCTION f() TO x;",
    ],
)
def test_what_changes_no_table_is_passed_over(script):
    read = Read(T + script, "postgres")
    assert (read.columns, read.warnings) == ({"t": "a?"}, [])


def test_a_column_is_located_in_the_routine_that_added_it():
    script = T + routine("PROCEDURE grow()", "BEGIN\n  ALTER TABLE t ADD b int; END") + "CALL grow();"
    assert str(Read(script).field("t.b").at) == "s.sql:3:21"


def test_after_unapplied_ddl_a_mismatch_is_only_a_warning():
    read = Read(T + block("BEGIN EXECUTE 'ALTER TABLE t ADD ' || n; END") + "ALTER TABLE t DROP b;")
    assert "table t has no column b, so this is not applied" in read.warnings[1]


def test_routines_that_multiply_their_calls_come_to_an_end():
    chain = [routine(f"PROCEDURE p{n}()", f"BEGIN {f'CALL p{n + 1}();' * 9} END") for n in range(15)]
    read = Read(T + "".join(chain) + routine("PROCEDURE p15()", "BEGIN END") + "CALL p0();")
    assert "is not applied" in read.warnings[0]


@pytest.mark.parametrize(("dialect", "into"), [("postgres", "INTO TABLE u"), ("sqlserver", "INTO dbo.u")])
def test_select_into_creates_a_table(dialect, into):
    assert Read(f"{T}SELECT a AS b {into} FROM t", dialect).columns == {"t": "a?", "u": "b?"}
