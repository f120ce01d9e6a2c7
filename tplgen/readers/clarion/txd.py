"""TXD, a dictionary as text."""

from tplgen.diagnostics import Diagnostic, error
from tplgen.model.tables import walk, without_prefix
from tplgen.notation.attributes import Attribute
from tplgen.readers.clarion import declarations
from tplgen.readers.clarion.declarations import (
    Declaration,
    Setter,
    apply,
    argument,
    as_field,
    finish,
    has_declaration,
    number,
    read_declaration,
    read_members,
    set_links,
    switch,
    text,
    text_or_variable,
)
from tplgen.readers.clarion.lines import END_OF_FILE, REEXPORT, Lines
from tplgen.readers.document import Node
from tplgen.text import Source


def _driver(table: Node, attribute: Attribute) -> None:
    text_or_variable("driver")(table, attribute)
    text_or_variable("driver_options", 1)(table, attribute)


def _external(table: Node, attribute: Attribute) -> None:
    table["external"] = True
    text_or_variable("external_module")(table, attribute)


def _usage(table: Node, attribute: Attribute) -> None:
    if argument(attribute).upper() != "FILE":
        table["usage"] = argument(attribute)


_TABLE_ATTRIBUTES: dict[str, Setter] = {
    "DRIVER": _driver,
    "PRE": text("prefix"),
    "NAME": text_or_variable("external_name"),
    "OWNER": text_or_variable("owner"),
    "EXTERNAL": _external,
    "THREAD": switch("threaded"),
    **{word: switch(word.lower()) for word in ("CREATE", "RECLAIM", "ENCRYPT", "OEM", "BINDABLE")},
}
_TABLE_KEYWORDS: dict[str, Setter] = {"IDENT": number("ident"), "USAGE": _usage, "LAST": switch("last")}
_KEY_ATTRIBUTES: dict[str, Setter] = {
    "DUP": lambda key, _: key.pop("unique", None),
    "NOCASE": lambda key, _: key.pop("case_sensitive", None),
    "OPT": switch("exclude_nulls"),
    "PRIMARY": switch("primary"),
    "NAME": text_or_variable("external_name"),
}
_KEY_KEYWORDS: dict[str, Setter] = {"IDENT": number("ident"), "AUTO": switch("auto")}
_RELATION_ATTRIBUTES: dict[str, Setter] = {
    "ONE:MANY": lambda relation, _: None,
    "MANY:ONE": lambda relation, _: None,
    "UPDATE": text("on_update"),
    "DELETE": text("on_delete"),
}
_TABLE_HEADERS = ("TRIGGERS", "TRIGGERDATA")


def read_document(source: Source, warnings: list[Diagnostic]) -> Node:
    lines = Lines(source, warnings)
    document = Node(lines.location)
    lines.accept("VERSION2")
    lines.expect("DICTIONARY")
    document["dictionary"] = read_heading(lines)
    tables: list[Node] = []
    relations: list[Node] = []
    while lines.header() != END_OF_FILE:
        if lines.accept("FILES") or lines.accept("ALIASES"):
            while has_declaration(lines) or lines.header() in _TABLE_HEADERS:
                tables.append(read_table(lines))
        elif lines.accept("RELATIONS"):
            prefixes = {str(table["name"]).upper(): str(table.get("prefix", "")) for table in tables}
            while has_declaration(lines):
                relations.append(read_relation(lines, prefixes))
        else:
            raise lines.unexpected(["[FILES]", "[ALIASES]", "[RELATIONS]"])
    document.update(tables=tables, relations=relations)
    return document


def read_heading(lines: Lines) -> Node:
    dictionary = Node(lines.location)
    for keyword, rest in lines.keywords():
        if keyword == "VERSION":
            dictionary.put("version", lines.text(rest))
        elif keyword in ("CREATED", "MODIFIED"):
            dictionary.put(keyword.lower(), declarations.read_moment(lines, rest))
        elif keyword != "PASSWORD":  # it guards the binary file, and should not spread further
            lines.pass_over(keyword, ("VERSION", "CREATED", "MODIFIED"))
    declarations.read_blocks(lines, dictionary)
    return finish(lines, dictionary)


def read_table(lines: Lines) -> Node:
    table = Node(lines.location)
    _read_triggers(lines, table)
    declaration = read_declaration(lines, table)
    head = declaration.head
    table["name"] = declaration.label
    if head.name not in ("FILE", "ALIAS", "VIEW"):
        raise error(f"expected a FILE, not {head.text}", table.at, "look for a surplus END above")
    apply(lines, table, declaration.keywords, _TABLE_KEYWORDS)
    if head.name == "VIEW":
        table["view"] = _read_view(lines, declaration)
        return finish(lines, table)
    apply(lines, table, declaration.attributes, _TABLE_ATTRIBUTES)
    if head.name == "ALIAS":
        table["alias_of"] = argument(head)
    else:
        _read_contents(lines, table)
    return _in_declared_order(finish(lines, table))


def _in_declared_order(table: Node) -> Node:
    """Restore the order of the fields from the extras, since the format puts memos first."""
    order = table.pop("field_order", None)
    if isinstance(order, list) and isinstance(table.get("fields"), list):
        places = zip(map(str, order), table["fields"], strict=False)
        table["fields"][: len(order)] = [field for _, field in sorted(places, key=lambda it: it[0].zfill(9))]
    return table


def _read_triggers(lines: Lines, table: Node) -> None:
    if lines.accept("TRIGGERDATA"):
        table.put("trigger_data", _read_trigger_data(lines))
    if not lines.accept("TRIGGERS"):
        return
    while lines.accept("TRIGGER"):
        trigger = Node(lines.location)
        trigger["event"] = lines.take().removeprefix("!!>").strip()
        if lines.accept("DATA") or lines.accept("TRIGGERDATA"):
            trigger.put("data", _read_trigger_data(lines))
        if lines.accept("SOURCE"):
            trigger.put("source", "\n".join(line.rstrip() for line in declarations.marked_lines(lines)))
        table.add("triggers", trigger)


def _read_trigger_data(lines: Lines) -> list[Node]:
    """Read the triggers' variables. Nothing marks their end, so this reads up to the table's declaration."""
    variables = []
    while has_declaration(lines):
        start = lines.index
        declaration = read_declaration(lines)
        if declaration.head.name in ("FILE", "ALIAS"):
            lines.index = start
            break
        variables.append(as_field(lines, declaration))
    return variables


def _read_contents(lines: Lines, table: Node) -> None:
    prefix = table.get("prefix", "")
    while has_declaration(lines):
        declaration = read_declaration(lines)
        word = declaration.head.name
        if word == "END":
            for field in walk(table.get("fields", ())):
                if isinstance(field.get("over"), str):
                    field["over"] = without_prefix(field["over"], prefix)
            return
        if word == "FILE":
            break
        if word in ("KEY", "INDEX"):
            table.add("keys", read_key(lines, declaration, prefix))
        elif word == "RECORD":
            table.setdefault("fields", []).extend(read_members(lines, declaration.node.at, word))
        else:
            table.add("fields", as_field(lines, declaration))
    raise error("this FILE has no END", table.at, "add one")


def read_key(lines: Lines, declaration: Declaration, prefix: str) -> Node:
    key, head = declaration.node, declaration.head
    key.update(name=declaration.label, case_sensitive=True)
    key.put("fields", [without_prefix(name.removeprefix("+"), prefix) for name in head.parameters or ()])
    if head.name == "KEY":
        key["unique"] = True
    else:
        key["kind"] = "INDEX" if "fields" in key else "DYNAMIC"
    apply(lines, key, declaration.attributes, _KEY_ATTRIBUTES)
    apply(lines, key, declaration.keywords, _KEY_KEYWORDS)
    return finish(lines, key)


def _read_view(lines: Lines, declaration: Declaration) -> Node:
    view = Node(declaration.node.at, table=argument(declaration.head))
    apply(lines, view, declaration.attributes, {"FILTER": text("filter")})
    opened = [view]
    while opened:
        part = read_declaration(lines)
        if part.head.name == "END":
            opened.pop()
        elif part.head.name == "PROJECT":
            opened[-1].setdefault("fields", []).extend(part.head.parameters or ())
        elif part.head.name == "JOIN":
            join = Node(part.node.at, table=part.label, to=opened[-1]["table"])
            join.put("on", ",".join(part.head.parameters or ()))
            view.add("joins", join)
            opened.append(join)
        else:
            raise error(f"expected PROJECT, JOIN or END, not {part.head.text}", part.node.at, REEXPORT)
    return view


def read_relation(lines: Lines, prefixes: dict[str, str]) -> Node:
    declaration = _expect(lines, "RELATION")
    relation = declaration.node
    apply(lines, relation, declaration.attributes, _RELATION_ATTRIBUTES)
    is_from_many = any(attribute.name == "MANY:ONE" for attribute in declaration.attributes)
    file, related = ("many", "one") if is_from_many else ("one", "many")
    prefix = {}
    for end, word in ((file, "FILE"), (related, "RELATED_FILE")):
        named = _expect(lines, word)
        prefix[end] = prefixes.get(named.label.upper(), "")
        relation.update({end: named.label, f"{end}_key": without_prefix(argument(named.head), prefix[end])})
        relation.marks[end] = relation.marks[f"{end}_key"] = named.node.at

    directions = {"FILE_TO_RELATED_KEY": (file, related), "RELATED_FILE_TO_KEY": (related, file)}
    links: dict[str, list[list[str]]] = {"one": [], "many": []}
    while (word := _expect(lines, *directions, "END").head.name) != "END":
        source, target = directions[word]
        while (pair := _expect(lines, "FIELD", "END").head).name != "END":
            names = [argument(pair, 0), argument(pair, 1)]
            if "NOLINK" not in map(str.upper, names):
                links[source].append(list(map(without_prefix, names, (prefix[source], prefix[target]))))
    set_links(relation, links["one"], links["many"])
    return finish(lines, relation)


def _expect(lines: Lines, *words: str) -> Declaration:
    if not has_declaration(lines):
        raise lines.unexpected(words)
    declaration = read_declaration(lines)
    if declaration.head.name not in words:
        raise error(
            f"expected {' or '.join(words)}, not {declaration.head.text}", declaration.node.at, REEXPORT
        )
    return declaration
