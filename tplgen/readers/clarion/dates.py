"""Reads and writes the timestamps of exports."""

import re
from datetime import datetime

_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_MOMENT = re.compile(
    r"""\s*+ (?: (?P<year>\d{4})/\s?(?P<month>\d\d?)/\s?(?P<day>\d\d?)
               | (?P<day_first>\d\d?)\s(?P<month_name>[A-Z]{3})\s(?P<year_last>\d{4}|\d\d) )
        \s*+ (?: (?P<hour>\d\d?):(?P<minute>\d\d):(?P<second>\d\d)\s?(?P<half>[AP]M)? )? \s*+""",
    re.VERBOSE,
)
_FIRST_YEAR_OF_CLARION = 80


def read_stamp(text: str) -> str | None:
    """Convert `2024/12/31 23:59:00` or `31 DEC 2024 11:59:00PM` to the model's format, else None."""
    found = _MOMENT.fullmatch(text.upper())
    if found is None:
        return None if text.strip(" /:0") else ""
    year = int(found["year"] or found["year_last"])
    if year < 100:
        year += 1900 if year >= _FIRST_YEAR_OF_CLARION else 2000
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "PM")
    try:
        month = int(found["month"] or _MONTHS.index(found["month_name"]) + 1)
        return str(datetime(year, month, int(found["day"] or found["day_first"]), hour, minute, second))
    except ValueError:
        return None


def txa_stamp(stamp: str) -> str:
    return datetime.fromisoformat(stamp).strftime("'%Y/%m/%d' '%H:%M:%S'")


def txd_stamp(stamp: str) -> str:
    moment = datetime.fromisoformat(stamp)
    time = f"{(moment.hour - 1) % 12 + 1:2}:{moment:%M:%S}{'PM' if moment.hour >= 12 else 'AM'}"
    return f"'{moment.day:2} {_MONTHS[moment.month - 1]} {moment.year}' '{time}'"
