"""XML as a tree of tags that know their places. Entities cannot be declared, and nesting is bounded."""

import re
from typing import NamedTuple
from xml.parsers import expat

from tplgen.diagnostics import Location, error
from tplgen.limits import NESTING
from tplgen.readers.clarion.lines import REEXPORT
from tplgen.readers.document import too_deep
from tplgen.text import Source

_DECLARATION = re.compile(r"\s*+<\?xml[^>]*+>", re.IGNORECASE)


class Tag(NamedTuple):
    """An XML element with its location. Its name and its attributes' names are in lower case."""

    name: str
    attributes: dict[str, str]
    children: "list[Tag]"
    at: Location

    def all(self, name: str) -> "list[Tag]":
        return [child for child in self.children if child.name == name]

    def get(self, attribute: str) -> str:
        return self.attributes.get(attribute, "")


def parse_xml(source: Source) -> Tag:
    parser = expat.ParserCreate()
    opened = [Tag("", {}, [], Location(source.path, 1))]

    def here() -> Location:
        return Location(source.path, parser.CurrentLineNumber, parser.CurrentColumnNumber + 1)

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(opened) > NESTING:
            raise too_deep(here())
        tag = Tag(name.lower(), {key.lower(): value for key, value in attributes.items()}, [], here())
        opened[-1].children.append(tag)
        opened.append(tag)

    def refuse_doctype(*_: object) -> None:
        raise error("a dictionary cannot have a DOCTYPE", here(), "remove it, and write its entities out")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: opened.pop()
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(_without_declaration(source.text), True)
    except expat.ExpatError as failure:
        location = Location(source.path, failure.lineno, failure.offset + 1)
        raise error(f"this is not valid XML: {expat.ErrorString(failure.code)}", location, REEXPORT) from None
    return opened[0].children[0]


def _without_declaration(text: str) -> str:
    """Blank out the XML declaration: the text is already decoded, and blank lines may precede it."""
    declaration = _DECLARATION.match(text)
    return re.sub(r"[^\n]", " ", declaration[0]) + text[declaration.end() :] if declaration else text
