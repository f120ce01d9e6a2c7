"""Declarations as TXD and TXA write them: bracketed blocks, a Clarion statement, then a `!!>` line."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from tplgen.diagnostics import Location, error
from tplgen.limits import NESTING
from tplgen.model.dictionary import DATA_TYPES, STRUCTURES
from tplgen.model.windows import unquoted
from tplgen.notation.attributes import (
    STRING,
    Attribute,
    parse_attribute,
    parse_statement,
    split_list,
    unsplit,
)
from tplgen.readers.clarion.dates import read_stamp
from tplgen.readers.clarion.lines import EXTRAS, Lines
from tplgen.readers.document import Node, too_deep

TEXT_BLOCKS = {
    "LONGDESC": "long_description",
    "DESCRIPTION": "long_description",
    "QUICKCODE": "quick_options",
    "USEROPTION": "user_options",
    "TOOLOPTION": "tool_options",
}
CONTROL_BLOCKS = {"SCREENCONTROLS": "screen_controls", "REPORTCONTROLS": "report_controls"}
BLOCK_WIDTH = 75

_EXTRAS_OPTION = re.compile(rf"(?:^|,){EXTRAS}\(({STRING})\)$")


class Declaration(NamedTuple):
    node: Node  # with what the blocks and the comment say
    label: str
    head: Attribute
    attributes: list[Attribute]
    keywords: list[Attribute]
    closed: bool  # by a period after it


Setter = Callable[[Node, Attribute], None]


def is_block(header: str | None) -> bool:
    return header in TEXT_BLOCKS or header in CONTROL_BLOCKS


def read_blocks(lines: Lines, node: Node) -> None:
    while is_block(header := lines.header()):
        lines.index += 1
        pieces = marked_lines(lines)
        if header in CONTROL_BLOCKS:
            node.put(CONTROL_BLOCKS[header], control_statements(pieces))
        elif header is not None:
            key = TEXT_BLOCKS[header]
            node.put(key, _joined(pieces, " " if key == "long_description" else ","))


def marked_lines(lines: Lines) -> list[str]:
    """Read the lines that start with `!`, and return them without it."""
    pieces = []
    while (line := lines.peek()).startswith("!") and not line.startswith("!!>"):
        pieces.append(lines.lines[lines.index].lstrip()[1:])
        lines.index += 1
    return pieces


def control_statements(pieces: list[str]) -> list[str]:
    return [line.strip() for line in unsplit("\n".join(pieces)).split("\n") if line.strip()]


def _joined(pieces: list[str], separator: str) -> str:
    """Join the pieces of a text.

    Clarion cuts at a fixed width, and marks a real break with an empty piece.
    """
    text = ""
    is_cut = True
    for piece in pieces:
        if not piece.strip() and len(piece) < BLOCK_WIDTH:
            text, is_cut = f"{text}\n", True
            continue
        if not is_cut and not text.endswith(separator):
            text += separator
        is_cut = len(piece) >= BLOCK_WIDTH
        text += piece.rstrip().ljust(BLOCK_WIDTH) if is_cut else piece.rstrip()
    return text.rstrip()


def skip_comments(lines: Lines) -> None:
    while lines.peek().startswith("!"):
        lines.index += 1


def read_declaration(lines: Lines, node: Node | None = None) -> Declaration:
    node = Node(lines.location) if node is None else node
    read_blocks(lines, node)
    skip_comments(lines)
    node.at = lines.location
    _, code, comment = lines.statement()
    node.put("description", comment.strip())
    open_code = code.rstrip(". \t")
    label, attributes = parse_statement(open_code or "END")
    if not attributes or not attributes[0].name:
        raise error("this is no declaration", node.at, "it is written as `Name TYPE,ATTRIBUTE,...`")
    closed = open_code != code and bool(open_code)
    return Declaration(node, label, attributes[0], attributes[1:], read_keywords(lines), closed)


def read_keywords(lines: Lines) -> list[Attribute]:
    text = ""
    while (line := lines.peek()).startswith("!!>") or (line and text.endswith(",")):
        text += ("," if line.startswith("!!>") else "") + line.removeprefix("!!>")
        lines.index += 1
    return [parse_attribute(part) for part in split_list(text) if part]


def apply(lines: Lines, node: Node, attributes: list[Attribute], setters: Mapping[str, Setter]) -> None:
    for attribute in attributes:
        if attribute.name in setters:
            setters[attribute.name](node, attribute)
        else:
            lines.pass_over(attribute.name or attribute.text, setters, node.at)


def finish(lines: Lines, node: Node) -> Node:
    """Apply the element's extras. Call it last, since they override what the format says."""
    if extras := _EXTRAS_OPTION.search(node.get("tool_options", "")):
        node.put("tool_options", node.pop("tool_options")[: extras.start()])
        lines.merge_extras(node, unquoted(extras[1]))
    return node


def set_links(relation: Node, link: list[list[str]], back_link: list[list[str]]) -> None:
    """Set a relation's links.

    Exports give both directions; `back_link` is kept only if it is not the reverse.
    """
    relation.put("link", link)
    if sorted(back_link) != sorted([many, one] for one, many in link):
        relation["back_link"] = back_link


def read_moment(lines: Lines, literals: str) -> str:
    stamp = read_stamp(lines.text(literals))
    if stamp is None:
        lines.pass_over(f"the date {literals}", ())
    return stamp or ""


def argument(attribute: Attribute, position: int = 0) -> str:
    arguments = attribute.parameters or []
    return arguments[position] if position < len(arguments) else ""


def switch(key: str) -> Setter:
    return lambda node, _: node.put(key, True)


def text(key: str) -> Setter:
    return lambda node, attribute: node.put(key, unquoted(",".join(attribute.parameters or ())))


def number(key: str, position: int = 0) -> Setter:
    """Return a number as text. Validation converts it later, or reports it."""
    return lambda node, attribute: node.put(key, argument(attribute, position).lstrip("0"))


def text_or_variable(key: str, position: int = 0) -> Setter:
    def put(node: Node, attribute: Attribute) -> None:
        written = argument(attribute, position)
        node.put(key, unquoted(written) if written[:1] in ("'", "") else f"!{written}")

    return put


def _options(key: str) -> Setter:
    def put(node: Node, attribute: Attribute) -> None:
        listed = unquoted(argument(attribute))
        node.put(key, listed.split("|") if listed else [])

    return put


def _validity(node: Node, attribute: Attribute) -> None:
    check = parse_attribute(argument(attribute))
    if check.name != "NOCHECKS" or argument(check):
        node["validation"] = check.name
    if check.name in ("INLIST", "NOCHECKS"):
        _options("choices")(node, check)
    for position, key in enumerate(CHECK_ARGUMENTS.get(check.name, ())):
        node.put(key, unquoted(argument(check, position)))


def _justify(node: Node, attribute: Attribute) -> None:
    node.put("justify", argument(attribute))
    number("indent", 1)(node, attribute)


CHECK_ARGUMENTS = {
    "INRANGE": ("low", "high"),
    "INFILE": ("lookup",),
    "BOOLEAN": ("true_value", "false_value"),
}
TEXT_KEYWORDS = {
    "GUID": "guid",
    "INITIAL": "initial",
    "PROMPT": "prompt",
    "HEADER": "header",
    "HELP": "help",
    "MESSAGE": "message",
    "TOOLTIP": "tooltip",
}
WORD_KEYWORDS = {
    "PICTURE": "picture",
    "CASE": "case",
    "TYPEMODE": "typing_mode",
    "DERIVEDFROM": "derived_from",
}
FLAG_KEYWORDS = {"IMM": "immediate", "PASSWORD": "password", "READONLY": "read_only", "FREEZE": "freeze"}

_FIELD_KEYWORDS: dict[str, Setter] = {
    **{keyword: text(key) for keyword, key in (TEXT_KEYWORDS | WORD_KEYWORDS).items()},
    **{keyword: switch(key) for keyword, key in FLAG_KEYWORDS.items()},
    "IDENT": number("ident"),
    "SCOPE": number("scope"),
    "VALID": _validity,
    "VALUES": _options("values"),
    "TRUEVALUE": text("true_value"),
    "FALSEVALUE": text("false_value"),
    "JUSTIFY": _justify,
}
_FIELD_ATTRIBUTES: dict[str, Setter] = {
    "DIM": lambda node, attribute: node.put("dimensions", attribute.parameters),
    "OVER": text("over"),
    "PRE": text("prefix"),
    "NAME": text_or_variable("external_name"),
    "BINARY": switch("binary"),
}


def _is_plain(attribute: Attribute) -> bool:
    """Return whether the model has a key for the attribute. `DIM(Count)` and `PRE()` are kept as written."""
    if attribute.name == "DIM":
        return all(bound.isdecimal() for bound in attribute.parameters or ["none"])
    return attribute.name in _FIELD_ATTRIBUTES and attribute.parameters != []


def as_field(lines: Lines, declaration: Declaration, depth: int = 0) -> Node:
    """Return the declaration as a field, reading the members too if it is a structure."""
    node, label, head, attributes, keywords, closed = declaration
    node["name"] = label
    if head.name in DATA_TYPES or head.name.startswith("&"):
        node["type"] = head.text
    else:
        node.update(type="TYPE", argument=head.text)
    apply(lines, node, list(filter(_is_plain, attributes)), _FIELD_ATTRIBUTES)
    node.put("attributes", [attribute.text for attribute in attributes if not _is_plain(attribute)])
    apply(lines, node, keywords, _FIELD_KEYWORDS)
    if head.name in STRUCTURES and not closed:
        node.put("fields", read_members(lines, node.at, head.name, depth + 1))
    return finish(lines, node)


def read_members(lines: Lines, opened_at: Location, structure: str, depth: int = 0) -> list[Node]:
    if depth * 2 > NESTING:
        raise too_deep(opened_at)
    members: list[Node] = []
    while has_declaration(lines):
        declaration = read_declaration(lines)
        if declaration.head.name == "END":
            return members
        members.append(as_field(lines, declaration, depth))
    raise error(f"this {structure} has no END", opened_at, "add one")


def has_declaration(lines: Lines) -> bool:
    skip_comments(lines)
    header = lines.header()
    return header is None or is_block(header)


def read_variables(lines: Lines) -> list[Node]:
    variables = []
    while has_declaration(lines):
        declaration = read_declaration(lines)
        if declaration.head.name == "END":
            raise error("this END closes nothing", declaration.node.at, "remove it")
        variables.append(as_field(lines, declaration))
    return variables
