"""The symbols of a field, and those that every list of variables repeats under its own name."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from tplgen.languages.clarion.symbols.table import (
    Getter,
    Row,
    Scope,
    Symbol,
    flag,
    listing,
    option_rows,
    values,
)
from tplgen.model.declarations import (
    field_declaration,
    field_statement,
    literal_or_variable,
    variable_statement,
)
from tplgen.model.dictionary import DATA_TYPES, Field
from tplgen.model.tables import TableEntry
from tplgen.model.widths import CHARACTER_WIDTH, picture_characters

_PICTURES = {
    "BYTE": "@n3",
    "SHORT": "@n-7",
    "USHORT": "@n6",
    "LONG": "@n-14",
    "SIGNED": "@n-14",
    "ULONG": "@n13",
    "UNSIGNED": "@n13",
    "BOOL": "@n1",
    "DATE": "@d17",
    "TIME": "@t7",
}


def kind(field: Field) -> str:
    if field.kind:
        return field.kind
    if field.binary:
        return "binary"
    return DATA_TYPES[field.type].kind if field.type in DATA_TYPES else "other"


def record_picture(field: Field) -> str:
    return field.argument if field.argument.startswith("@") else ""


def picture(field: Field) -> str:
    """The field's own picture, or else one that suits its type."""
    if chosen := field.picture or record_picture(field) or _PICTURES.get(field.type):
        return chosen
    if field.type in ("DECIMAL", "PDECIMAL") and field.size:
        commas = max(field.size - field.places - 1, 0) // 3
        return (
            f"@n-{field.size + commas + 2}.{field.places}"
            if field.places
            else f"@n-{field.size + commas + 1}"
        )
    if kind(field) == "float":
        return "@n10.2"
    return f"@s{min(field.size - (field.type in ('CSTRING', 'PSTRING')), 255)}" if field.size else ""


def _format_width(field: Field) -> int:
    return CHARACTER_WIDTH * picture_characters(picture(field))


def _storage_size(field: Field) -> int:
    fixed = DATA_TYPES[field.type].bytes if field.type in DATA_TYPES else 0
    return field.size or fixed or picture_characters(record_picture(field))


def _validation(field: Field) -> str:
    return "" if field.check == "NOCHECKS" else field.check


def _is_numbered(field: Field) -> bool:
    keys = field.table.keys if field.table else ()
    return any(key.auto and key.components and key.components[-1].field is field for key in keys)


def _is_primary(field: Field) -> bool:
    key = field.table.primary_key if field.table else None
    return key is not None and any(component.field is field for component in key.components)


def _dimension(number: int) -> Getter:
    return lambda field: field.dimensions[number - 1] if len(field.dimensions) >= number else 0


def _control_size(axis: int) -> Getter:
    def size(statement: str) -> int:
        from tplgen.model.windows import Control

        return Control(statement).size()[axis]

    return size


def _seek_field(entry: TableEntry, name: str) -> Field | None:
    return entry.read().fields_by_name.get(name.upper())


def variables_in_scope(scope: Scope) -> Iterator[Sequence[Field]]:
    """Local, module and global data, in the order in which they hide one another."""
    procedure = scope.current("Procedure")
    module = procedure.module if procedure else scope.current("Module")
    yield from (entry.read().variables for entry in (procedure, module) if entry)
    yield scope.model.program().variables
    yield scope.model.application().variables


def _find_field(scope: Scope, label: str) -> Mapping[str, Any] | None:
    wanted = label.partition("[")[0].strip().upper()
    if not wanted:
        return None
    if found := scope.model.tables.find_field(wanted, scope.current("File")):
        return {"File": found[0], "Field": found[1]}
    for variables in variables_in_scope(scope):
        for variable in variables:
            if wanted in (variable.label.upper(), full_name(variable).upper()):
                return {"File": None, "Field": variable}
    return None


def full_name(field: Field) -> str:
    """Inside a structure that has no prefix, a variable goes by `Structure.Name`."""
    if field.name and field.label == field.name and isinstance(field.container, Field):
        return f"{full_name(field.container)}.{field.name}"
    return field.label


def _display_rows(prefix: str) -> list[Row]:
    return [
        (f"{prefix}Header", "header", "Its heading in a list or report."),
        (f"{prefix}Picture", picture, "Its picture, or one that suits its type."),
        (f"{prefix}JustType", lambda field: field.justify[:1], "Its alignment: L, R, C or D."),
        (f"{prefix}JustIndent", "indent", "The offset of its alignment."),
        (f"{prefix}FormatWidth", _format_width, "The width that its picture needs, in dialog units."),
    ]


def _declared_name(variable: Field) -> str:
    """Return the label to declare a variable by.

    No structure is declared for a dictionary's table of globals, so its prefix goes into the label.
    """
    holder = variable.container
    while isinstance(holder, Field) and not holder.prefix:
        holder = holder.container
    return (
        variable.label if _is_dictionary_global(variable) and not isinstance(holder, Field) else variable.name
    )


def _is_dictionary_global(variable: Field) -> bool:
    return variable.table is not None and variable.table.usage == "GLOBAL"


def _variable_level(variable: Field) -> int:
    return variable.level + _is_dictionary_global(variable)


def variable_symbols(name: str, parent: str | None, get: str | Getter, meaning: str) -> list[Symbol]:
    rows: list[Row] = [
        (f"{name}ID", "name", "The variable's name."),
        (f"{name}Full", full_name, "Its name with its prefix, or with the structures around it."),
        (
            f"{name}Statement",
            variable_statement,
            "Its declaration without the name; `END` after a structure.",
        ),
        (f"{name}Level", _variable_level, "The number of structures around it; a table counts as one."),
        (f"{name}InitialValue", "initial", "Its initial value."),
        *option_rows(name)[:3],
        *_display_rows(name),
    ]
    return [listing(name, parent, get, meaning, _declared_name), *values(name, rows)]


_FIELD_ROWS: list[Row] = [
    ("FieldID", "name", "The field's name without the prefix."),
    ("FieldFile", lambda field: field.table.name if field.table else "", "Its table; empty for a variable."),
    ("FieldType", "type", "Its Clarion type; `END` for the entry that closes a group."),
    ("FieldKind", kind, "Its sort of value in any language: see `kind` in the model."),
    ("FieldSize", lambda field: field.size or "", "Its characters or digits, if it has a size."),
    ("FieldPlaces", "places", "Its digits after the decimal point."),
    ("FieldMemoSize", _storage_size, "Its size, or the bytes of a type that has none."),
    ("FieldMemoImage", flag("binary"), "1 if a `MEMO` or `BLOB` holds bytes."),
    ("FieldNullable", flag("nullable"), "1 if it may hold NULL."),
    ("FieldSQLType", "sql_type", "Its type as SQL spells it, if the model says."),
    ("FieldDefault", "default", "Its default, as an SQL expression."),
    ("FieldInitial", "initial", "Its initial value, as a Clarion expression."),
    ("FieldEnum", "enum", "The name of the enumeration that its choices make up."),
    ("FieldPrimary", flag(_is_primary), "1 if it is part of the primary key."),
    ("FieldAuto", flag(_is_numbered), "1 if a key numbers it automatically."),
    ("FieldLevel", "level", "The number of groups around it."),
    *[(f"FieldDimension{n}", _dimension(n), f"The bound of its dimension {n}, or 0.") for n in range(1, 5)],
    ("FieldOver", "over", "The field whose memory it shares."),
    ("FieldRank", lambda field: len(field.dimensions), "The number of its dimensions."),
    *option_rows("Field"),
    ("FieldIdent", "ident", "Clarion's number for it."),
    ("FieldName", lambda field: literal_or_variable(field.external_name), "The argument of its `NAME`."),
    ("FieldExternalName", "external_name", "The same without quotes."),
    ("FieldDerivedFrom", "derived_from", "The field that it is derived from."),
    ("FieldStatement", field_statement, "Its declaration without the name."),
    ("FieldStruct", field_declaration, "Its declaration."),
    *_display_rows("Field"),
    ("FieldDisplayPicture", picture, "The same as `%FieldPicture`."),
    ("FieldRecordPicture", record_picture, "The picture in its type, as in `STRING(@n6)`."),
    ("FieldPrompt", "prompt", "Its caption on a form."),
    ("FieldMessage", "message", "Its text in the status bar."),
    ("FieldToolTip", "tooltip", "Its tool tip."),
    ("FieldHelpID", "help", "Its help topic."),
    ("FieldValidation", _validation, "NONZERO, INRANGE, BOOLEAN, INFILE, INLIST or nothing."),
    ("FieldRangeLow", "low", "Its least valid value."),
    ("FieldRangeHigh", "high", "Its greatest valid value."),
    ("FieldLookup", "lookup", "The table that must hold its value."),
    ("FieldTrueValue", "true_value", "What is stored for true."),
    ("FieldFalseValue", "false_value", "What is stored for false."),
]


def _control_symbols(name: str, key: str, where: str) -> list[Symbol]:
    sizes: list[Row] = [
        (f"{name}Width", _control_size(0), "That control's width, as given or estimated."),
        (f"{name}Height", _control_size(1), "Its height."),
    ]
    return [listing(name, "Field", key, f"The field's controls on a {where}."), *values(name, sizes)]


FIELD_SYMBOLS = [
    listing(
        "Field",
        "File",
        lambda entry: entry.read().columns,
        "The table's fields, with its prefix.",
        "label",
        shortcut=_seek_field,
        find=_find_field,
    ),
    *values("Field", _FIELD_ROWS),
    listing("FieldChoices", "Field", "choices", "The values that the field may hold."),
    listing("FieldDisplayChoices", "Field", "choices", "The same."),
    listing("FieldValues", "Field", lambda field: field.values or field.choices, "What is stored for each."),
    *_control_symbols("FieldScreenControl", "screen_controls", "window"),
    *_control_symbols("FieldReportControl", "report_controls", "report"),
]
