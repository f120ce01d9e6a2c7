"""A fast reader for the simple YAML of large models: block mappings and lists with one-line values.

It is written by hand because it is several times faster than libyaml's events, and the compiled readers
rewrite scalars such as `007` or `.5`. It returns None for any other YAML and on any error, and the `yaml`
module takes over, so it needs neither the whole language nor locations.
"""

import re
from collections.abc import Iterator
from typing import Any

from tplgen.text import Source

_START = r"(?:[\w$(/+^=~]|[-.]\w)"
_KEY = r"[\w$][\w$-]{0,200}+"
_QUOTED = r"'[^'\n]*+(?:''[^'\n]*+)*+'" r'|"[^"\\\n]*+"'
_PLAIN = rf"{_START}(?:[^\s:]++|:(?=\S)|[ ]++(?=[^\s#]))*+"
_PLAIN_IN_FLOW = rf"{_START}(?:[^\s:,?\[\]{{}}]++|:(?=\w)|[ ]++(?=[^\s#:,?\[\]{{}}]))*+"
_SIMPLE_PAIR = r"\w{1,200}+:[ ]\w[^\n:,?#\[\]{}]*+(?<![ ])"

_LINE = re.compile(
    rf"""^(?: ([ ]*+) (-[ ]++)? (?:({_KEY}):(?:[ ]++|$))?
              (?: \{{({_SIMPLE_PAIR}(?:,[ ]{_SIMPLE_PAIR})*+)\}} | ({_PLAIN}) | ({_QUOTED}|[\[{{].*+) )?
              [ ]*+ (?:(?<![^ \n])\#.*+)?
            | (.++) )$""",
    re.MULTILINE | re.VERBOSE,
)
_FLOW_TOKEN = re.compile(rf"{_KEY}:(?= )|{_QUOTED}|{_PLAIN_IN_FLOW}|(?<= )#.*+|\S")
_DOCUMENT_START = re.compile(r"(?: *+(?:#.*+)?\n)*+--- *+\n")
_SCALAR_START = re.compile(_START)
_DEEPEST = 20


class _NotPlainError(Exception):
    pass


def read_quickly(source: Source) -> dict[str, Any] | None:
    document = read_collection(source)
    return document if isinstance(document, dict) else None


def read_collection(source: Source) -> Any:
    """Return the mapping or the list that the file holds, or None."""
    text = source.text
    if not text.replace("\n", "").isprintable():
        return None
    start = _DOCUMENT_START.match(text)
    try:
        return _block(_LINE.findall(text, start.end() if start else 0))
    except _NotPlainError:
        return None


def _block(lines: list[tuple[str, ...]]) -> Any:
    root: dict[str, Any] = {"": None}
    enclosing: list[tuple[int, Any]] = []
    held: Any = root  # the mapping or list being filled, whose entries start at `column`
    column = -1
    awaited: str | None = ""  # the key of `held` whose value may follow on the next lines
    for indent, dash, key, pairs, plain, other, unknown in lines:
        value = plain or (_simple_mapping(pairs) if pairs else _inline(other) if other else None)
        if not key and not (dash and value is not None):
            if dash or unknown or value is not None:
                raise _NotPlainError
            continue

        at = len(indent)
        kind: Any = list if dash else dict
        if awaited is not None and (at > column or (at == column and dash)):
            enclosing.append((column, held))
            held[awaited] = held = kind()
            column = at
        while column > at or (column == at and not dash and type(held) is list):
            column, held = enclosing.pop()
        if column != at or type(held) is not kind or len(enclosing) > _DEEPEST:
            raise _NotPlainError

        awaited = key if value is None else None
        if not key:
            held.append(value)
        elif dash:
            enclosing.append((column, held))
            held.append({key: value})
            column, held = at + len(dash), held[-1]
        elif key in held:
            raise _NotPlainError
        else:
            held[key] = value
    return root[""]


def _simple_mapping(inside: str) -> dict[str, str]:
    words = inside.replace(", ", ": ").split(": ")
    mapping = dict(zip(words[::2], words[1::2]))  # noqa: B905 (a keyword would slow this hot call)
    if len(mapping) * 2 < len(words):
        raise _NotPlainError
    return mapping


def _inline(text: str) -> Any:
    tokens = iter(_FLOW_TOKEN.findall(text))
    value = _flow_value(next(tokens), tokens, 0)
    after = next(tokens, "# ")
    if not after.startswith("#") or after == "#":
        raise _NotPlainError
    return value


def _flow_value(token: str, tokens: Iterator[str], depth: int) -> Any:
    if token in ("[", "{") and depth < _DEEPEST:
        return _flow_collection("]" if token == "[" else "}", tokens, depth + 1)
    if len(token) > 1 and token[0] in "'\"":
        return token[1:-1].replace("''", "'") if token[0] == "'" else token[1:-1]
    if not _SCALAR_START.match(token) or token.endswith(":"):
        raise _NotPlainError
    return token


def _flow_collection(closer: str, tokens: Iterator[str], depth: int) -> Any:
    collection: Any = [] if closer == "]" else {}
    while (token := next(tokens, "")) != closer:
        if closer == "]":
            collection.append(_flow_value(token, tokens, depth))
        elif len(token) > 1 and token.endswith(":") and token[0] != "#" and token[:-1] not in collection:
            collection[token[:-1]] = _flow_value(next(tokens, ""), tokens, depth)
        else:
            raise _NotPlainError
        separator = next(tokens, "")
        if separator == closer:
            break
        if separator != ",":
            raise _NotPlainError
    return collection
