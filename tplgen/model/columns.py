"""The columns of a list box, from its FORMAT string."""

import re
from typing import NamedTuple

_TOKEN = re.compile(
    r"""(?P<header>~[^~]*+~(?:[LRCD](?:\(-?\d*+\))?)?) | (?P<picture>@[^@]*+@) | (?P<tip>Q'[^']*+')
    | (?P<width>\d++) | \#\d++\# | (?P<modifier>[^\d])(?:\([^()]*+\))?""",
    re.VERBOSE,
)


class Column(NamedTuple):
    format: str = ""
    header: str = ""
    picture: str = ""
    tip: str = ""
    modifiers: str = ""  # one character each: `*` colours, I or J icon, T tree, Y style, P tip, ? locator


def parse_format(text: str) -> list[Column]:
    """Return the columns of a FORMAT string.

    A width starts a column. What follows `]` describes a group of columns, and so belongs to none.
    """
    columns: list[Column] = []
    in_column = False
    for token in _TOKEN.finditer(text):
        if token["modifier"] in ("[", "]"):
            in_column = False
        elif token["width"]:
            columns.append(Column(token[0]))
            in_column = True
        elif in_column:
            columns[-1] = _extended(columns[-1], token)
    return columns


def _extended(column: Column, token: re.Match[str]) -> Column:
    return Column(
        format=column.format + token[0],
        header=token[0].split("~")[1] if token["header"] else column.header,
        picture=token[0][:-1] if token["picture"] else column.picture,
        tip=token[0][2:-1] if token["tip"] else column.tip,
        modifiers=column.modifiers + (token["modifier"] or ""),
    )
