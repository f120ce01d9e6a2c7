"""The limits on steps, output and memory. They are counted, not timed, so every machine stops alike."""

from tplgen import limits
from tplgen.diagnostics import error

_RUNAWAY = "look for a loop that never ends"


class Budget:
    def __init__(self, parameters: int) -> None:
        self._steps = self._step_limit = limits.LOOP_STEPS + limits.extra_steps(parameters)
        self._output = limits.OUTPUT_CHARACTERS
        self._storage = limits.OUTPUT_CHARACTERS

    def spend(self, steps: int) -> None:
        self._steps -= steps
        if self._steps < 0:
            message = f"the template takes more than the limit of {self._step_limit:,} steps"
            raise error(message, hint=_RUNAWAY)

    def write(self, characters: int) -> None:
        self._output -= characters
        if self._output < 0:
            message = f"the template writes more than the limit of {limits.OUTPUT_CHARACTERS >> 20} MiB"
            raise error(message, hint=_RUNAWAY)

    def store(self, characters: int) -> None:
        """Count characters stored in variables. A negative number releases them."""
        self._storage -= characters
        if self._storage < 0:
            message = f"the variables hold more than the limit of {limits.OUTPUT_CHARACTERS >> 20} MiB"
            raise error(message, hint=_RUNAWAY)
