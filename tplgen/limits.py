"""The limits that turn runaway input into an error. docs/reference/limits.md states them."""

import contextlib
import sys
from collections.abc import Iterator

FILE_BYTES = 256 * 1024 * 1024
"""The size of one input file."""

NESTING = 100
"""Blocks, brackets, includes or model elements inside one another."""

CALL_DEPTH = 200
"""Template calls in progress at one time."""

LOOP_STEPS = 5_000_000
"""Iterations of loops, calls and rewrites in one module."""

VALUE_CHARACTERS = 16 * 1024 * 1024
"""The length of one computed string."""

OUTPUT_CHARACTERS = 128 * 1024 * 1024
"""The total that one module writes, scratch files included."""


def extra_steps(elements: int) -> int:
    """Return the steps to add to LOOP_STEPS for a module that loops over this many tables or parameters."""
    return elements * (LOOP_STEPS // 1000)


@contextlib.contextmanager
def room_to_recurse(frames: int = (CALL_DEPTH + 1) * (NESTING + 2) * 4) -> Iterator[None]:
    """Raise Python's recursion limit within the block, so that tplgen's limits are reached first.

    This is safe because calls from Python to Python use no C stack. The default allows four frames for
    each level of nesting in each call.
    """
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(usual + frames)
    try:
        yield
    finally:
        sys.setrecursionlimit(usual)
