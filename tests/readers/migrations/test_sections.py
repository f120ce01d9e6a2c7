import pytest

from tests.readers.sql.support import Read

CHANGESETS = """--liquibase formatted sql
--changeset ann:1
CREATE TABLE t (a int)
--rollback DROP TABLE t;
--changeset ann:2 dbms:mysql,h2
ALTER TABLE t ADD my int;
--changeset ann:3 dbms:!mysql endDelimiter:/
ALTER TABLE t ADD other int
/
--changeset ann:4 ignore:true
ALTER TABLE t ADD ignored int;
--changeset ann:5
--ignoreLines:1
ALTER TABLE t ADD counted int;
--ignoreLines:start
ALTER TABLE t ADD fenced int;
--ignoreLines:end
ALTER TABLE t ADD z int;
/* liquibase rollback
DROP TABLE t;
*/
"""


@pytest.mark.parametrize(("dialect", "columns"), [("mysql", "a? my? z?"), ("postgres", "a? other? z?")])
def test_formatted_sql_runs_the_changesets_for_the_dialect(dialect, columns):
    read = Read(CHANGESETS, dialect)
    assert read.columns == {"t": columns}
    assert read.field("t.z").at.line == 18


@pytest.mark.parametrize(
    "script",
    [
        "-- Up Migration\nCREATE TABLE t (a int);\n-- Down Migration\nDROP TABLE t;",
        "--- down migration\nCREATE TABLE u (a int);\n--- up migration\nCREATE TABLE t (a int);",
        "-- Down migration is not possible.\nCREATE TABLE t (a int);",
    ],
)
def test_a_down_marker_counts_only_beside_an_up_marker(script):
    assert Read(script).columns == {"t": "a?"}


@pytest.mark.parametrize("schema", ["${flyway:defaultSchema}", '"${s}"', "[$(Db)]", "$schema$", "{{ .s }}"])
def test_a_placeholder_for_a_schema_means_the_default_one(schema):
    read = Read(
        f"CREATE TABLE {schema}.t (a text DEFAULT '${{x}}.png'); ALTER TABLE t ADD b int;", "postgres"
    )
    assert (read.columns, read.field("t.a")["default"]) == ({"t": "a? b?"}, "'${x}.png'")
