"""What one module may use up before it counts as runaway."""

from tplgen import limits
from tplgen.clarion.values import check_length
from tplgen.diagnostics import TplgenError, error

CHARACTERS_A_STEP = 1024


class Budget:
    __slots__ = ("characters", "steps")

    def __init__(self) -> None:
        self.renew()

    def renew(self) -> None:
        self.steps = limits.LOOP_STEPS
        self.characters = limits.OUTPUT_CHARACTERS

    def step(self, count: int = 1) -> None:
        self.steps -= count
        if self.steps < 0:
            raise too_many_steps()

    def store(self, characters: int) -> None:
        """Text that is written, or kept in a list."""
        self.characters -= characters
        if self.characters < 0:
            raise too_much_text()

    def computed(self, text: str) -> str:
        """Making a long text counts as many steps, or an endless loop over one would take hours."""
        if len(text) > CHARACTERS_A_STEP:
            check_length(len(text))
            self.step(len(text) // CHARACTERS_A_STEP)
        return text


def too_many_steps() -> TplgenError:
    return error(
        f"this module took more than the limit of {limits.LOOP_STEPS:,} loop rounds and calls",
        hint="look for a loop that never ends",
    )


def too_much_text() -> TplgenError:
    return error(
        f"this module wrote or stored more than the limit of {limits.OUTPUT_CHARACTERS:,} characters",
        hint="look for a loop that never ends",
    )
