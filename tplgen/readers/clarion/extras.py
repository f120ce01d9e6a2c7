"""Makes an export lossless: values that its format cannot hold ("extras") are added to it as JSON."""

import json
import re
from collections.abc import Callable
from typing import Any

from tplgen.diagnostics import TplgenError, error
from tplgen.model.declarations import literal
from tplgen.model.elements import Data
from tplgen.readers.clarion.lines import Lines
from tplgen.readers.document import Node
from tplgen.readers.validate.errors import ErrorList
from tplgen.readers.validate.keys import keys_of
from tplgen.readers.validate.shapes import check_element
from tplgen.text import Source

Write = Callable[[str], list[str]]
"""Returns an element's lines. The argument is its extras as a Clarion string, or ""."""


def lossless(kind: Any, data: Data, write: Write, read: Callable[[Lines], Node], **notes: Any) -> list[str]:
    """Write the element, read it back, and add as extras whatever came back different.

    `notes` are extras that the reader acts on itself.
    """
    wanted = without_defaults(kind, data)
    extras = {key: note for key, note in notes.items() if note}
    while True:
        written = write(literal(json.dumps(extras, separators=(",", ":"))) if extras else "")
        got = without_defaults(kind, _read_back(kind, data, written, read))
        lost = [key for key in keys_of(kind) if wanted.get(key) != got.get(key) and key not in extras]
        if not lost:
            return written
        extras.update({key: wanted.get(key) for key in lost})


def _read_back(kind: Any, data: Data, written: list[str], read: Callable[[Lines], Node]) -> Data:
    try:
        node = read(Lines(Source("", "\n".join(written)), []))
    except TplgenError as failure:
        what = f"{kind.noun} {data.get('name', '')}".rstrip()
        cause = failure.diagnostics[0].message
        raise error(f"{what} cannot be exported: {cause}", hint="write its values as Clarion would") from None
    return check_element(kind, node, (), ErrorList()) or {}


def without_defaults(kind: Any, data: Data) -> Data:
    """Return the data without the values that equal their defaults."""
    specs = keys_of(kind)
    kept = {}
    for key, value in data.items():
        if inner := kind.nested.get(key):
            value = (
                [without_defaults(inner, it) for it in value]
                if isinstance(value, list)
                else without_defaults(inner, value)
            )
        default = specs[key].default
        if value != default and (value or default is None or default):
            kept[key] = value
    return kept


def label(name: str) -> str:
    """Return `name` as a valid Clarion label."""
    plain = re.sub(r"[^\w:]", "_", name)
    return f"_{plain}" if re.match(r"[\d:]", plain) else plain


def one_line(text: str) -> str:
    return " ".join(text.split())
