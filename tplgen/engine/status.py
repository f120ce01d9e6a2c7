"""Exit statuses."""

from enum import IntEnum


class Status(IntEnum):
    FINE = 0
    OUT_OF_DATE = 1
    ERROR = 2
    HAND_EDIT = 3
    INTERRUPTED = 130
