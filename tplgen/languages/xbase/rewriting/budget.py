"""Bounds the work on one source, and with it the memory. A step is about one token read or written."""

from tplgen import limits

STEPS_PER_CHARACTER = 32
"""Added to the limit for each character of input, so that it is the rules that run away, never the size."""

LINE_STEPS = limits.LOOP_STEPS // 5
"""For one line, so that after a runaway there is enough left to look at the other lines."""

CHARACTERS_PER_STEP = 16


class OverspentError(Exception):
    pass


class Budget:
    __slots__ = ("_floor", "_left")

    def __init__(self) -> None:
        self._left = limits.LOOP_STEPS
        self._floor = 0

    @property
    def is_empty(self) -> bool:
        """Whether the source's steps are used up, and not only the line's."""
        return self._left < 0

    def grant(self, characters: int) -> None:
        self._left += STEPS_PER_CHARACTER * characters

    def start_line(self, tokens: int) -> None:
        floor = self._left - LINE_STEPS - STEPS_PER_CHARACTER * tokens
        self._floor = floor if floor > 0 else 0

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < self._floor:
            raise OverspentError
