"""The C formats of `%using %NumberLine`, `%OutputLevel`, `%Xparent` and `%Format`."""

import re

from tplgen.diagnostics import error

_CONVERSION = re.compile(
    r"%%|%(?P<layout>[-+ #0]{0,5}[0-9]{0,4}(?:\.[0-9]{0,4})?)(?:hh?|ll?)?(?P<letter>.?)", re.DOTALL
)
_NUMBER_LETTERS = ("d", "i", "u", "o", "x", "X", "s")


def printf(layout: str, value: int | str) -> str:
    letters = _NUMBER_LETTERS if isinstance(value, int) else ("s",)
    hint = f"it takes one {' or '.join('%' + letter for letter in letters)}; a per cent sign is %%"
    converted = False

    def convert(match: re.Match[str]) -> str:
        nonlocal converted
        if match[0] == "%%":
            return "%"
        if converted or match["letter"] not in letters:
            raise error(f"this format cannot hold {match[0]}", hint=hint)
        converted = True
        text = f"%{match['layout']}{match['letter']}" % value
        return text.replace("0o", "0") if match["letter"] == "o" else text

    return _CONVERSION.sub(convert, layout)
