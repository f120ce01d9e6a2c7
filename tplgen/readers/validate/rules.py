"""What must hold within one element, beyond the shape of its values."""

from collections.abc import Callable, Iterator

from tplgen.diagnostics import TplgenError, did_you_mean
from tplgen.model.application import Application, Embed, Formula, Module, Procedure
from tplgen.model.dictionary import DATA_TYPES, STRUCTURES, Dictionary, Field, Key, Table
from tplgen.model.elements import Data, Element, Pointer
from tplgen.model.stamps import is_stamp
from tplgen.readers.validate.errors import ErrorList, one_of

Rule = Callable[[Data, Pointer, ErrorList, bool], None]
"""Checks an element. The last argument is false after a type error, when missing keys go unreported."""

_FOREIGN_TYPES = {
    "INT": "LONG",
    "INTEGER": "LONG",
    "BIGINT": "DECIMAL(19)",
    "SMALLINT": "SHORT",
    "BOOLEAN": "BOOL",
    "FLOAT": "REAL",
    "DOUBLE": "REAL",
    "NUMERIC": "DECIMAL",
    "NUMBER": "DECIMAL",
    "TEXT": "STRING",
    "CHAR": "STRING",
    "VARCHAR": "STRING",
    "TIMESTAMP": "DATETIME",
    "BYTES": "BLOB",
}
_SIZED = frozenset(("STRING", "CSTRING", "PSTRING", "USTRING", "MEMO", "DECIMAL", "PDECIMAL"))


def _field(field: Data, pointer: Pointer, errors: ErrorList, well_formed: bool) -> None:
    if field.get("type") not in DATA_TYPES:
        _normalize_type(field, pointer, errors, well_formed)
    if not field.get("name"):
        field["name"] = ""
        if well_formed and field.get("type") not in STRUCTURES:
            errors.add(pointer, "this field has no name", "add `name: ...`")
    if "fields" in field and field["fields"] and field.get("type", "GROUP") not in STRUCTURES:
        errors.add((*pointer, "fields"), f"a {field['type']} holds no fields", "make it a GROUP", at_key=True)
    if "dimensions" in field and len(field["dimensions"]) > 4:
        errors.add((*pointer, "dimensions"), "an array has four dimensions at most", "use a group")


def _normalize_type(field: Data, pointer: Pointer, errors: ErrorList, well_formed: bool) -> None:
    """Spell the type in capitals, and move what stands in its brackets to the keys for that."""
    written = field.pop("type", "").strip()
    if not written:
        if well_formed and not field.get("derived_from"):
            errors.add(pointer, f"field {field.get('name', '')} has no type", "add `type: LONG` or the like")
        return
    word, bracket, rest = written.partition("(")
    word = word.strip()
    name = word.upper()
    if (name not in DATA_TYPES and not name.startswith("&")) or (bracket and not rest.endswith(")")):
        hint = one_of(name, tuple(DATA_TYPES), "types")
        if name in _FOREIGN_TYPES:
            hint = f"did you mean {_FOREIGN_TYPES[name]}? `sql_type` keeps the SQL spelling"
        elif name in DATA_TYPES:
            hint = "close its bracket; between { and }, put a type that holds a comma in quotes"
        errors.add((*pointer, "type"), f"unknown type {written}", hint)
        return
    field["type"] = name if name.removeprefix("&") in DATA_TYPES else word
    arguments = [part.strip() for part in rest[:-1].split(",")]
    if name in _SIZED and len(arguments) <= 1 + ("DECIMAL" in name) and all(map(_is_size, arguments)):
        field.update({key: int(size) for key, size in zip(("size", "places"), arguments, strict=False)})
    elif rest[:-1].strip():
        field["argument"] = rest[:-1].strip()


def _is_size(text: str) -> bool:
    return text.isdecimal() and len(text) <= 10


def labelled(
    holder: Data, key: str, pointer: Pointer, errors: ErrorList
) -> Iterator[tuple[str, Data, Pointer]]:
    """Yield each named field under `key`, at any depth, with its label and pointer."""
    qualifier = f"{holder['prefix']}:" if holder.get("prefix") else ""
    for position, field in enumerate(holder.get(key, ())):
        at = errors.item((*pointer, key), position)
        if field["name"]:
            yield qualifier + field["name"], field, at
        if "fields" in field:
            group = {"prefix": field.get("prefix") or holder.get("prefix"), "fields": field["fields"]}
            yield from labelled(group, "fields", at, errors)


def _unique_names(holder: Data, key: str, noun: str, pointer: Pointer, errors: ErrorList) -> None:
    """Report names that repeat within one list. A structure's members may repeat a name from outside it."""
    items = holder.get(key, ())
    if len({item["name"].upper() for item in items}) == len(items):
        return
    seen = set()
    for position, item in enumerate(items):
        if item["name"] and item["name"].upper() in seen:
            at = (*errors.item((*pointer, key), position), "name")
            errors.add(
                at, f"there is a {noun} {item['name']} already", "rename one; letter case does not count"
            )
        seen.add(item["name"].upper())


def _stamps(data: Data, pointer: Pointer, errors: ErrorList, _well_formed: bool = True) -> None:
    for key in ("created", "modified"):
        if key in data and not is_stamp(data[key]):
            errors.add((*pointer, key), f"{data[key]} is not a date", "write it as 2024-12-31 23:59:00")


def _table(table: Data, pointer: Pointer, errors: ErrorList, well_formed: bool) -> None:
    _stamps(table, pointer, errors)
    _unique_names(table, "fields", "field", pointer, errors)
    _unique_names(table, "keys", "key", pointer, errors)
    if not table.get("alias_of"):
        table.pop("alias_of", None)
    for maker, noun in (("alias_of", "an alias"), ("view", "a view")):
        for key in ("fields", "keys"):
            if maker in table and table.pop(key, None):
                errors.add((*pointer, key), f"{noun} has no {key} of its own", "remove them", at_key=True)
    if table.get("keys"):
        _keys(table, pointer, errors)


def _keys(table: Data, pointer: Pointer, errors: ErrorList) -> None:
    names = [field["name"] for field in table.get("fields", ())]
    known = set(map(str.upper, names))
    if any(name.upper() not in known for key in table["keys"] for name in key.get("fields", ())):
        members = [(label, field["name"]) for label, field, _ in labelled(table, "fields", pointer, errors)]
        names = [name for _, name in members]
        known = {name.upper() for both in members for name in both}
    primary = None
    for position, key in enumerate(table["keys"]):
        at = errors.item((*pointer, "keys"), position)
        for index, name in enumerate(key.get("fields", ())):
            if known.isdisjoint((name.upper(), name.upper().removeprefix("-"))):
                hint = did_you_mean(name, names, "add it to the table's fields")
                errors.add((*at, "fields", index), f"table {table['name']} has no field {name}", hint)
        if key.get("primary") and primary:
            message = f"table {table['name']} has a primary key already"
            errors.add((*at, "primary"), message, f"it is {primary}; make this one `unique`")
        elif key.get("primary"):
            primary = key["name"]


def _key(key: Data, pointer: Pointer, errors: ErrorList, well_formed: bool) -> None:
    if key.get("primary"):
        key.pop("unique", None)
    if well_formed and not key.get("fields") and key.get("kind") != "DYNAMIC":
        errors.add(pointer, f"key {key['name']} has no fields", "add `fields: [...]`")


def _embed(embed: Data, pointer: Pointer, errors: ErrorList, _well_formed: bool) -> None:
    embed["at"] = embed["at"].removeprefix("%")
    if embed.get("source") and not embed["source"].endswith("\n"):
        embed["source"] += "\n"
    given = [key for key in ("source", "call", "instance", "template") if embed.get(key)]
    if len(given) > 1:
        message = f"this embed has both {given[0]} and {given[1]}"
        errors.add((*pointer, given[1]), message, "make it two embeds", at_key=True)
    if embed.get("prompts") and not embed.get("template"):
        errors.add(
            (*pointer, "prompts"), "these prompts have no template", "add `template: ...`", at_key=True
        )


def _unit(unit: Data, pointer: Pointer, errors: ErrorList, well_formed: bool) -> None:
    _stamps(unit, pointer, errors)
    extensions = unit.get("extensions", [])
    numbers = set()
    for position, extension in enumerate(extensions):
        if (number := extension.get("instance")) and number in numbers and not unit.get("exported"):
            at = (*errors.item((*pointer, "extensions"), position), "instance")
            errors.add(at, f"there is an instance {number} already", "leave the number out")
        numbers.add(number or 0)
    _number_extensions(unit, max(numbers, default=0))
    if well_formed and not unit.get("exported"):
        _instances_exist(unit, pointer, errors)


def _number_extensions(unit: Data, last: int) -> None:
    """Number the extensions that have no number. An embed's code template becomes an extension too."""
    for extension in unit.get("extensions", ()):
        if not extension.get("instance"):
            extension["instance"] = last = last + 1
    for embed in unit.get("embeds", ()):
        if embed.get("template"):
            embed["instance"] = last = last + 1
            extension = {
                "template": embed.pop("template"),
                "prompts": embed.pop("prompts", {}),
                "instance": last,
            }
            unit.setdefault("extensions", []).append(extension)


def _instances_exist(unit: Data, pointer: Pointer, errors: ErrorList) -> None:
    numbers = {extension["instance"] for extension in unit.get("extensions", ())}
    hint = (
        f"the instances are {', '.join(map(str, sorted(numbers)))}" if numbers else "add it to `extensions`"
    )
    referring = {"extensions": "parent", "embeds": "instance", "files": "instance", "formulas": "instance"}
    for key, reference in referring.items():
        for position, item in enumerate(unit.get(key, ())):
            if item.get(reference) and item[reference] not in numbers:
                errors.add(
                    (*pointer, key, position, reference), f"there is no instance {item[reference]}", hint
                )


def _parses(
    parse: Callable[[str], object], data: Data, key: str, pointer: Pointer, errors: ErrorList
) -> None:
    try:
        parse(data[key])
    except TplgenError as failure:
        for diagnostic in failure.diagnostics:
            line = diagnostic.location.line if diagnostic.location else 0
            errors.add((*pointer, key), diagnostic.message, diagnostic.hint, line=line)


def _procedure(procedure: Data, pointer: Pointer, errors: ErrorList, well_formed: bool) -> None:
    _unit(procedure, pointer, errors, well_formed)
    for key in ("window", "report"):
        if procedure.get(key):
            from tplgen.model.windows import parse_structure

            procedure[key] = procedure[key].rstrip()
            _parses(parse_structure, procedure, key, pointer, errors)


def _formula(formula: Data, pointer: Pointer, errors: ErrorList, _well_formed: bool) -> None:
    from tplgen.model.formulas import parse_formula

    formula["code"] = formula["code"].rstrip()
    _parses(parse_formula, formula, "code", pointer, errors)


RULES: dict[type[Element], Rule] = {
    Dictionary: _stamps,
    Table: _table,
    Field: _field,
    Key: _key,
    Application: _unit,
    Module: _unit,
    Procedure: _procedure,
    Embed: _embed,
    Formula: _formula,
}
