"""The step limit, which bounds time and memory for one source. A step is about one token handled."""

from tplgen import limits

STEPS_PER_CHARACTER = 32
"""Added to the limit for each character of input, so that a large file alone never reaches it."""

LINE_STEPS = limits.LOOP_STEPS // 5
"""The limit for one line. After a circular rule, enough steps remain to check the other lines."""

CHARACTERS_PER_STEP = 16


class StepLimitError(Exception):
    """The steps for the line or for the whole source are used up."""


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
            raise StepLimitError
