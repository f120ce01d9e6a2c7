"""The pictures for dates and times: @D and @T."""

import re
from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from tplgen.notation.dates import calendar_date, full_year, standard_date
from tplgen.notation.values import Value, to_integer

# A single letter is padded with a blank, or with a zero if the picture asks; a double one with a zero.
# MMM and MMMM are the month's name, n is minutes, and XX is AM or PM.
# The last two layouts of each kind follow the machine's settings in Clarion, and are fixed here.
_DATE_LAYOUTS = {
    1: "m/dd/yy",
    2: "m/dd/yyyy",
    3: "MMM d,yyyy",
    4: "MMMM d, yyyy",
    5: "d/mm/yy",
    6: "d/mm/yyyy",
    7: "d MMM yy",
    8: "d MMM yyyy",
    9: "yy/mm/dd",
    10: "yyyy/mm/dd",
    11: "yymmdd",
    12: "yyyymmdd",
    13: "m/yy",
    14: "m/yyyy",
    15: "yy/mm",
    16: "yyyy/mm",
    17: "mm/dd/yyyy",
    18: "MMMM d, yyyy",
}
_TIME_LAYOUTS = {
    1: "h:nn",
    2: "hhnn",
    3: "h:nnXX",
    4: "h:nn:ss",
    5: "hhnnss",
    6: "h:nn:ssXX",
    7: "h:nn",
    8: "h:nn:ss",
}
_SEPARATORS = {".": ".", "-": "-", "_": " ", "`": ",", "'": ","}
_MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
_MONTH_NUMBERS = {name[:3].upper(): number for number, name in enumerate(_MONTHS, 1)}
_PART = re.compile(r"([A-Za-z])\1*")
_TICKS_A_DAY = 24 * 60 * 60 * 100


class _Layout(NamedTuple):
    layout: str
    zero_fill: bool
    blank_zero: bool

    @property
    def width(self) -> int:
        return len(self._empty())

    def _empty(self) -> str:
        widths = {"MMMM": len("September"), "m": 2, "d": 2, "h": 2}
        return _PART.sub(lambda part: " " * widths.get(part[0], len(part[0])), self.layout)

    def no_value(self) -> str:
        return " " * self.width if self.blank_zero else self._empty()

    def fill(self, parts: Mapping[str, int | str]) -> str:
        def lay_out(part: re.Match[str]) -> str:
            padding = " " if len(part[0]) == 1 and not self.zero_fill else "0"
            return str(parts.get(part[0], parts.get(part[1]))).rjust(2, padding)

        return _PART.sub(lay_out, self.layout)

    def read(self, text: str) -> dict[str, str]:
        """Return the text of each part that is present, keyed by its letter."""
        parts = [part[0] for part in _PART.finditer(self.layout)]
        words = re.findall(r"[0-9]{1,8}|[A-Za-z]+", text[:100])
        if len(words) == 1 and words[0].isdigit():
            digits = iter(words[0])
            words = ["".join(islice(digits, max(len(part), 2))) for part in parts]
        return {part[0]: word for part, word in zip(parts, words, strict=False)}


class DatePicture(_Layout):
    def format(self, value: Value) -> str:
        date = calendar_date(value)
        if date is None:
            return self.no_value()
        month = _MONTHS[date.month - 1]
        names = {"MMM": month[:3].upper(), "MMMM": month}
        return self.fill({"d": date.day, "m": date.month, "yy": date.year % 100, "yyyy": date.year, **names})

    def deformat(self, text: str) -> Value:
        parts = self.read(text)
        month_word = parts.get("m") or parts.get("M", "")
        month = _MONTH_NUMBERS.get(month_word[:3].upper()) or to_integer(month_word)
        day = to_integer(parts.get("d", "")) if "d" in self.layout else 1
        if not parts.get("y", "").isdigit():
            return 0
        days = standard_date(month, day, full_year(int(parts["y"])))
        date = calendar_date(days)
        return days if date and (date.month, date.day) == (month, day) else 0


class TimePicture(_Layout):
    def format(self, value: Value) -> str:
        ticks = to_integer(value) - 1
        if not 0 <= ticks < _TICKS_A_DAY:
            return self.no_value()
        minutes, second = divmod(ticks // 100, 60)
        hour, minute = divmod(minutes, 60)
        shown_hour = (hour % 12 or 12) if "XX" in self.layout else hour
        return self.fill({"h": shown_hour, "n": minute, "s": second, "XX": "AM" if hour < 12 else "PM"})

    def deformat(self, text: str) -> Value:
        parts = self.read(re.sub("[A-Za-z]", "", text))
        hour, minute, second = (to_integer(parts.get(letter, 0)) for letter in "hns")
        if half := re.search("[AP]", text.upper()):
            hour = hour % 12 + (12 if half[0] == "P" else 0) if hour <= 12 else hour
        if not parts or hour > 23 or minute > 59 or second > 59:
            return 0
        return ((hour * 60 + minute) * 60 + second) * 100 + 1


def parse_date_picture(token: str) -> DatePicture | None:
    layout = _parse(token, _DATE_LAYOUTS, "/")
    return DatePicture(*layout) if layout else None


def parse_time_picture(token: str) -> TimePicture | None:
    layout = _parse(token, _TIME_LAYOUTS, ":")
    return TimePicture(*layout) if layout else None


def _parse(token: str, layouts: Mapping[int, str], separator: str) -> _Layout | None:
    # `<` and `>` move the window for two-digit years, which is fixed here.
    written = re.fullmatch(r".(0?)([0-9]{1,2})([-._`']?)(?:[<>][0-9]*)?([Bb]?)", token)
    if written is None or int(written[2]) not in layouts:
        return None
    zero, number, mark, blank = written.groups()
    return _Layout(
        layouts[int(number)].replace(separator, _SEPARATORS.get(mark, separator)), bool(zero), bool(blank)
    )
