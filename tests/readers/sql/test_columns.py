import pytest

from tests.readers.sql.support import Read


def column(dialect, definition):
    return Read(f"CREATE TABLE t (c {definition})", dialect).field("t.c")


@pytest.mark.parametrize(
    ("dialect", "written", "expected"),
    [
        ("postgres", "int8", "DECIMAL integer 19"),
        ("postgres", "smallserial", "SHORT"),
        ("postgres", "double precision", "REAL"),
        ("postgres", "numeric(9, 2)", "DECIMAL 9 2"),
        ("postgres", "national character varying(7)", "STRING 7"),
        ("postgres", "public.citext", "MEMO"),
        ("postgres", "time(3) with time zone", "TIME"),
        ("postgres", "integer ARRAY[4]", "LONG [0]"),
        ("postgres", "uuid[][]", "STRING uuid 36 [0, 0]"),
        ("postgres", "bit(1)", "STRING 1"),
        ("postgres", "bytea", "BLOB"),
        ("postgres", "interval day to second(3)", "ANY"),
        ("postgres", "geometry(Point, 4326)", "ANY"),
        ("mysql", "int(10) unsigned zerofill", "ULONG"),
        ("mysql", "tinyint(4)", "SHORT"),
        ("mysql", "bit(1)", "BOOL"),
        ("mysql", "bit(8)", "BLOB"),
        ("mysql", "timestamp", "DATETIME"),
        ("mysql", "json", "MEMO json"),
        ("mysql", "set('a','b')", "MEMO"),
        ("sqlserver", "tinyint", "BYTE"),
        ("sqlserver", "timestamp", "BLOB"),
        ("sqlserver", "[money]", "DECIMAL 19 4"),
        ("sqlserver", "varbinary(max)", "BLOB"),
        ("sqlserver", "uniqueidentifier", "STRING uuid 36"),
        ("sqlite", "", "ANY"),
        ("sqlite", "shorttext", "MEMO"),
    ],
)
def test_types(dialect, written, expected):
    field = column(dialect, written)
    keys = filter(field.get, ("type", "kind", "size", "places", "dimensions"))
    assert " ".join(str(field[key]) for key in keys) == expected


@pytest.mark.parametrize(
    ("dialect", "written", "expected"),
    [
        ("postgres", "text DEFAULT NULL::text", None),
        ("postgres", r"text DEFAULT E'it\'s'", "'it''s'"),
        ("postgres", "text DEFAULT $$it's$$", "'it''s'"),
        ("postgres", "text DEFAULT 'a' || 'b'", "'a' || 'b'"),
        ("postgres", "date DEFAULT now() AT TIME ZONE 'utc'", "now() AT TIME ZONE 'utc'"),
        ("postgres", "timestamptz DEFAULT '2030-01-01'::timestamp with time zone", "'2030-01-01'"),
        ("postgres", "int[] DEFAULT ARRAY[1, 2]", "ARRAY[1, 2]"),
        ("postgres", "date DEFAULT DATE '2030-01-01'", "'2030-01-01'"),
        ("mysql", "bit(1) DEFAULT b'1'", "TRUE"),
        ("mysql", 'text DEFAULT "a"', "'a'"),
        ("sqlserver", "uniqueidentifier DEFAULT (newid())", "newid()"),
        ("sqlserver", "int DEFAULT NEXT VALUE FOR dbo.numbers", None),
    ],
)
def test_defaults(dialect, written, expected):
    field = column(dialect, f"{written} NOT NULL")
    assert (field.get("default"), field.get("nullable")) == (expected, None)


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("c IN ('a', 'b') OR c IS NULL", ["a", "b"]),
        ("c NOT IN ('a')", None),
        ("c IN ('a') OR c IS NOT NULL", None),
        ("c = 'a' OR length(c) > 3", None),
        ("lower(c) IN ('a')", None),
    ],
)
def test_a_check_gives_choices_only_if_that_is_all_it_says(condition, expected):
    assert column("postgres", f"text CHECK ({condition})").get("choices") == expected


def test_a_numbered_column_needs_no_key():
    assert Read("CREATE TABLE t (c serial)").keys("t") == ["c_seq(c) auto"]
