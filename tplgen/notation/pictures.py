"""Pictures such as @N-9.2 and @D12: FORMAT lays a value out by one, and DEFORMAT reads it back."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple, Protocol

from tplgen.diagnostics import TplgenError, error
from tplgen.notation.date_pictures import parse_date_picture, parse_time_picture
from tplgen.notation.number_pictures import parse_exponent_picture, parse_number_picture, read_number
from tplgen.notation.numbers import scaled
from tplgen.notation.values import Value, to_length, to_number, to_text

_LONGEST_PICTURE = 255


class Picture(Protocol):
    @property
    def width(self) -> int: ...

    def format(self, value: Value) -> str: ...

    def deformat(self, text: str) -> Value: ...


def format_value(value: Value, picture: Value) -> str:
    return parse_picture(to_text(picture)).format(value)


def deformat(text: Value, picture: Value | None = None) -> Value:
    if picture is None:
        return read_number(to_text(text))
    return parse_picture(to_text(picture)).deformat(to_text(text))


def picture_width(picture: str) -> int:
    """Return how many characters the picture fills, or 0 if it is not a picture."""
    try:
        return parse_picture(picture).width
    except TplgenError:
        return 0


@lru_cache(maxsize=256)
def parse_picture(written: str) -> Picture:
    token = written.strip(" ").removeprefix("@")
    parse, example = _KINDS.get(token[:1].upper(), (None, "@N-9.2, @D12, @T4, @S20, @E12.3 or @P###-##P"))
    picture = parse(token) if parse and len(token) <= _LONGEST_PICTURE else None
    if picture is None:
        raise error(f"'{written[:60]}' is not a picture", hint=f"write it like {example}")
    return picture


class _StringPicture(NamedTuple):
    width: int

    def format(self, value: Value) -> str:
        return to_text(value)[: self.width].ljust(self.width)

    def deformat(self, text: str) -> Value:
        return text[: self.width]


def _parse_string_picture(token: str) -> Picture | None:
    written = re.fullmatch(r"[Ss]([0-9]+)[Bb]?", token)
    return _StringPicture(to_length(written[1])) if written else None


class _PatternPicture(NamedTuple):
    """A @P picture: `#` is a digit, `<` a digit that is blank for a leading zero, and the rest is text."""

    pattern: str
    blank_zero: bool

    @property
    def width(self) -> int:
        return len(self.pattern)

    def format(self, value: Value) -> str:
        number = abs(scaled(to_number(value), 0))
        if self.blank_zero and not number:
            return " " * self.width
        places = self.pattern.count("#") + self.pattern.count("<")
        if number >= 10**places:
            return self.pattern.replace("<", "#")
        digits = iter(str(number).zfill(places))
        letters, leading = [], True
        for sign in self.pattern:
            if sign in "#<":
                digit = next(digits)
                leading = leading and sign == "<" and digit == "0"
                letters.append(" " if leading else digit)
            else:
                letters.append(sign)
                leading = True
        return "".join(letters)

    def deformat(self, text: str) -> Value:
        if len(text) == self.width:
            places = (letter for letter, sign in zip(text, self.pattern, strict=True) if sign in "#<")
            text = "".join(places).replace(" ", "0")
        return to_number(re.sub("[^0-9]", "", text))


def _parse_pattern_picture(token: str) -> Picture | None:
    written = re.fullmatch(r"([Pp])(.*)\1([Bb]?)", token)
    return _PatternPicture(written[2], bool(written[3])) if written else None


class _KeyInPicture(NamedTuple):
    """A @K picture, which limits input: each of `_PLACES` takes a character, and `|` is a stopping point."""

    parts: tuple[str, ...]  # an escaped character keeps its backslash

    @property
    def width(self) -> int:
        return len(self.parts) - self.parts.count("|")

    def format(self, value: Value) -> str:
        rest, letters = to_text(value).rstrip(" "), []
        for part in self.parts:
            if part == "|" and not rest:
                break
            if part in _PLACES:
                letters.append(_PLACES[part](rest[:1]) or " ")
                rest = rest[1:]
            elif part != "|":
                letters.append(part[-1])
                rest = rest.removeprefix(part[-1])
        return "".join(letters).ljust(self.width)

    def deformat(self, text: str) -> Value:
        shown = (part for part in self.parts if part != "|")
        return "".join(letter for letter, part in zip(text, shown, strict=False) if part in _PLACES).rstrip()


_PLACES: Mapping[str, Callable[[str], str]] = {**dict.fromkeys("#<@?", str), "^": str.upper, "_": str.lower}


def _parse_key_in_picture(token: str) -> Picture | None:
    written = re.fullmatch(r"([Kk])(.*)\1[Bb]?", token)
    return _KeyInPicture(tuple(re.findall(r"\\.|.", written[2]))) if written else None


_KINDS: Mapping[str, tuple[Callable[[str], Picture | None], str]] = {
    "D": (parse_date_picture, "@D12 or @D010-, with a number from 1 to 18"),
    "E": (parse_exponent_picture, "@E12.3"),
    "K": (_parse_key_in_picture, "@K^^-####K"),
    "N": (parse_number_picture, "@N5, @N03 or @N-9.2"),
    "P": (_parse_pattern_picture, "@P###-####P"),
    "S": (_parse_string_picture, "@S20"),
    "T": (parse_time_picture, "@T4 or @T01, with a number from 1 to 8"),
}
