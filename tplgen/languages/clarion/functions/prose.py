"""tplgen's own functions for putting a model's free text into comments and literals."""

import re

from tplgen.diagnostics import error
from tplgen.notation.values import Value, check_length, to_integer, to_parsable, to_text

_LINE_BREAK = re.compile("\r\n|[\n\r\v\f\x85\u2028\u2029]")

# With the blank: control characters, and those that reorder the text around them when it is shown.
_WORD = re.compile("[^\x00-\x20\x7f-\x9f\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]+")


def substitute(value: Value, *pairs: Value | None) -> str:
    """One pass, so that what was put in is not replaced again."""
    if len(pairs) % 2:
        raise error("SUBSTITUTE lacks the new text of its last pair", hint="give '' to remove the old text")
    texts = ["" if each is None else to_parsable(each) for each in pairs]
    replacements: dict[str, str] = {}
    for old, new in zip(texts[::2], texts[1::2], strict=True):
        replacements.setdefault(old, new)
    text = to_parsable(value)
    present = [old for old in replacements if old and old in text]
    if not present:
        return text
    pieces = re.split(f"({'|'.join(map(re.escape, present))})", text)
    pieces[1::2] = [replacements[old] for old in pieces[1::2]]
    check_length(sum(map(len, pieces)))
    return "".join(pieces)


def wrap(value: Value, width: Value, prefix: Value | None = None) -> str:
    """No line break or control character of the text survives, so it cannot leave its comment."""
    margin, columns = "" if prefix is None else to_text(prefix), to_integer(width)
    paragraphs = [_WORD.findall(line) for line in _LINE_BREAK.split(to_parsable(value))]
    if columns <= 0:
        filled = " ".join(word for words in paragraphs for word in words)
    else:
        filled = "\n".join(_fill(words, columns - len(margin)) for words in paragraphs).strip("\n")
    lines = filled.split("\n") if filled else []
    check_length(len(filled) + len(margin) * len(lines))
    return "\n".join((margin + line).rstrip(" \t") for line in lines)


def _fill(words: list[str], room: int) -> str:
    pieces: list[str] = []
    column = 0
    for word in words:
        if column and column + 1 + len(word) > room:
            pieces.append("\n")
            column = 0
        elif column:
            pieces.append(" ")
            column += 1
        pieces.append(word)
        column += len(word)
    return "".join(pieces)
