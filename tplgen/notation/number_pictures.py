"""The pictures for numbers: @N and @E."""

import re
from typing import NamedTuple

from tplgen.notation.numbers import scaled
from tplgen.notation.values import Number, Value, is_number, to_length, to_number

_MOST_PLACES = 255
_NUMBER_PICTURE = re.compile(
    r"""N (?P<currency>\$|~[^~]*~)? (?P<sign>[-(])? (?P<late_currency>\$|~[^~]*~)? (?P<fill>[0_*])?
    (?P<width>[0-9]+) (?P<grouping>[._](?![0-9]))? (?:(?P<point>[.`'v])(?P<places>[0-9]+))?
    (?P<last_sign>[-)])? (?P<last_currency>\$|~[^~]*~)? (?P<very_last_sign>[-)])? (?P<blank>B)?""",
    re.VERBOSE | re.IGNORECASE,
)
_POINTS = {".": ".", "`": ",", "'": ",", "v": ""}


class NumberPicture(NamedTuple):
    width: int
    places: int
    point: str  # empty if the places are only implied
    grouping: str
    fill: str  # empty if the currency and sign stay next to the digits
    signs: tuple[str, str]  # before and after a negative number
    currencies: tuple[str, str]
    blank_zero: bool

    def format(self, value: Value) -> str:
        units = scaled(to_number(value), self.places)
        if self.blank_zero and not units:
            return " " * self.width
        whole, fraction = divmod(abs(units), 10**self.places)
        decimals = self.point + str(fraction).zfill(self.places) if self.places else ""
        opening, closing = self.signs if units < 0 else ("", " " * len(self.signs[1]))
        before, after = opening + self.currencies[0], decimals + self.currencies[1] + closing
        room = self.width - len(before) - len(after)
        # Grouping, and the zero before the point, give way before the number does.
        for digits in (f"{whole:,}".replace(",", self.grouping), str(whole) if whole or not decimals else ""):
            if len(digits) <= room:
                filled = digits.rjust(room, self.fill) if self.fill else digits
                return (before + filled + after).rjust(self.width)
        return "#" * self.width

    def deformat(self, text: str) -> Value:
        for currency in filter(None, self.currencies):
            text = text.replace(currency, "")
        if self.point == ",":
            text = text.replace(".", "").replace(",", ".")
        elif self.grouping == "." and not self.places:
            text = text.replace(".", "")
        number = read_number(text)
        return number if self.point else to_number(f"{number}e-{self.places}")


def parse_number_picture(token: str) -> NumberPicture | None:
    written = _NUMBER_PICTURE.fullmatch(token)
    if written is None:
        return None
    part = written.groupdict("")
    places = int(part["places"] or 0)
    signs = part["sign"], part["last_sign"] + part["very_last_sign"]
    if places > _MOST_PLACES or signs not in (("", ""), ("-", ""), ("", "-"), ("(", ")")):
        return None
    point = _POINTS[part["point"].lower() or "."]
    usual_grouping = "" if part["fill"] in ("0", "_") or not point else "." if point == "," else ","
    return NumberPicture(
        width=to_length(part["width"]),
        places=places,
        point=point,
        grouping=part["grouping"].replace("_", " ") or usual_grouping,
        fill=part["fill"].replace("_", " "),
        signs=signs if any(signs) else ("-", ""),
        currencies=((part["currency"] + part["late_currency"]).strip("~"), part["last_currency"].strip("~")),
        blank_zero=bool(part["blank"]),
    )


def read_number(text: str) -> Number:
    """Return the number in formatted text. A minus or a bracket anywhere makes it negative."""
    if is_number(text):
        return to_number(text)
    size = to_number(re.sub("[^0-9.]", "", text))
    return -size if "-" in text or "(" in text else size


class ExponentPicture(NamedTuple):
    width: int
    whole_digits: int
    point: str
    blank_zero: bool

    def format(self, value: Value) -> str:
        number = to_number(value)
        if self.blank_zero and not number:
            return " " * self.width
        digit_count = self.width - len("-.e+000")
        if digit_count < max(self.whole_digits, 1):
            return "#" * self.width
        mantissa, _, power = f"{abs(number):.{digit_count - 1}e}".partition("e")
        digits = mantissa.replace(".", "")
        exponent = int(power) + 1 - self.whole_digits if number else 0
        sign = "-" if number < 0 else " "
        return f"{sign}{digits[: self.whole_digits]}{self.point}{digits[self.whole_digits :]}e{exponent:+04}"

    def deformat(self, text: str) -> Value:
        return to_number(text.replace(self.point, "."))


def parse_exponent_picture(token: str) -> ExponentPicture | None:
    written = re.fullmatch(r"[Ee]([0-9]{1,3})(\.\.|_\.|[.`])([0-9]+)([Bb]?)", token)
    if written is None:
        return None
    width, point, whole_digits, blank = written.groups()
    return ExponentPicture(int(width), int(whole_digits), "," if point == "`" else ".", bool(blank))
