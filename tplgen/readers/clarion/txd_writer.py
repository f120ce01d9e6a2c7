"""Writes a dictionary as TXD, and variables as a TXA has them too."""

from collections.abc import Sequence
from copy import deepcopy

from tplgen.model.declarations import (
    FILE_END,
    RECORD,
    RECORD_END,
    attribute,
    field_statement,
    file_attributes,
    joined,
    key_attributes,
    literal,
)
from tplgen.model.dictionary import STRUCTURES, Dictionary, Field, Key, Relation, Table
from tplgen.model.elements import Data
from tplgen.model.model import Model
from tplgen.model.relations import End, Side
from tplgen.readers.clarion import declarations as syntax
from tplgen.readers.clarion import txd
from tplgen.readers.clarion.dates import txd_stamp
from tplgen.readers.clarion.extras import label, lossless, one_line
from tplgen.readers.clarion.lines import EXTRAS

_BLOCKS = {key: header for header, key in reversed(syntax.TEXT_BLOCKS.items())}
_OUTSIDE_THE_RECORD = ("MEMO", "BLOB")


def write_dictionary(model: Model) -> list[str]:
    entries = [entry for usage in ("GLOBAL", "POOL", "FILE") for entry in model.tables.listed(usage)]
    tables = [entry.written() for entry in entries]
    for table in tables:
        model.tables.derive(table.get("fields", ()))
    # Aliases have a section of their own, unless that would change the order of the tables.
    files = len(tables)
    while files and "alias_of" in tables[files - 1]:
        files -= 1

    lines = ["[VERSION2]", "[DICTIONARY]", *_heading(model.dictionary_entry.written()), "[FILES]"]
    for position, table in enumerate(tables):
        lines += ["[ALIASES]"] * (position == files) + ["", *_table(table)]
    if sides := model.relations.all():
        lines.append("[RELATIONS]")
        lines += [line for side in sides for line in (*_relation(side), "")]
    return lines


def _blocks(data: Data, extras: str) -> list[str]:
    lines = []
    texts = {key: data.get(key, "") for key in reversed(_BLOCKS)}
    texts["tool_options"] = joined([texts["tool_options"], attribute(EXTRAS, extras)])
    for key, text in texts.items():
        if text:
            lines += [f"[{_BLOCKS[key]}]", *_cut(text)]
    for header, key in syntax.CONTROL_BLOCKS.items():
        if data.get(key):
            lines += [f"[{header}]", *(f"! {one_line(control)}" for control in data[key])]
    return lines


def _cut(text: str) -> list[str]:
    lines = []
    for paragraph in text.split("\n"):
        starts = range(0, len(paragraph), syntax.BLOCK_WIDTH)
        lines += [f"!{paragraph[start : start + syntax.BLOCK_WIDTH]}" for start in starts] + ["!"]
    # A piece that starts like this would be taken for a line of keywords.
    return [line.replace("!!>", "! !>", 1) if line.startswith("!!>") else line for line in lines[:-1]]


def _declaration(data: Data, extras: str, statement: str, keywords: Sequence[str | bool]) -> list[str]:
    comment = f"  !{one_line(data['description'])}" if data.get("description") else ""
    line = f"{label(data.get('name', '')):<24} {statement}{comment}"
    listed = joined([attribute("IDENT", data.get("ident")), *keywords])
    return [*_blocks(data, extras), line, *([f"!!> {listed}"] if listed else [])]


def _heading(data: Data) -> list[str]:
    def write(extras: str) -> list[str]:
        version = [f"VERSION {literal(data['version'])}"] if data.get("version") else []
        stamps = [f"{key.upper()} {txd_stamp(data[key])}" for key in ("created", "modified") if data.get(key)]
        return version + stamps + _blocks(data, extras)

    return lossless(Dictionary, data, write, txd.read_heading)


def write_field(data: Data) -> list[str]:
    field = Field.adopt(deepcopy(data))
    members = [line for member in data.get("fields", ()) for line in write_field(member)]
    if field.type in STRUCTURES:
        members.append(RECORD_END)

    def write(extras: str) -> list[str]:
        return _declaration(data, extras, one_line(field_statement(field)), _field_keywords(field)) + members

    return lossless(Field, data, write, lambda lines: syntax.as_field(lines, syntax.read_declaration(lines)))


def _field_keywords(field: Field) -> list[str | bool]:
    def quoted(text: str) -> str:
        return text and literal(text)

    arguments = [one_line(getattr(field, key)) for key in syntax.CHECK_ARGUMENTS.get(field.check, ())]
    if field.check in ("INLIST", "NOCHECKS"):
        arguments = [quoted("|".join(field.choices))]
    return [
        attribute("VALID", attribute(field.check, ",".join(arguments).rstrip(",")) or field.check),
        *(attribute(word, quoted(getattr(field, key))) for word, key in syntax.TEXT_KEYWORDS.items()),
        *(attribute(word, one_line(getattr(field, key))) for word, key in syntax.WORD_KEYWORDS.items()),
        *(getattr(field, key) and word for word, key in syntax.FLAG_KEYWORDS.items()),
        attribute("JUSTIFY", field.justify and f"{field.justify},{field.indent}"),
        attribute("VALUES", quoted("|".join(field.values))),
        attribute("SCOPE", field.scope),
    ]


def _key(data: Data, key: Key) -> list[str]:
    components = ["-" * it.descending + label(it.field.label) for it in key.components]

    def write(extras: str) -> list[str]:
        return _declaration(data, extras, key_attributes(key, components), [key.auto and "AUTO"])

    prefix = key.table.prefix
    return lossless(
        Key, data, write, lambda lines: txd.read_key(lines, syntax.read_declaration(lines), prefix)
    )


def _triggers(table: Data) -> list[str]:
    def variables(header: str, fields: Sequence[Data]) -> list[str]:
        return [header] * bool(fields) + [line for field in fields for line in write_field(field)]

    lines = variables("[TRIGGERDATA]", table.get("trigger_data", ()))
    lines += ["[TRIGGERS]"] * bool(table.get("triggers"))
    for trigger in table.get("triggers", ()):
        lines += ["[TRIGGER]", f"!!> {trigger['event']}", *variables("[DATA]", trigger.get("data", ()))]
        lines += [
            "[SOURCE]",
            *(f"!{line}".replace("!!>", "! !>") for line in trigger.get("source", "").splitlines()),
        ]
    return lines


def _table(data: Data) -> list[str]:
    table = Table.adopt(deepcopy(data))
    fields = list(enumerate(data.get("fields", ())))
    memos = [(position, field) for position, field in fields if field["type"] in _OUTSIDE_THE_RECORD]
    record = [(position, field) for position, field in fields if field["type"] not in _OUTSIDE_THE_RECORD]
    body = [
        line
        for written, key in zip(data.get("keys", ()), table.keys, strict=True)
        for line in _key(written, key)
    ]
    body += [line for _, field in memos for line in write_field(field)]
    body += [RECORD, *(line for _, field in record for line in write_field(field)), RECORD_END, FILE_END]
    head = f"ALIAS({label(table.alias_of)})" if table.alias_of else "FILE"
    options: list[str | bool] = [table.create and "CREATE", table.threaded and "THREAD"]
    keywords = [f"USAGE({table.usage.title()})", table.last and "LAST"]

    def write(extras: str) -> list[str]:
        declaration = _declaration(
            data, extras, one_line(joined([head, file_attributes(table), *options])), keywords
        )
        return _triggers(data) + declaration + ([] if table.alias_of else body)

    order = [position for position, _ in memos + record] if memos + record != fields else []
    return lossless(Table, data, write, txd.read_table, field_order=order)


def _relation(side: Side) -> list[str]:
    relation, one, many = side.relation, side.here, side.there
    keys = [end.key() for end in (one, many)]
    data = {key: value for key, value in vars(relation).items() if key not in ("container", "place")}
    data.update(one_key=keys[0].name if keys[0] else "", many_key=keys[1].name if keys[1] else "")
    actions = [attribute("UPDATE", relation.on_update), attribute("DELETE", relation.on_delete)]
    body = [
        f"{label(end.entry.name):<24} {word}({label(key.label) if key else ''})"
        for end, key, word in zip((one, many), keys, ("FILE", "RELATED_FILE"), strict=True)
    ]
    body += [*_links("FILE_TO_RELATED_KEY", many, one), *_links("RELATED_FILE_TO_KEY", one, many), FILE_END]
    prefixes = {label(end.entry.name).upper(): end.entry.read().prefix for end in (one, many)}

    def write(extras: str) -> list[str]:
        unnamed = {**data, "name": ""}
        return _declaration(unnamed, extras, joined(["RELATION,ONE:MANY", *actions]), []) + body

    return lossless(Relation, data, write, lambda lines: txd.read_relation(lines, prefixes))


def _links(word: str, target: End, source: End) -> list[str]:
    indent = RECORD_END.removesuffix("END")
    pairs = [
        f"{indent}  FIELD({label(link.source.label) if link.source else 'NOLINK'},{label(link.field.label)})"
        for link in target.links(source)
    ]
    return [indent + word, *pairs, RECORD_END] if pairs else []
