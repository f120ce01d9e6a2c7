import pytest

from tests.readers.sql.support import Read

CREATE = "CREATE TABLE t (a int);"


def adding(name):
    return f"ALTER TABLE t ADD {name} int;"


@pytest.mark.parametrize(
    "paths",
    [
        ("V1__a.sql", "V1.1__b.sql", "V2__c.sql", "V10__d.sql"),
        ("V1__a.sql", "V1_2__b.sql", "V1_10__c.sql", "R__d.sql"),
        ("1_init.sql", "2_2fa.sql", "9_c.sql", "10_d.sql"),
        ("db2/8_a/up.sql", "db2/9_b/up.sql", "db2/10_c/up.sql", "db2/11_d/up.sql"),
        ("20291231235959.sql", "2030-01-01-000000.sql", "20300102000000.sql", "2030-01-03_0000.sql"),
        ("step1.sql", "step2.sql", "step10.sql", "step11.sql"),
    ],
)
def test_numbered_files_apply_in_natural_order(paths):
    scripts = dict(zip(paths, (CREATE, *map(adding, "bcd")), strict=True))
    assert Read(dict(sorted(scripts.items()))).columns == {"t": "a? b? c? d?"}


def test_other_files_apply_as_they_are_listed():
    assert Read({"tables.sql": CREATE, "more.sql": adding("b")}).columns == {"t": "a? b?"}


@pytest.mark.parametrize(
    "down", ["1_a.down.sql", "1_a/down.sql", "U1__a.sql", "1.undo.a.sql", "1.rollback.sql", "1_a_down.sql"]
)
def test_a_down_file_is_passed_over(down):
    assert Read({"0.sql": CREATE, "1_a_up.sql": "", down: "DROP TABLE t;"}).columns == {"t": "a?"}


def test_a_name_that_only_ends_in_down_is_applied():
    assert Read({"1.sql": CREATE, "2_add_drop_down.sql": adding("b")}).columns == {"t": "a? b?"}


@pytest.mark.parametrize(
    ("up", "down"),
    [
        ("-- +goose Up", "-- +goose Down"),
        ("-- +migrate Up notransaction", "-- +migrate Down"),
        ("-- migrate:up", "-- migrate:down"),
        ("# --- !Ups", "# --- !Downs"),
        ("", "---- create above / drop below ----"),
        ("", "-- //@UNDO"),
    ],
)
def test_a_down_section_is_passed_over(up, down):
    assert Read(f"{up}\n{CREATE}\n{down}\nDROP TABLE t;\n").columns == {"t": "a?"}


def test_places_stay_true_after_a_down_section():
    assert Read(f"-- migrate:down\nDROP TABLE t;\n-- migrate:up\n{CREATE}").tables["t"].at.line == 4
