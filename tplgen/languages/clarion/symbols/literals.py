"""The symbols for a field's default as a value, which a template can write in any language."""

from tplgen.languages.clarion.symbols.fields import kind
from tplgen.languages.clarion.symbols.table import Row, flag, listing, values
from tplgen.model.dictionary import Field
from tplgen.model.literals import Item, literal_default


def _items(field: Field) -> tuple[Item, ...] | None:
    return literal_default(field, kind(field))


_ITEM_ROWS: list[Row] = [
    ("FieldLiteralOpens", "opens", "The number of arrays that start before that value."),
    ("FieldLiteralCloses", "closes", "The number that end after it."),
]

LITERAL_SYMBOLS = [
    *values(
        "Field",
        [
            (
                "FieldHasLiteral",
                flag(lambda field: _items(field) is not None),
                "1 if its default is a literal of its kind.",
            )
        ],
    ),
    listing(
        "FieldLiteral",
        "Field",
        lambda field: _items(field) or (),
        "That value, or an array's: unquoted text, a plain number, TRUE or FALSE, ISO 8601, "
        "an interval's seconds, or bytes in hex.",
        "text",
    ),
    *values("FieldLiteral", _ITEM_ROWS),
]
