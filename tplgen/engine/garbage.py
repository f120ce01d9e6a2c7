"""Keeping Python's cycle collector from visiting the same long-lived objects again and again."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

NEVER = 0

_YOUNG_COLLECTIONS_BETWEEN_OLDER = 1000


@contextmanager
def collecting_after(allocations: int) -> Iterator[None]:
    """Within the block, collect only new objects, and only after this many. The rest then count as old."""
    thresholds = gc.get_threshold()
    _make_all_old()
    gc.set_threshold(allocations, _YOUNG_COLLECTIONS_BETWEEN_OLDER)
    try:
        yield
    finally:
        _make_all_old()
        gc.set_threshold(*thresholds)


def _make_all_old() -> None:
    if not gc.get_freeze_count():  # otherwise the program that calls tplgen has frozen objects of its own
        gc.freeze()
        gc.unfreeze()
