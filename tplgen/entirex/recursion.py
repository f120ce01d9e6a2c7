"""Nested statements and calls are followed by recursion, deeper than Python allows by default."""

import contextlib
import sys
from collections.abc import Iterator

from tplgen import limits

_FRAMES_A_LEVEL = 4  # of Python's, for each statement that is inside another


@contextlib.contextmanager
def room_to_recurse() -> Iterator[None]:
    """Let tplgen's limits be met before Python's. Calls from Python to Python use no C stack."""
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(usual + (limits.CALL_DEPTH + 1) * (limits.NESTING + 2) * _FRAMES_A_LEVEL)
    try:
        yield
    finally:
        sys.setrecursionlimit(usual)
