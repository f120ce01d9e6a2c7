"""Finds the C code in `HB_INLINE( arguments ){ ... }`, which must not be read as xBase."""

import re
from collections.abc import Sequence

from tplgen.languages.xbase.syntax.tokens import Token

KEYWORD = "HB_INLINE"

_MOST_ARGUMENT_TOKENS = 1000  # keeps the look back from being quadratic
_C_TOKEN = re.compile(r"""//.*|/\*|"(?:[^"\\]|\\.)*+"?|'(?:[^'\\]|\\.)*+'?|[{}]""")


def opens_body(before: list[Token]) -> bool:
    """Return whether a `{` after these tokens opens C code. In a directive it does not."""
    if not before or before[0].key == "#":
        return False
    depth = 0
    for each in before[: -_MOST_ARGUMENT_TOKENS - 1 : -1]:
        if not depth and each.key != ")":
            return each.key == KEYWORD
        depth += (each.key == ")") - (each.key == "(")
    return False


def closing_brace(lines: Sequence[str], index: int, position: int) -> tuple[int, int] | None:
    """Return the line's index and the column of the `}` that ends the C code which starts here."""
    depth, in_comment = 1, False
    while index < len(lines):
        text = lines[index]
        if in_comment and (end := text.find("*/", position)) >= 0:
            position, in_comment = end + 2, False
        found = None if in_comment else _C_TOKEN.search(text, position)
        if not found:
            index, position = index + 1, 0
            continue
        position, in_comment = found.end(), found[0] == "/*"
        depth += (found[0] == "{") - (found[0] == "}")
        if not depth:
            return index, found.start()
    return None
