"""Clarion's standard date (days since 28 December 1800) and time (hundredths since midnight, plus one)."""

from datetime import date

from tplgen.notation.values import Value, to_integer

_DAY_ZERO = date(1800, 12, 28).toordinal()
_VALID_DATES = range(4, date.max.toordinal() - _DAY_ZERO + 1)
_SECONDS_A_DAY = 24 * 60 * 60

# Clarion moves this window with the clock. A fixed one keeps outputs the same from year to year.
_FIRST_SHORT_YEAR = 1950


def standard_date(month: Value, day: Value, year: Value) -> int:
    """Return Clarion's number for a date, or 0 if there is no such date."""
    years_over, month_index = divmod(to_integer(month) - 1, 12)
    whole_year = full_year(to_integer(year)) + years_over
    if not date.min.year <= whole_year <= date.max.year:
        return 0
    days = date(whole_year, month_index + 1, 1).toordinal() - _DAY_ZERO + to_integer(day) - 1
    return days if days in _VALID_DATES else 0


def full_year(year: int) -> int:
    return _FIRST_SHORT_YEAR + (year - _FIRST_SHORT_YEAR) % 100 if 0 <= year < 100 else year


def calendar_date(value: Value) -> date | None:
    days = to_integer(value)
    return date.fromordinal(days + _DAY_ZERO) if days in _VALID_DATES else None


def day_of(value: Value) -> int:
    return found.day if (found := calendar_date(value)) else 0


def month_of(value: Value) -> int:
    return found.month if (found := calendar_date(value)) else 0


def year_of(value: Value) -> int:
    return found.year if (found := calendar_date(value)) else 0


def date_of_epoch(seconds: int) -> int:
    return standard_date(1, 1, 1970) + seconds // _SECONDS_A_DAY


def time_of_epoch(seconds: int) -> int:
    return seconds % _SECONDS_A_DAY * 100 + 1


def age(birth: Value, on: Value) -> str:
    """Return an age as text: in days up to 60, then in months up to 24, then in years."""
    born, today = calendar_date(birth), calendar_date(on)
    if born is None or today is None or today < born:
        return ""
    days = (today - born).days
    if days <= 60:
        return f"{days} DAYS"
    months = (today.year - born.year) * 12 + today.month - born.month - (today.day < born.day)
    return f"{months} MOS" if months < 24 else f"{months // 12} YRS"
