"""Reads YAML from libyaml's events, so that each scalar stays as written and has a location."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import yaml

from tplgen.diagnostics import Diagnostic, Location, TplgenError, did_you_mean, error, warning
from tplgen.limits import NESTING, VALUE_CHARACTERS
from tplgen.readers.document import Items, Node, not_a_model, repeated_key, too_deep
from tplgen.text import Source

T = TypeVar("T")

_Parser = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_STANDARD_TAG = "tag:yaml.org,2002:"
_WEIGHT_OF_A_VALUE = 8  # in characters, so that aliases of empty things count too
_NOWHERE = Location("")
_QUOTE_IT = "put the value in quotes"


class _Anchored(NamedTuple):
    value: Any
    weight: int
    height: int


def read_document(source: Source, warnings: list[Diagnostic]) -> Node:
    if not source.text.strip():  # as a failed export leaves it
        warnings.append(
            warning("this model is blank", Location(source.path), "if that is meant, put a comment in it")
        )
    return _read(source, lambda: _Builder(source).document())


def read_data(source: Source) -> Any:
    """Return YAML of any shape, with its locations. Several documents are a list, and null is None."""
    return _read(source, lambda: _DataBuilder(source).documents())


def read_quickly(source: Source) -> Node | None:
    """Return the document without locations, in half the time and memory, or None if it has an error."""
    try:
        return _read(source, lambda: _UnlocatedBuilder(source).document())
    except TplgenError:
        return None


def _read(source: Source, build: Callable[[], T]) -> T:
    if unprintable := _UNPRINTABLE.search(source.text):
        message = f"YAML does not allow the character U+{ord(unprintable[0]):04X}"
        hint = (
            "remove it" if unprintable[0].isascii() else "save the file as UTF-8, or set the job's encoding"
        )
        raise error(message, source.locate(unprintable.start()), hint)
    try:
        return build()
    except yaml.MarkedYAMLError as failure:
        raise _syntax_error(failure, source) from None
    except UnicodeDecodeError:
        raise error("a tag holds an invalid %-escape", Location(source.path, 1), _QUOTE_IT) from None


class _Builder:
    located = True
    nulls: tuple[str, ...] = ("",)

    def __init__(self, source: Source) -> None:
        self.path = source.path
        self.next_event = _Parser(source.text).get_event
        self.anchors: dict[str, _Anchored] = {}
        self.weight = 0  # of all that was built, with aliases expanded
        self.repeated = 0  # the part of that which aliases added
        self.deepest = 0

    def document(self) -> Node:
        document = None
        while not isinstance(event := self.next_event(), yaml.StreamEndEvent):
            if not isinstance(event, yaml.NodeEvent) or (value := self.value(event, 0)) is None:
                continue
            if not isinstance(value, Node):
                raise not_a_model(self.locate(event))
            if document is not None:
                raise error(
                    "a model file holds one document", self.locate(event), "move this to another file"
                )
            document = value
        return Node(Location(self.path, 1)) if document is None else document

    def locate(self, event: Any) -> Location:
        return Location(self.path, event.start_mark.line + 1, event.start_mark.column + 1)

    def value(self, event: Any, depth: int) -> Any:
        if type(event) is yaml.AliasEvent:
            return self.alias(event, depth)
        if depth > NESTING:
            raise too_deep(self.locate(event))
        if event.tag is not None and not event.tag.startswith(_STANDARD_TAG):
            raise error(f"{event.tag} is read as a YAML tag", self.locate(event), _QUOTE_IT)
        weight_before, deepest_before, self.deepest = self.weight, self.deepest, depth
        self.weight += _WEIGHT_OF_A_VALUE
        value: Any
        if type(event) is yaml.ScalarEvent:
            self.weight += len(event.value)
            value = event.value if event.style or event.value not in self.nulls else None
        elif type(event) is yaml.MappingStartEvent:
            value = self.mapping(self.locate(event), depth + 1)
        else:
            value = self.sequence(depth + 1)
        if event.anchor is not None:
            self.anchors[event.anchor] = _Anchored(value, self.weight - weight_before, self.deepest - depth)
        self.deepest = max(self.deepest, deepest_before)
        return value

    def alias(self, event: Any, depth: int) -> Any:
        anchored = self.anchors.get(event.anchor)
        if anchored is None:
            hint = did_you_mean(event.anchor, self.anchors, f"if it is text, {_QUOTE_IT}")
            raise error(
                f"no complete value before this has the anchor &{event.anchor}", self.locate(event), hint
            )
        self.weight += anchored.weight
        self.repeated += anchored.weight
        self.deepest = max(self.deepest, depth + anchored.height)
        if self.deepest > NESTING:
            raise too_deep(self.locate(event))
        if self.repeated > VALUE_CHARACTERS:
            message = f"aliases repeat more than {VALUE_CHARACTERS:,} characters"
            raise error(message, self.locate(event), "use `derived_from`, or split the file")
        return anchored.value

    def sequence(self, depth: int) -> Items:
        items = Items()
        while type(event := self.next_event()) is not yaml.SequenceEndEvent:
            if self.located:
                items.marks[len(items)] = self.locate(event)
            items.append(self.value(event, depth))
        return items

    def mapping(self, at: Location, depth: int) -> Node:
        node = Node(at)
        merged: list[Any] = []
        while type(event := self.next_event()) is not yaml.MappingEndEvent:
            key, place = self.value(event, depth) or getattr(event, "value", ""), self.locate(event)
            if not isinstance(key, str):
                raise error("a key must be text", place, f"if this is a value with brackets, {_QUOTE_IT}")
            if key in node:
                raise repeated_key(key, place, node.key_marks.get(key, at))
            is_merge = key == "<<" and not getattr(event, "style", None)
            event = self.next_event()
            value = self.value(event, depth)
            if is_merge:
                merged += value if isinstance(value, list) else [value]
                continue
            node[key] = value
            if self.located:
                node.key_marks[key] = place
                node.marks[key] = self.locate(event) if isinstance(value, str) else place
        for other in merged:
            _merge(node, other)
        return node


class _UnlocatedBuilder(_Builder):
    located = False

    def locate(self, event: Any) -> Location:
        return _NOWHERE


class _DataBuilder(_Builder):
    nulls = ("", "~", "null", "Null", "NULL")

    def documents(self) -> Any:
        found = Items()
        while not isinstance(event := self.next_event(), yaml.StreamEndEvent):
            if isinstance(event, yaml.NodeEvent) and (value := self.value(event, 0)) is not None:
                found.marks[len(found)] = self.locate(event)
                found.append(value)
        return found if len(found) > 1 else next(iter(found), None)


def _merge(node: Node, other: Any) -> None:
    if not isinstance(other, Node):
        raise error("`<<` merges mappings only", node.at, "give it the alias of a mapping")
    for key, value in other.items():
        if key not in node:
            node[key] = value
            node.key_marks[key] = other.key_marks.get(key, other.at)
            node.marks[key] = other.marks.get(key, other.at)


def _syntax_error(failure: yaml.MarkedYAMLError, source: Source) -> TplgenError:
    lines = source.text.split("\n")
    mark = failure.problem_mark
    if mark is None or (failure.context_mark and mark.line >= len(lines) - 1 and not lines[-1]):
        mark = failure.context_mark or mark  # at the end of the file, what was left open says more
    row, column = (min(mark.line, len(lines) - 1), mark.column) if mark else (0, 0)
    message = f"this is not valid YAML: {failure.problem}" + (
        f" {failure.context}" if failure.context else ""
    )
    return error(
        message,
        Location(source.path, row + 1, column + 1),
        _hint(failure, lines[row - 1] if row else "", lines[row], column),
    )


def _hint(failure: yaml.MarkedYAMLError, before: str, line: str, column: int) -> str:
    if "\t" in line[: len(line) - len(line.lstrip())]:
        return "YAML is indented with spaces, not tabs"
    if "\N{NO-BREAK SPACE}" in line or "\N{NO-BREAK SPACE}" in before:
        return "there is a no-break space on this line or the one before; make it a plain space"
    if line[column : column + 1] in ("@", "`", "%", ":", "?"):
        return _QUOTE_IT
    if failure.context_mark and ("flow" in (failure.context or "") or "quoted" in (failure.context or "")):
        return f"check the bracket or quote that opens on line {failure.context_mark.line + 1}"
    return "check the indentation, and put a value that holds `: ` or starts with a sign in quotes"
