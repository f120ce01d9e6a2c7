"""Which defaults count as literals. tests/kits/test_rows.py compares the usual ones with the databases."""

import pytest

from tplgen.model.dictionary import Field
from tplgen.model.literals import literal_default

CASES = [
    ("integer", "+5", "5"),
    ("integer", "'007'", "7"),
    ("integer", "1e3", "1000"),
    ("integer", "1.5", None),
    ("integer", "1; DROP TABLE x", None),
    ("decimal", "-.50", "-0.50"),
    ("decimal", "1e-3", "0.001"),
    ("float", "1E+30", "1e30"),
    ("float", "1e999", None),
    ("float", "'NaN'", None),
    ("boolean", "'f'", "FALSE"),
    ("boolean", "2", None),
    ("text", "'it''s'", "it's"),
    ("text", "0", "0"),
    ("text", "'a' || 'b'", None),
    ("text", "USER", None),
    ("date", "DATE '2030-1-2'", "2030-01-02"),
    ("date", "'0000-00-00'", None),
    ("date", "'infinity'", None),
    ("time", "'24:00'", None),
    ("datetime", "'2030-01-02'", "2030-01-02T00:00:00"),
    ("datetime TIMESTAMP", "'2030-01-02 03:04+05'", "2030-01-02T03:04:00"),
    ("datetime TIMESTAMPTZ", "'2030-01-02 03:04:05.5+05'", "2030-01-02T03:04:05.500000+05:00"),
    ("datetime TIMESTAMPTZ", "'2030-01-02 03:04'", None),
    ("other INTERVAL", "INTERVAL '2 days -00:00:01.5'", "172798.5"),
    ("other INTERVAL", "'00:00:00'", "0"),
    ("other INTERVAL", "'1 mon'", None),
    ("uuid", "'nope'", None),
    ("json", "'{\"a\": }'", None),
    ("binary", "X'00FF'", "00ff"),
    ("text[]", "'{}'", ""),
    ("text[]", "ARRAY[]::text[]", ""),
    ("text[]", r"""'{a b , "NULL","\",}"}'""", '[a b|NULL|",}]'),
    ("text[]", "ARRAY['a'::character varying(3), 'b,]']", "[a|b,]]"),
    ("text[]", "'{a,NULL}'", None),
    ("text[]", "string_to_array('a', ',')", None),
    ("integer[][]", "'{{1,2},{3,4}}'", "[[1|2]|[3|4]]"),
    ("integer[]", "'{{1}}'", None),
    ("integer[]", "ARRAY[1] || ARRAY[2]", None),
    ("integer[]", "'{1}{1}'", None),
]


@pytest.mark.parametrize(("sort", "default", "expected"), CASES)
def test_literal(sort, default, expected):
    kind, _, sql_type = sort.replace("[]", "").partition(" ")
    field = Field.adopt(
        {"name": "a", "default": default, "sql_type": sql_type, "dimensions": [0] * sort.count("[")}
    )
    items = literal_default(field, kind)
    assert expected == (
        items if items is None else "|".join("[" * it.opens + it.text + "]" * it.closes for it in items)
    )
