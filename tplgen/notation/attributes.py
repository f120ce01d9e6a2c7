"""Attribute strings, the form of Clarion's declarations: `[label] NAME(parameter,...),NAME,...`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tplgen.notation.values import Value, check_length, to_integer, to_length, to_parsable, to_text

STRING = r"'[^'\n]*+(?:''[^'\n]*+)*+'"
"""A literal, as a regular expression."""

# A pattern picture, or a currency between tildes, may hold commas, brackets and quotes of its own.
_PICTURE = r"@(?:P[^P\n]{0,255}+P|p[^p\n]{0,255}+p|K[^K\n]{0,255}+K|k[^k\n]{0,255}+k|[Nn]~[^~\n]{0,255}+~)"
_PUNCTUATION = re.compile(rf"{STRING}|{_PICTURE}|[()\[\]{{}},]")
_CONTINUATION = r"\|[ \t]*+(?:![^\n]*+)?\r?\n\s*+"
_JOINT = re.compile(
    rf"(?P<string>{STRING}(?:[ \t]*+&[ \t]*+{_CONTINUATION}{STRING})*+)|{_PICTURE}"
    rf"|(?P<gap>(?<![ \t])[ \t]*+{_CONTINUATION})"
)
_LABEL = re.compile(r"\s*+([^\W\d][\w:.]*+)\s++(?=[\w&#'])")
_NAME = re.compile(rf"[#&]?[\w:.]++|{STRING}|")
_LITERAL_UNIT = re.compile(r"(?:''|<<|\{\{|<[0-9][0-9A-Fa-fHh, ]*+>|.)(?:\{[0-9]++\})?")  # never cut apart
_GAP = re.compile(rf"(?:\s++|{_CONTINUATION})*+")


class Attribute(NamedTuple):
    name: str  # in capitals
    text: str  # as written, with its parameters
    parameters: list[str] | None  # None if it has no brackets


class ParsedDeclaration(NamedTuple):
    label: str
    attributes: list[Attribute]


def parse_statement(text: str) -> ParsedDeclaration:
    line = unsplit(text)
    label = _LABEL.match(line)
    parts = split_list(line[label.end() :] if label else line)
    return ParsedDeclaration(label[1] if label else "", [parse_attribute(part) for part in parts if part])


def parse_attribute(text: str) -> Attribute:
    name = _NAME.match(text)
    assert name is not None
    inside = _inside_brackets(text, name.end())
    return Attribute(name[0].upper(), text, None if inside is None else split_list(inside))


def split_list(text: str) -> list[str]:
    """Split at the commas outside quotes and brackets, and trim the parts. Blank text gives no parts."""
    return [text[start:end].strip() for start, end in _spans(text)] if text.strip() else []


def _commas(text: str, start: int = 0) -> Iterator[int]:
    depth = 0
    for mark in _PUNCTUATION.finditer(text, start):
        found = mark[0]
        if found in "([{":
            depth += 1
        elif found in ")]}":
            depth = max(depth - 1, 0)
        elif found == "," and not depth:
            yield mark.start()


def _spans(text: str, start: int = 0) -> Iterator[tuple[int, int]]:
    for comma in _commas(text, start):
        yield start, comma
        start = comma + 1
    yield start, len(text)


def _inside_brackets(text: str, start: int) -> str | None:
    rest = text[start:].lstrip()
    if not rest.startswith("("):
        return None
    depth = 0
    for mark in _PUNCTUATION.finditer(rest):
        depth += (mark[0] == "(") - (mark[0] == ")")
        if not depth:
            return rest[1 : mark.start()]
    return rest[1:]


def _locate(text: str, attribute: Value) -> tuple[int, int] | None:
    """Return the span of the first attribute of this name, without the whitespace before it."""
    wanted = to_text(attribute).strip().upper()
    if not wanted or wanted not in text.upper():
        return None
    label = _LABEL.match(text)
    for start, end in _spans(text, label.end() if label else 0):
        name = _NAME.match(text, _skip_gap(text, start), end)
        if name and name[0].upper() == wanted:
            return name.start(), name.start() + len(text[name.start() : end].rstrip())
    return None


def _skip_gap(text: str, start: int) -> int:
    gap = _GAP.match(text, start)
    return gap.end() if gap else start


def extract(statement: Value, attribute: Value, number: Value | None = None) -> str:
    text = unsplit(statement)
    span = _locate(text, attribute)
    if span is None:
        return ""
    found = text[span[0] : span[1]]
    if number is None:
        return found
    index = to_integer(number)
    if index == 0:
        return _inside_brackets(found, len(to_text(attribute).strip())) or ""
    parameters = parse_attribute(found).parameters or []
    return parameters[index - 1] if 0 < index <= len(parameters) else ""


def replace(statement: Value, attribute: Value, new: Value, number: Value | None = None) -> str:
    """Replace an attribute, keeping the line breaks between the others."""
    text, replacement = to_parsable(statement), to_text(new)
    span = _locate(text, attribute)
    if span is None:
        return text
    before, found, after = text[: span[0]], text[span[0] : span[1]], text[span[1] :]
    if number is not None:
        replacement = _with_parameter(parse_attribute(unsplit(found)), to_integer(number), replacement)
    if replacement:
        check_length(len(text) + len(replacement))
        return before + replacement + after
    if comma := list(_commas(before))[-1:]:
        return before[: comma[0]] + after
    return before + after[_skip_gap(after, after.find(",") + 1) :]


def _with_parameter(attribute: Attribute, index: int, new: str) -> str:
    if index < 0:
        return attribute.text
    parameters = [new]
    if index:
        parameters = attribute.parameters or []
        missing = to_length(index - len(parameters) - 1)
        parameters[index - 1 : index] = ["," * missing + new]
    inside = ",".join(parameters).rstrip(",")
    return attribute.text[: len(attribute.name)] + (f"({inside})" if inside else "")


def separator(statement: Value, start: Value) -> int:
    text = to_parsable(statement)
    first = min(max(to_integer(start) - 1, 0), len(text))
    return next(_commas(text, first), -1) + 1


def unsplit(statement: Value) -> str:
    """Join continued lines, and the pieces of a literal that was cut to continue it."""
    text = to_parsable(statement)
    return _JOINT.sub(_joined, text) if "\n" in text else text


def _joined(joint: re.Match[str]) -> str:
    if joint["gap"]:
        before, after = joint.string[joint.start() - 1 : joint.start()], joint.string[joint.end() :][:1]
        return " " if before.isalnum() and after.isalnum() else ""
    if joint["string"] and "\n" in joint[0]:
        pieces = re.findall(rf"({STRING})|{_CONTINUATION}", joint[0])
        return "'" + "".join(piece[1:-1] for piece in pieces) + "'"
    return joint[0]


def split(statement: Value, column: Value | None = None, indent: Value | None = None) -> str:
    """Break lines where Clarion does: after the first comma at or past the column, and in long literals."""
    text = unsplit(statement)
    width = 90 if column is None else to_integer(column)
    if len(text) <= width:
        return text
    lines = _Lines(width, " " * (2 if indent is None else to_length(indent)))
    position = 0
    for mark in _PUNCTUATION.finditer(text):
        if mark[0] == ",":
            lines.add(text[position : mark.end()])
            position = mark.end()
            if lines.column >= width and position < len(text):
                lines.continue_after(" |")
        elif mark[0].startswith("'"):
            lines.add(text[position : mark.start() + 1])
            lines.add_literal(mark[0][1:-1])
            position = mark.end() - 1
    lines.add(text[position:])
    return "".join(lines.pieces)


class _Lines:
    """A statement being wrapped."""

    SHORTEST_PIECE = 10  # of a literal, on either side of a cut

    def __init__(self, width: int, margin: str) -> None:
        self.width = width
        self.margin = margin
        self.pieces: list[str] = []
        self.length = 0
        self.column = 0

    def add_literal(self, body: str) -> None:
        position = 0
        for unit in _LITERAL_UNIT.finditer(body):
            room = max(self.width - len("' &") - self.column, self.SHORTEST_PIECE)
            if unit.start() - position >= room and len(body) - unit.start() >= self.SHORTEST_PIECE:
                self.add(body[position : unit.start()])
                self.continue_after("' & |")
                self.add("'")
                position = unit.start()
        self.add(body[position:])

    def continue_after(self, ending: str) -> None:
        self.add(f"{ending}\n{self.margin}")
        self.column = len(self.margin)

    def add(self, text: str) -> None:
        self.pieces.append(text)
        self.column += len(text)
        self.length += len(text)
        check_length(self.length)
