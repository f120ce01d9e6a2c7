"""Reads TOML as data, and finds the lines of its values, which tomllib does not keep."""

import re
import tomllib
from datetime import date, time
from typing import Any

from tplgen.diagnostics import Location
from tplgen.model.elements import Pointer
from tplgen.text import Source

_STRING = r""""{3}(?s:\\.|.)*?"{3,5}|'{3}(?s:.)*?'{3,5}|"(?:[^"\\]|\\.)*+"|'[^']*+\'"""
_KEY = rf"(?:[\w.\- \t]++|{_STRING})++"
_TOKEN = re.compile(rf"\s++|#.*+|{_STRING}|[\[\]{{}},]|[^\s#\[\]{{}},]++(?: \d[\w:.+-]*+)?")
_HEADER = re.compile(rf"(\[\[?)({_KEY})\]\]?")
_ASSIGNMENT = re.compile(rf"({_KEY})=")


def as_text(value: Any) -> Any:
    """Return parsed TOML with its numbers, dates and booleans as text, as the other formats give them."""
    if isinstance(value, dict):
        return {key: as_text(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return list(map(as_text, value))
    if isinstance(value, date | time):
        return value.isoformat().replace("+00:00", "Z")
    return str(value).lower() if isinstance(value, bool) else str(value)


def locations(source: Source) -> dict[Pointer, Location]:
    """Return where each key and each item of an array starts. The text must be valid TOML."""
    text, offset = source.text, 0
    found: dict[Pointer, Location] = {}
    lengths: dict[Pointer, int] = {}  # of each array so far
    table: Pointer = ()
    brackets: list[tuple[str, Pointer]] = []  # those that are open, with what they enclose
    key: Pointer | None = None  # whose value comes next
    line, counted = 1, 0

    def mark(pointer: Pointer) -> Pointer:
        nonlocal line, counted
        line, counted = line + text.count("\n", counted, offset), offset
        for length in range(1, len(pointer) + 1):
            found.setdefault(
                pointer[:length], Location(source.path, line, offset - text.rfind("\n", 0, offset))
            )
        return pointer

    def next_item(array: Pointer) -> Pointer:
        lengths[array] = lengths.get(array, 0) + 1
        return mark((*array, lengths[array] - 1))

    while token := _TOKEN.match(text, offset):
        bracket, enclosing = brackets[-1] if brackets else ("", table)
        if token[0].isspace() or token[0][0] in "#,":
            pass
        elif token[0] in "]}":
            brackets.pop()
        elif key is not None or bracket == "[":
            value, key = key or next_item(enclosing), None
            if token[0] in "[{":
                brackets.append((token[0], value))
        elif header := _HEADER.match(text, offset):
            *outer, last = _steps(header[2])
            table, token = (), header
            for step in outer:
                table = (*table, step)
                table += (lengths[table] - 1,) if table in lengths else ()
            table = next_item((*table, last)) if header[1] == "[[" else mark((*table, last))
        elif assignment := _ASSIGNMENT.match(text, offset):
            key, token = mark((*enclosing, *_steps(assignment[1]))), assignment
        offset = token.end()
    return found


def _steps(dotted_key: str) -> list[str]:
    steps, nested = [], tomllib.loads(f"{dotted_key} = 0")
    while nested:
        ((step, nested),) = nested.items()
        steps.append(step)
    return steps
