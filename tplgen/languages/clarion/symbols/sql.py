"""The symbols for what only SQL says about tables, fields, keys and relations."""

from typing import Any

from tplgen.languages.clarion.symbols.table import Row, flag, listing, values
from tplgen.model.dictionary import Field, Table
from tplgen.model.tables import TableEntry

_SQL_ACTIONS = {"CASCADE": "CASCADE", "RESTRICT": "RESTRICT", "CLEAR": "SET NULL"}


def _stored_name(element: Any) -> str:
    name: str = element.stored_name or element.name
    return name


def _sql_action(written: str, action: str) -> str:
    return written or _SQL_ACTIONS.get(action.removesuffix("_SERVER"), "")


def _comment(element: Field | Table) -> str:
    return element.sql_comment or "\n".join(filter(None, (element.description, element.long_description)))


def _base_type(field: Field) -> str:
    return field.base_type or field.sql_type


def _sql_default(field: Field) -> str:
    """Return the column's own default. `%FieldDefault` falls back on the domain's."""
    return field.sql_default or ("" if field.default == field.domain_default else field.default)


_FILE_ROWS: list[Row] = [
    ("FileStoredName", _stored_name, "Its name as the database stores it, without the schema."),
    ("FileComment", _comment, "Its SQL comment as it was written, or else its descriptions."),
    ("FileSchema", "schema", "Its schema; empty for the default one."),
    ("FileDialect", "dialect", "postgres, mysql, sqlite or sqlserver, if the model says."),
    ("FileIsView", flag(lambda table: table.is_view or table.view is not None), "1 if it is a view."),
]

_FILE_SYMBOLS = [
    listing("FileCheck", "File", lambda entry: entry.read().checks, "The table's check constraints.", "name"),
    *values(
        "FileCheck",
        [
            ("FileCheckCondition", "condition", "The check's condition, in SQL."),
            ("FileCheckGivesChoices", flag("gives_choices"), "1 if a field's choices say the same."),
        ],
    ),
    listing(
        "FileIndex", "File", lambda entry: entry.read().indexes, "The table's indexes on expressions.", "name"
    ),
    *values(
        "FileIndex",
        [
            ("FileIndexUnique", flag("unique"), "1 if the index is unique."),
            ("FileIndexMethod", "method", "Its method, such as `gin`."),
            ("FileIndexWhere", "where", "Its condition, if it is partial."),
        ],
    ),
    listing("FileIndexPart", "FileIndex", "parts", "The SQL of each of its expressions and columns."),
]

_FIELD_ROWS: list[Row] = [
    ("FieldStoredName", _stored_name, "Its name as the database stores it: the key in a driver's row."),
    ("FieldSQLDefault", _sql_default, "Its own default, as it was written."),
    ("FieldComment", _comment, "Its SQL comment as it was written, or else its descriptions."),
    ("FieldComputed", "computed", "The SQL expression that computes it."),
    ("FieldVirtual", flag("virtual"), "1 if that value is not stored."),
    ("FieldIdentity", "identity", "ALWAYS or BY DEFAULT, for an identity column."),
    ("FieldIdentityOptions", "identity_options", "What stands in the brackets after `IDENTITY`."),
    ("FieldSequence", "sequence", "The sequence that its default draws from; empty for `SERIAL`."),
    ("FieldOnUpdate", "on_update", "The value that MySQL gives it when its row changes."),
    ("FieldCollation", "collation", "Its collation."),
    ("FieldTypeName", "type_name", "The stored name of its enum, domain or composite type."),
    ("FieldTypeSchema", "type_schema", "The schema of that type."),
    ("FieldIsDomain", flag("base_type"), "1 if that type is a domain or an alias type."),
    ("FieldBaseType", _base_type, "The SQL type under its domain, or else `%FieldSQLType`."),
    ("FieldDomainCheck", "domain_check", "The condition of its domain."),
    ("FieldDomainNotNull", flag("domain_not_null"), "1 if its domain forbids NULL."),
    ("FieldDomainDefault", "domain_default", "The default of its domain."),
]

_KEY_SYMBOLS = [
    *values(
        "Key",
        [
            ("KeyStoredName", _stored_name, "Its name as the database stores it."),
            ("KeyIsIndex", flag("is_index"), "1 if in SQL it is an index, and no constraint."),
            ("KeyMethod", "method", "Its index method, such as `gin` or `FULLTEXT`."),
            ("KeyWhere", "where", "Its condition, if it is a partial index."),
            ("KeyUniqueWhere", flag("unique_where"), "1 if it is unique among the rows that meet that."),
            ("KeyNullsNotDistinct", flag("nulls_not_distinct"), "1 if two NULLs count as the same value."),
        ],
    ),
    listing("KeyInclude", "Key", "include", "The further columns that its index holds."),
    *values("KeyField", [("KeyFieldOptions", "options", "The SQL after it, such as `NULLS LAST`.")]),
]

_RELATION_ROWS: list[Row] = [
    ("RelationStoredName", lambda side: _stored_name(side.relation), "That name as the database stores it."),
    (
        "RelationOnDelete",
        lambda side: _sql_action(side.relation.sql_on_delete, side.relation.on_delete),
        "Its `ON DELETE` action, as SQL spells it.",
    ),
    (
        "RelationOnUpdate",
        lambda side: _sql_action(side.relation.sql_on_update, side.relation.on_update),
        "Its `ON UPDATE` action.",
    ),
    ("RelationDeferrable", "relation.deferrable", "IMMEDIATE or DEFERRED, if it is deferrable."),
]

SQL_SYMBOLS = [
    *values("File", _FILE_ROWS, of=TableEntry.read),
    *_FILE_SYMBOLS,
    *values("Field", _FIELD_ROWS),
    listing(
        "FieldEnumValues",
        "Field",
        lambda field: field.enum_choices or field.values or field.choices,
        "All the values of its enumeration, also where a check allows fewer.",
    ),
    *_KEY_SYMBOLS,
    *values("Relation", _RELATION_ROWS),
]
