"""The symbols of the dictionary, its tables, and their keys, relations and triggers."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

from tplgen.languages.clarion.symbols.fields import FIELD_SYMBOLS, variable_symbols
from tplgen.languages.clarion.symbols.table import (
    Getter,
    Row,
    Scope,
    Symbol,
    flag,
    listing,
    option_rows,
    stamp_rows,
    values,
)
from tplgen.model import declarations
from tplgen.model.declarations import literal_or_variable
from tplgen.model.dictionary import Key, Table, Trigger, TriggerEvent
from tplgen.model.relations import Side
from tplgen.model.tables import TableEntry

_TRIGGER_EVENTS: tuple[str, ...] = get_args(TriggerEvent)


def _label(element: Any) -> str:
    return element.label if element else ""


def _dictionary_file(scope: Scope) -> str:
    model = scope.model
    if name := model.application().dictionary or model.dictionary().name:
        return name
    # Clarion's templates cut off exactly three letters to name their outputs after the dictionary.
    path = model.dictionary_path()
    stem, _, extension = path.rpartition("/")[2].rpartition(".")
    return f"{stem}.dct" if extension.lower() in ("dctx", "dcv", "txd") else path


def _file_type(table: Table) -> str:
    return "ALIAS" if table.alias_of else "VIEW" if table.view else "FILE"


def _trigger_source(event: str) -> Getter:
    return lambda table: "\n".join(trigger.source for trigger in table.triggers if trigger.event == event)


_DICTIONARY_ROWS: list[Row] = [
    *option_rows("Dictionary"),
    ("DictionaryVersion", "version", "Its version, as its file gives it."),
    *stamp_rows("Dictionary"),
]

_FILE_ROWS: list[Row] = [
    ("FilePrefix", "prefix", "The table's prefix."),
    ("FileType", _file_type, "FILE, ALIAS or VIEW."),
    ("FileUsage", "usage", "FILE, GLOBAL or POOL. `%File` lists only the first, but can be fixed to any."),
    ("AliasFile", "alias_of", "The table that it is an alias of."),
    ("FilePrimaryKey", lambda table: _label(table.primary_key), "Its primary key."),
    *option_rows("File"),
    ("FileIdent", "ident", "Clarion's number for it."),
    ("FileLastModified", "modified", "When it last changed."),
    ("FileDriver", "driver", "Its file driver."),
    ("FileDriverParameter", lambda table: literal_or_variable(table.driver_options), "The driver's options."),
    ("FileName", lambda table: literal_or_variable(table.external_name), "The argument of its `NAME`."),
    ("FileExternalName", "external_name", "The same without quotes."),
    ("FileOwner", lambda table: literal_or_variable(table.owner), "The argument of its `OWNER`."),
    ("FileCreate", flag("create"), "1 if it has `CREATE`."),
    ("FileReclaim", flag("reclaim"), "1 if it has `RECLAIM`."),
    ("FileEncrypt", flag("encrypt"), "1 if it has `ENCRYPT`."),
    ("FileOEM", flag("oem"), "1 if it has `OEM`."),
    ("FileThreaded", flag("threaded"), "1 if it has `THREAD`."),
    ("FileBindable", flag("bindable"), "1 if it has `BINDABLE`."),
    ("FileExternal", flag("external"), "1 if it has `EXTERNAL`."),
    ("FileExternalModule", "external_module", "The argument of that."),
    ("File32BitOnly", lambda table: "", "Empty: no table is limited to 32-bit programs."),
    ("FileCodePage", "code_page", "Its code page, or 0."),
    ("FileLocale", "locale", "Its locale, or 0."),
    (
        "FileStatement",
        declarations.file_statement,
        "Its `FILE` statement, less the name, `CREATE` and `THREAD`.",
    ),
    ("FileStruct", declarations.file_declaration, "Its `FILE` statement, less `CREATE` and `THREAD`."),
    ("FileStructEnd", lambda table: declarations.FILE_END, "The `END` of that."),
    ("FileStructRec", lambda table: declarations.RECORD, "Its `RECORD` statement."),
    ("FileStructRecEnd", lambda table: declarations.RECORD_END, "The `END` of that."),
    *[
        (
            f"FileTrigger{event.title().replace('_', '')}",
            _trigger_source(event),
            f"Its {event} trigger's code.",
        )
        for event in _TRIGGER_EVENTS[:6]
    ],
]


def _numbered_field(key: Key) -> str:
    return key.components[-1].field.label if key.auto and key.components else ""


def _key_rows(name: str) -> list[Row]:
    return [
        (f"{name}ID", "name", "The key's name without the prefix."),
        (f"{name}File", "table.name", "Its table."),
        (f"{name}Index", "kind", "KEY, INDEX, DYNAMIC or ORDER."),
        (f"{name}Primary", flag("primary"), "1 if it is the primary key."),
        (f"{name}Duplicate", flag(lambda key: not (key.unique or key.primary)), "1 if it is not unique."),
        (f"{name}Auto", _numbered_field, "The field that it numbers automatically."),
        (f"{name}ExcludeNulls", flag("exclude_nulls"), "1 if it leaves out blank values."),
        (f"{name}NoCase", flag(lambda key: not key.case_sensitive), "1 if it ignores letter case."),
        *option_rows(name),
        (f"{name}Ident", "ident", "Clarion's number for it."),
        (f"{name}Name", lambda key: literal_or_variable(key.external_name), "The argument of its `NAME`."),
        (f"{name}Statement", declarations.key_statement, "Its declaration without the name."),
        (f"{name}Struct", declarations.key_declaration, "Its declaration."),
    ]


def _key_symbols(name: str, get: Getter, meaning: str) -> list[Symbol]:
    def find(scope: Scope, label: str) -> Mapping[str, Any] | None:
        found = scope.model.tables.find_key(label, scope.current("File"))
        return {"File": found[0], name: found[1]} if found else None

    def seek(entry: TableEntry, label: str) -> Key | None:
        key = entry.read().key(label)
        return key if key in get(entry) else None

    component_rows: list[Row] = [
        (f"{name}FieldID", "field.name", "That field's name without the prefix."),
        (f"{name}FieldSequence", lambda it: "DESCENDING" if it.descending else "ASCENDING", "Its direction."),
    ]
    return [
        listing(name, "File", get, meaning, "label", shortcut=seek, find=find),
        *values(name, _key_rows(name)),
        listing(f"{name}Field", name, "components", "The key's fields.", "field.label"),
        *values(f"{name}Field", component_rows),
    ]


def _keys(entry: TableEntry) -> list[Key]:
    return [key for key in entry.read().keys if key.kind != "ORDER"]


def _relations(entry: TableEntry) -> Sequence[Side]:
    return entry.tables.relations.of(entry)


_RELATION_ROWS: list[Row] = [
    ("FileRelationType", lambda side: "1:MANY" if side.is_one else "MANY:1", "1:MANY or MANY:1."),
    ("FileKey", lambda side: _label(side.here.key()), "This table's key in the relation."),
    ("RelationKey", lambda side: _label(side.there.key()), "The related table's key in it."),
    ("RelationConstraintDelete", "relation.on_delete", "What a deletion does: RESTRICT, CASCADE or CLEAR."),
    ("RelationConstraintUpdate", "relation.on_update", "What a change of the linked fields does."),
    ("RelationName", "relation.name", "The name of the constraint."),
]

_RELATED_TABLE_ROWS: list[Row] = [
    ("RelationPrefix", "prefix", "The related table's prefix."),
    ("RelationAlias", "alias_of", "The table that it is an alias of."),
    ("RelationPrimaryKey", lambda table: _label(table.primary_key), "Its primary key."),
    ("RelationDriver", "driver", "Its file driver."),
]


def _link_symbols(name: str, get: Getter, meaning: str) -> list[Symbol]:
    rows: list[Row] = [
        (f"{name}ID", lambda link: link.source.name if link.source else "", "The same without the prefix."),
        (f"{name}Link", "field.label", "That field of the key."),
        (f"{name}LinkID", "field.name", "The same without the prefix."),
    ]
    return [listing(name, "Relation", get, meaning, lambda link: _label(link.source)), *values(name, rows)]


def _trigger_type(trigger: Trigger) -> int:
    return _TRIGGER_EVENTS.index(trigger.event) + 1


_TRIGGER_ROWS: list[Row] = [
    ("TriggerType", _trigger_type, "Its event as a number, from 1 for BEFORE_INSERT."),
    ("TriggerLongDesc", "long_description", "Its description."),
]

DICTIONARY_SYMBOLS = [
    *values(None, [("DictionaryFile", _dictionary_file, "The dictionary's file; for an export, NAME.dct.")]),
    *values(None, _DICTIONARY_ROWS, of=lambda scope: scope.model.dictionary()),
    listing(
        "File",
        None,
        lambda scope: scope.model.tables.listed(),
        "The tables.",
        "name",
        shortcut=lambda scope, name: scope.model.tables.named(name),
    ),
    *values("File", _FILE_ROWS, of=TableEntry.read),
    *values("File", [("FileSource", TableEntry.path, "The model file that defines it.")]),
    *FIELD_SYMBOLS,
    *_key_symbols("Key", _keys, "The table's keys and indexes, with its prefix."),
    *_key_symbols("KeyOrder", lambda entry: entry.read().keys, "The same, and its sort orders."),
    listing("Relation", "File", _relations, "The tables related to this one.", "there.entry.name"),
    *values("Relation", _RELATION_ROWS),
    *values("Relation", option_rows("Relation"), of=lambda side: side.relation),
    *values("Relation", _RELATED_TABLE_ROWS, of=lambda side: side.there.entry.read()),
    *_link_symbols(
        "FileKeyField",
        lambda side: side.there.links(side.here),
        "For each field of `%RelationKey`, this table's field that is linked to it, if any.",
    ),
    *_link_symbols(
        "RelationKeyField",
        lambda side: side.here.links(side.there),
        "For each field of `%FileKey`, the related table's field that is linked to it, if any.",
    ),
    listing("Trigger", "File", lambda entry: entry.read().triggers, "The events of its triggers.", "event"),
    *values("Trigger", _TRIGGER_ROWS),
    listing("TriggerSourceLine", "Trigger", lambda it: it.source.splitlines(), "The lines of its code."),
    *variable_symbols("TriggerData", "Trigger", "variables", "The trigger's variables."),
    *variable_symbols(
        "FileTriggerData",
        "File",
        lambda entry: entry.read().trigger_variables,
        "The triggers' shared variables.",
    ),
]
