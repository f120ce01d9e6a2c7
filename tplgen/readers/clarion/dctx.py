"""DCTX, a dictionary as XML. Its elements mostly refer to one another by GUID; the model's do so by name."""

from collections.abc import Mapping

from tplgen.diagnostics import Diagnostic, TplgenError, error, warning
from tplgen.model.declarations import literal
from tplgen.model.dictionary import DATA_TYPES, STRUCTURES
from tplgen.notation.attributes import extract
from tplgen.readers.clarion.dates import read_stamp
from tplgen.readers.clarion.declarations import control_statements, set_links
from tplgen.readers.clarion.lines import REEXPORT
from tplgen.readers.clarion.xml_tree import Tag, parse_xml
from tplgen.readers.document import Node
from tplgen.text import Source


def _same(*names: str) -> dict[str, str]:
    return {name: name for name in names}


def _elsewhere(*names: str) -> dict[str, str]:
    """Mark attributes that other code reads, or that only Clarion's editor needs."""
    return dict.fromkeys(names, "")


_WIZARD_FLAGS = ("nopopulate", "verticalspace")
_COMMON = _same("name", "description", "ident") | _elsewhere("guid", "formtab", "populate", *_WIZARD_FLAGS)

# Each element's attributes, with their keys in the model.
_TABLE = {
    **_COMMON,
    **_same(
        "prefix", "driver", "owner", "create", "reclaim", "encrypt", "oem", "bindable", "usage", "locale"
    ),
    "driveroption": "driver_options",
    "path": "external_name",
    "thread": "threaded",
    "generatelast": "last",
    "codepage": "code_page",
}
_FIELD = {
    **_COMMON,
    **_same("prefix", "size", "places", "binary", "message", "tooltip", "case", "freeze", "immediate"),
    **_elsewhere("datatype", "basetype", "rowpicture", "reference", "thread", "derivedfrom", "over"),
    **_elsewhere("dim1", "dim2", "dim3", "dim4", "windowcontrol", "reportcontrol"),
    "initialvalue": "initial",
    "screenpicture": "picture",
    "screenprompt": "prompt",
    "reportheading": "header",
    "justification": "justify",
    "offset": "indent",
    "typingmode": "typing_mode",
    "readonly": "read_only",
    "password": "password",
    "externalname": "external_name",
    "helpid": "help",
}
_VALIDITY = {
    **_elsewhere("check", "lookup", "choices", "values"),
    "rangelow": "low",
    "rangehigh": "high",
    "truevalue": "true_value",
    "falsevalue": "false_value",
}
_KEY = {
    **_COMMON,
    **_same("unique", "primary"),
    **_elsewhere("order", "keytype"),
    "autonumber": "auto",
    "exclude": "exclude_nulls",
    "casesensitive": "case_sensitive",
    "externalname": "external_name",
}
_RELATION = {
    **_elsewhere("guid", "primarytable", "foreigntable", "primarykey", "foreignkey"),
    **_elsewhere("primaryalias", "foreignalias"),
    "description": "description",
    "delete": "on_delete",
    "update": "on_update",
}
_DICTIONARY = _same("version", "description") | _elsewhere("name", "dctxformat", "structurechecked")
_TRIGGER = {"type": "event", "triggertype": "event", "name": "event", **_elsewhere("guid", "ident", "code")}

_CHILDREN = {
    "dictionary": ("table", "relation", "dictionaryversion"),
    "table": ("field", "key", "alias", "trigger"),
    "field": ("field", "validity", "windowcontrol", "reportcontrol"),
    "key": ("component",),
    "relation": ("foreignmapping", "primarymapping"),
    "trigger": ("field", "code", "source", "line"),
}
_FLAGS = {
    *("create", "reclaim", "encrypt", "oem", "bindable", "threaded", "last"),
    *("binary", "freeze", "immediate", "read_only", "password"),
    *("unique", "primary", "auto", "exclude_nulls", "case_sensitive"),
}
_SPELLINGS = {"INSERT": "INS", "OVERWRITE": "OVR", "UPPERCASE": "UPPER", "CAPITALIZE": "CAPS"}
_SPELLINGS |= dict.fromkeys(("NONE", "NORMAL", "DEFAULT", "FILE", "NO_ACTION"), "")
_CHOSEN = frozenset(("typing_mode", "case", "justify", "usage", "on_delete", "on_update"))


def read_document(source: Source, warnings: list[Diagnostic]) -> Node:
    root = parse_xml(source)
    if root.name != "dictionary":
        raise error("this XML is no Clarion dictionary", root.at, "its outermost element must be Dictionary")
    reader = _Reader(root, warnings)
    for table in root.all("table"):
        reader.register(table, table)
    return reader.document()


def _is_true(text: str) -> bool:
    return text.lower() in ("true", "1")


def _lines(tag: Tag) -> list[str]:
    """Return a text that is stored as an attribute if it has one line, and else as a series of elements."""
    return [line.get("text") for line in tag.all("line")] or tag.get("text").splitlines()


def _option(tag: Tag) -> str:
    name, value = tag.get("property"), tag.get("propertyvalue")
    if not value:
        return name
    needs_quotes = any(mark in value for mark in ",()'") and not value.startswith("'")
    return f"{name}({literal(value) if needs_quotes else value})"


def _in_order(tags: list[Tag]) -> list[Tag]:
    return sorted(tags, key=lambda tag: tag.get("order").zfill(10))


class _Reader:
    def __init__(self, root: Tag, warnings: list[Diagnostic]) -> None:
        self.root = root
        self.warnings = warnings
        self.unknown: set[str] = set()
        self.by_guid: dict[str, tuple[Tag, Tag]] = {}  # each element, and the table that it is in
        self.by_name: dict[str, tuple[Tag, Tag]] = {}  # the same for fields, as `pre:name` and `table.name`

    def register(self, tag: Tag, table: Tag) -> None:
        if tag.get("guid"):
            self.by_guid[tag.get("guid").lower()] = tag, table
        if tag.name == "field":
            for qualifier in (f"{table.get('prefix')}:", f"{table.get('name')}."):
                self.by_name.setdefault((qualifier + tag.get("name")).lower(), (tag, table))
        for child in tag.children:
            self.register(child, table)

    def target(self, tag: Tag, attribute: str) -> Tag:
        if tag.get(attribute).lower() not in self.by_guid:
            raise self.dangling(tag, attribute)
        return self.by_guid[tag.get(attribute).lower()][0]

    def name(self, tag: Tag, attribute: str) -> str:
        return self.target(tag, attribute).get("name") if tag.get(attribute) else ""

    def dangling(self, tag: Tag, attribute: str) -> TplgenError:
        what = "GUID" if tag.get(attribute).startswith("{") else "GUID or name"
        return error(
            f"no element has the {what} '{tag.get(attribute)}' that {attribute} names", tag.at, REEXPORT
        )

    def optional(self, tag: Tag, attribute: str) -> tuple[Tag, Tag] | None:
        """Return the element that an attribute refers to, or warn: a partial export may leave it out."""
        reference = tag.get(attribute).lower()
        found = self.by_guid.get(reference) or self.by_name.get(reference)
        if found is None and tag.get(attribute):
            self.warnings.append(self.dangling(tag, attribute).diagnostics[0]._replace(severity="warning"))
        return found

    def pass_over(self, what: str, tag: Tag) -> None:
        if what not in self.unknown:
            self.unknown.add(what)
            self.warnings.append(
                warning(f"{what} is not known, and is passed over", tag.at, "no symbol gives it")
            )

    def node(self, tag: Tag, keys: Mapping[str, str], node: Node | None = None) -> Node:
        node = Node(tag.at) if node is None else node
        for attribute, value in tag.attributes.items():
            key = keys.get(attribute)
            if key is None and not attribute.startswith("xmlns"):
                self.pass_over(f"the attribute {attribute} of {tag.name}", tag)
            elif key in _CHOSEN:
                node.put(key, _SPELLINGS.get(value.upper(), value))
            elif key and not (value == "0" and key in ("size", "places", "indent")):
                node.put(key, _is_true(value) if key in _FLAGS else value)
        for child in tag.children:
            if child.name not in ("audit", "comment", "option", *_CHILDREN.get(tag.name, ())):
                self.pass_over(f"the element {child.name} in {tag.name}", child)
        node.put(
            "long_description", "\n".join(line for it in tag.all("comment") for line in _lines(it)).rstrip()
        )
        node.put("user_options", ",".join(map(_option, tag.all("option"))))
        quick = [flag.upper() for flag in _WIZARD_FLAGS if _is_true(tag.get(flag))]
        quick += [f"TAB({literal(tag.get('formtab'))})"] if tag.get("formtab") else []
        quick += [f"ORDER({tag.get('populate').title()})"] if tag.get("populate") else []
        node.put("quick_options", ",".join(quick))
        return node

    def document(self) -> Node:
        root = self.root
        tables = [self.table(tag) for tag in root.all("table")]
        for table in root.all("table"):
            tables += [
                self.node(it, _TABLE, Node(it.at, alias_of=table.get("name"))) for it in table.all("alias")
            ]
        relations = [self.relation(tag) for tag in root.all("relation")]
        return Node(root.at, dictionary=self.node(root, _DICTIONARY), tables=tables, relations=relations)

    def table(self, tag: Tag) -> Node:
        table = self.node(tag, _TABLE)
        table.put("fields", [self.field(field) for field in tag.all("field")])
        table.put("keys", [self.key(key) for key in _in_order(tag.all("key"))])
        table.put("triggers", [self.trigger(trigger) for trigger in tag.all("trigger")])
        for audit in tag.all("audit"):
            stage = "modified" if audit.get("modifieddate") else "create"
            table.put("modified", read_stamp(f"{audit.get(f'{stage}date')} {audit.get(f'{stage}time')}"))
        return table

    def field(self, tag: Tag) -> Node:
        field = self.node(tag, _FIELD)
        _set_type(field, tag)
        bounds = [tag.get(f"dim{number}") for number in range(1, 5)]
        field.put("dimensions", [bound for bound in bounds if bound.strip("0")])
        field.put("attributes", ["THREAD"] if _is_true(tag.get("thread")) else [])
        field.put("fields", [self.field(member) for member in tag.all("field")])
        field.put("over", self.name(tag, "over") if tag.get("over").startswith("{") else tag.get("over"))
        for name, key in (("windowcontrol", "screen_controls"), ("reportcontrol", "report_controls")):
            lines = [tag.get(name), *(line for control in tag.all(name) for line in _lines(control))]
            field.put(key, control_statements(lines))
        if origin := self.optional(tag, "derivedfrom"):
            name, table = origin[0].get("name"), origin[1]
            qualifier = f"{table.get('prefix')}:" if table.get("prefix") else f"{table.get('name')}."
            field["derived_from"] = qualifier + name
        for validity in tag.all("validity"):
            self.validity(validity, field)
        return field

    def validity(self, tag: Tag, field: Node) -> None:
        field.update(self.node(tag, _VALIDITY))
        for key in ("choices", "values"):
            field.put(key, tag.get(key).split("|") if tag.get(key) else [])
        if lookup := self.optional(tag, "lookup"):
            field["lookup"] = (lookup[0] if lookup[0].name == "alias" else lookup[1]).get("name")
        if tag.get("check").upper() != "NOCHECKS" or field.keys() & {"choices", "lookup", "low", "high"}:
            field.put("validation", tag.get("check"))
        if tag.get("check").upper() == "INRANGE":
            _restore_zero_bounds(field)

    def key(self, tag: Tag) -> Node:
        key = self.node(tag, _KEY)
        for component in _in_order(tag.all("component")):
            sign = "" if _is_true(component.get("ascend")) else "-"
            key.add("fields", sign + self.target(component, "fieldid").get("name"))
        if tag.get("keytype").upper() != "KEY":
            key.put("kind", tag.get("keytype"))
        return key

    def trigger(self, tag: Tag) -> Node:
        trigger = self.node(tag, _TRIGGER)
        holders = [tag, *tag.all("code"), *tag.all("source")]
        trigger.put("source", tag.get("code") or "\n".join(line for it in holders for line in _lines(it)))
        trigger.put("data", [self.field(field) for field in tag.all("field")])
        return trigger

    def relation(self, tag: Tag) -> Node:
        relation = self.node(tag, _RELATION)
        for end, side in (("one", "primary"), ("many", "foreign")):
            relation[end] = self.name(tag, f"{side}alias") or self.target(tag, f"{side}table").get("name")
            relation[f"{end}_key"] = self.name(tag, f"{side}key")
        set_links(relation, self.links(tag, "foreign"), self.links(tag, "primary"))
        return relation

    def links(self, relation: Tag, side: str) -> list[list[str]]:
        """Return the linked fields of one side.

        Its mappings name the other table's field for each key component.
        """
        if not relation.get(f"{side}key"):
            return []
        components = _in_order(self.target(relation, f"{side}key").all("component"))
        return [
            [self.name(mapping, "field"), self.name(component, "fieldid")]
            for mapping, component in zip(relation.all(f"{side}mapping"), components, strict=False)
            if mapping.get("field").strip("{}-0")
        ]


def _restore_zero_bounds(field: Node) -> None:
    """Restore a range bound of zero, which the export omits, from the control that was made for the range."""
    for control in field.get("screen_controls", ()):
        for position, key in enumerate(("low", "high"), 1):
            if extract(control, "RANGE", position) == "0":
                field.setdefault(key, "0")


def _set_type(field: Node, tag: Tag) -> None:
    written = tag.get("datatype")
    name = {"PICTURE": "STRING"}.get(written.upper(), written.upper())
    if name == "MEMO" and "size" not in field:
        name = "BLOB"
    argument = tag.get("rowpicture") or tag.get("basetype")
    is_reference = _is_true(tag.get("reference"))
    if name and name not in DATA_TYPES and not is_reference:
        name, argument = "TYPE", argument or written
    field.put("type", "&" * is_reference + name)
    field.put("argument", argument)
    if argument or is_reference or name in STRUCTURES or (name in DATA_TYPES and DATA_TYPES[name].bytes):
        field.pop("size", None)
