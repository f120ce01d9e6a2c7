"""Reads JSON. Numbers stay as they are written, as in YAML."""

import json
import re
from collections.abc import Iterator
from typing import Any

from tplgen.diagnostics import Diagnostic, Location, error
from tplgen.limits import NESTING
from tplgen.readers.document import Items, Node, not_a_model, repeated_key, too_deep
from tplgen.text import Source

_TOKEN = r'"(?:[^"\\]|\\.)*+"|[\[\]{}\n]|[^\s,:\[\]{}"]++'
_HINT = "JSON has double quotes, no comments and no comma before a closing bracket"


def _mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        raise ValueError("a key is repeated")
    return mapping


_decode = json.JSONDecoder(
    object_pairs_hook=_mapping, parse_int=str, parse_float=str, parse_constant=str
).decode


def read_quickly(source: Source) -> dict[str, Any] | None:
    """Return the document without locations, or None if it has an error."""
    document = read_data_quickly(source)
    return document if isinstance(document, dict) else None


def read_data_quickly(source: Source) -> Any:
    """Return JSON of any shape without locations, or None if it has an error."""
    try:
        return _decode(source.text)
    except (ValueError, RecursionError):
        return None


def read_document(source: Source, _warnings: list[Diagnostic]) -> Node:
    document = read_data(source)
    if not isinstance(document, Node):
        raise not_a_model(next(_tokens(source))[1])
    return document


def read_data(source: Source) -> Any:
    """Return JSON of any shape, with its locations."""
    try:
        _decode(source.text)
    except json.JSONDecodeError as failure:
        cause = failure.msg[0].lower() + failure.msg[1:].removesuffix(" at").removesuffix(" starting")
        raise error(f"this is not valid JSON: {cause}", source.locate(failure.pos), _HINT) from None
    except (ValueError, RecursionError):
        pass  # a repeated key or deep nesting, which the walk below reaches first, and places
    tokens = _tokens(source)
    token, location = next(tokens)
    return _value(token, location, tokens, 0)


def _tokens(source: Source) -> Iterator[tuple[str, Location]]:
    line, line_start = 1, 0
    for token in re.finditer(_TOKEN, source.text):
        if token[0] == "\n":
            line, line_start = line + 1, token.end()
        else:
            yield token[0], Location(source.path, line, token.start() - line_start + 1)


def _value(token: str, at: Location, tokens: Iterator[tuple[str, Location]], depth: int) -> Any:
    if depth > NESTING:
        raise too_deep(at)
    if token == "[":
        items = Items()
        for token, location in tokens:
            if token == "]":
                break
            items.marks[len(items)] = location
            items.append(_value(token, location, tokens, depth + 1))
        return items
    if token == "{":
        node = Node(at)
        for token, location in tokens:
            if token == "}":
                break
            key = _decode(token)
            if key in node:
                raise repeated_key(key, location, node.key_marks[key])
            node.key_marks[key] = location
            token, node.marks[key] = next(tokens)
            node[key] = _value(token, node.marks[key], tokens, depth + 1)
        return node
    return _decode(token)
