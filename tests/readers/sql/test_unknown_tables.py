"""Statements about things that are no table of the model never stop the rest."""

import pytest

from tests.readers.sql.support import Read
from tplgen.diagnostics import TplgenError
from tplgen.readers.sql import read_schema
from tplgen.text import Source

T = "CREATE TABLE otter (a int);\n"


def warnings_of(script):
    warnings = []
    read_schema([Source("s.sql", T + script)], "postgres", warnings)
    return warnings


def test_an_unknown_table_gets_one_warning():
    (warning,) = warnings_of("""ALTER TABLE auth.users ADD b int; CREATE INDEX ON auth.users (b);
        COMMENT ON COLUMN auth.users.b IS 'x'; ALTER TABLE otter ADD FOREIGN KEY (a) REFERENCES auth.users;
        CREATE TABLE users (a int REFERENCES auth.users (id))""")
    assert (
        warning.message
        == "there is no table auth.users, so what changes it and 2 foreign keys to it are left out"
    )
    assert (warning.location.line, warning.hint.startswith("did you mean")) == (2, False)


def test_a_near_name_gets_a_suggestion():
    assert [it.hint for it in warnings_of("ALTER TABLE ottre ADD b int")] == ["did you mean otter?"]


def test_a_migration_tools_own_table_is_not_taken_for_a_slip():
    script = "CREATE TABLE bird_migrations (a int); ALTER TABLE schema_migrations ADD b int"
    assert [it.hint for it in warnings_of(script)] == ["migration tools make this table themselves"]


def test_an_unknown_table_may_be_renamed_or_dropped():
    assert len(warnings_of("ALTER TABLE log RENAME TO old; ALTER TABLE old ADD b int")) == 1
    assert warnings_of("ALTER TABLE log ADD b int; DROP TABLE log") == []


def test_a_table_that_is_created_too_late_is_reported():
    (warning,) = warnings_of("ALTER TABLE pen ADD b int;\nCREATE TABLE pen (a int)")
    assert "it is created later, at s.sql:3:14" in warning.hint


def test_an_error_comes_with_the_warning_that_may_explain_it():
    with pytest.raises(TplgenError) as caught:
        Read(f"{T}ALTER TABLE ottre ADD b int; ALTER TABLE otter DROP b")
    assert [it.severity for it in caught.value.diagnostics] == ["error", "warning"]


@pytest.mark.parametrize("source", ["(b int, LIKE auth.users)", "(b int) INHERITS (auth.users)"])
def test_a_table_made_from_an_unknown_one_keeps_its_own_columns(source):
    read = Read(f"CREATE TABLE t {source}", "postgres")
    assert read.columns == {"t": "b?"}
    assert "warning: table t lacks the columns of auth.users" in read.warnings[0]


@pytest.mark.parametrize("views", [False, True])
@pytest.mark.parametrize(
    "script",
    [
        "CREATE MATERIALIZED VIEW v AS SELECT a FROM otter; ALTER MATERIALIZED VIEW v SET SCHEMA s;"
        "CREATE INDEX ON s.v (nothing); COMMENT ON COLUMN s.v.nothing IS 'x'; ALTER TABLE s.v"
        " ALTER a SET DEFAULT 1",
        "CREATE TABLE p PARTITION OF otter DEFAULT; CREATE UNIQUE INDEX ON p (a);"
        " ALTER TABLE p ADD PRIMARY KEY (a)",
        "CREATE TABLE p (a int); CREATE TABLE q (a int); ALTER TABLE otter ATTACH PARTITION p DEFAULT;"
        "ALTER TABLE p ATTACH PARTITION q DEFAULT",
        "CREATE TEMP TABLE otter (b int); ALTER TABLE otter DROP b; DROP TABLE otter",
        "ALTER TABLE IF EXISTS gone ADD b int; ALTER TABLE gone OWNER TO x; DROP INDEX gone; DROP VIEW gone",
    ],
)
def test_what_is_no_table_of_the_model_changes_none(script, views):
    read = Read(T + script, "postgres", views)
    assert {name: it for name, it in read.columns.items() if name != "v"} == {"otter": "a?"}
    assert read.warnings == []


def test_a_detached_partition_is_a_table():
    read = Read("""CREATE TABLE meal (day date PRIMARY KEY) PARTITION BY RANGE (day);
        CREATE TABLE old PARTITION OF meal DEFAULT; ALTER TABLE meal ADD grams int;
        ALTER TABLE meal DETACH PARTITION old""")
    assert (read.columns["old"], read.keys("old")) == ("day grams?", ["old_pkey(day) primary"])


def test_a_table_may_be_made_from_a_view_or_a_temporary_table():
    read = Read(f"""{T}CREATE VIEW v AS SELECT a AS b FROM otter; CREATE TEMP TABLE s AS SELECT * FROM v;
        CREATE TABLE kept AS SELECT * FROM s""")
    assert (read.columns["kept"], read.warnings) == ("b?", [])
