"""Converts a model's timestamps (`2024-12-31 23:59:00`) to Clarion's date and time numbers."""

_DAY_ZERO = 657_433  # the ordinal of 28 December 1800


def is_stamp(text: str) -> bool:
    from datetime import datetime

    try:
        datetime.fromisoformat(text)
    except ValueError:
        return not text
    return True


def stamp_date(stamp: str) -> int:
    from datetime import datetime

    return datetime.fromisoformat(stamp).toordinal() - _DAY_ZERO if stamp else 0


def stamp_time(stamp: str) -> int:
    from datetime import datetime

    if not stamp:
        return 0
    moment = datetime.fromisoformat(stamp)
    return (moment.hour * 3600 + moment.minute * 60 + moment.second) * 100 + 1
