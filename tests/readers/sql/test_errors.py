import pytest

from tests.readers.sql.support import Read
from tplgen.diagnostics import TplgenError

T = "CREATE TABLE t (a int);\n"


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("CREATE TABLE t (\n  a int\n  b int\n);", "3:3: error: expected a comma or more about column a"),
        ("CREATE TABLE t (\n  a BLOB\n  b int\n) STRICT;", "3:3: error: expected a comma"),
        ("CREATE TABLE t (a int DEFAULT 0\n  b int);", "2:3: error: expected a comma"),
        ("CREATE TABLE t (a date DEFAULT now()\n  b int);", "2:3: error: expected a comma"),
        ("CREATE TABLE t (a text COLLATE x\n  b int);", "2:3: error: expected a comma"),
        ("CREATE TABLE t (a int, UNIQUE (a)\n  b int);", "2:3: error: expected a comma"),
        ("CREATE TABLE t (a int,);", "1:23: error: expected a column's name"),
        ("CREATE TABLE t (a int;\nCREATE TABLE u (a int);", "1:16: error: this ( is never closed"),
        ("CREATE TABLE t (a int));", "1:23: error: this ) closes nothing"),
        ("CREATE TABLE t;", "1:15: error: expected ( here"),
        ("CREATE TABEL t (a int);", "1:1: error: CREATE TABEL is no statement"),
        (f"{T}CRAETE TABLE u (a int);", "2:1: error: CRAETE TABLE is no statement"),
        (f"{T}CREATE TABEL IF NOT EXISTS u (a int);", "2:1: error: CREATE TABEL is no statement"),
        (f"{T}DELETE FROM t; -- all\n atler table t ADD b int;", "3:2: error: atler table is no statement"),
        (f"{T}/* old */ DROP TALBE t;", "2:11: error: DROP TALBE is no statement"),
        (f"{T}CREAT UNIQUE INDEX i ON t (a);", "2:1: error: CREAT INDEX is no statement"),
        ("CREATE TABLE t (a jsonb, b);", "1:27: error: expected the type of column b"),
        ("CREATE TABLE t (a int, A int);", "1:24: error: table t has a column A already"),
        ("CREATE TABLE t (a int, PRIMARY KEY (b));", "1:37: error: table t has no column b"),
        (f"{T}{T}", "2:14: error: there is a table t already"),
        (f"{T}ALTER TABLE t DROP COLUMN b;", "2:27: error: table t has no column b"),
        (f"{T}ALTER TABLE t DROP a, MODIFY a int FIRST;", "2:30: error: table t has no column a"),
        (f"{T}ALTER TABLE t AD b int;", "2:15: error: expected ADD, ALTER"),
        (f"{T}CREATE TABLE u AS SELCT * FROM t;", "2:19: error: expected a query"),
        (
            f"{T}CREATE TABLE u (a int REFERENCES t);",
            "2:34: error: this foreign key has 1 columns, and refers to 0",
        ),
        (f"INSERT INTO u VALUES ('a);\n{T}", "1:23: error: this quotation never ends"),
        (f"\x1b[1m{T}", "1:1: error: this is a terminal's colour code"),
        ("\n", " error: this file is empty"),
        (f"/* note\n{T}", "1:1: error: this comment never ends"),
    ],
)
def test_an_error_has_its_place(script, expected):
    with pytest.raises(TplgenError) as caught:
        Read(script)
    assert str(caught.value).startswith(f"s.sql:{expected}")


def test_each_broken_table_is_reported_once():
    with pytest.raises(TplgenError) as caught:
        Read("CREATE TABLE t (,);\nALTER TABLE t DROP a;\nCREATE TABLE u (,);")
    assert [diagnostic.location.line for diagnostic in caught.value.diagnostics] == [1, 3]


def test_a_missing_semicolon_loses_no_table():
    assert list(Read("INSERT INTO x VALUES (1)\nCREATE TABLE t (a int)\nCREATE TABLE u (a int)").tables) == [
        "t",
        "u",
    ]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("ALTER TABLE t ADD FOREIGN KEY (a) REFERENCES auth.t (id);", "there is no table auth.t, so the"),
        ("ALTER TABLE t DROP CONSTRAINT x;", "table t has no constraint x"),
        (
            "ALTER TABLE t ADD FOREIGN KEY (a) REFERENCES t (a) ON DELETE SET DEFAULT;",
            "no action SET DEFAULT",
        ),
        ("CREATE UNIQUE INDEX i ON t (abs(a));", "this index on an expression is left out"),
        ("CREATE VIRTUAL TABLE words USING fts5(a);", "the virtual table words is left out"),
        ("CREATE TABLE u AS SELECT mine(a) AS b FROM t;", "cannot work out the type of b in table u"),
        ("\\ir more.sql", "this file is not followed"),
        ("CREATE TABLE u AS SELECT * FROM v;", "cannot work out the columns of table u"),
        ("EXEC sp_rename @old, 'u'", "a call that takes variables is not applied"),
        ("CREATE TABLE u (a BLOB b TEXT) STRICT;", "SQLite takes b TEXT for a part of the type"),
    ],
)
def test_what_is_left_out_is_said(script, expected):
    (warning,) = Read(T + script).warnings
    assert warning.startswith("s.sql:2:")
    assert expected in warning


def test_scripts_without_a_table_get_a_warning():
    assert Read("SELECT 1;").warnings == ["s.sql: warning: these scripts leave no table"]


def test_words_within_a_statement_are_not_taken_for_a_misspelt_one():
    script = f"{T}LOCK TABLE t; INSERT INTO log SELECT\n  created type FROM u; CREATE ROLE keeper;"
    assert Read(script, "postgres").columns == {"t": "a?"}
