"""What one module may use up before it counts as runaway.

A round of a loop and a call are one step each. Work that takes far longer counts as several, or an endless
loop around it would run for hours. Nothing is timed, so a template passes or fails alike on every machine.
"""

from collections.abc import Callable

from tplgen import limits
from tplgen.diagnostics import TplgenError, error
from tplgen.languages.clarion.functions import Cost
from tplgen.notation.values import Value, check_length

STATEMENTS_A_STEP = 4
SLOW_STEPS = 100  # for touching a file, reporting something, or compiling

MADE_A_STEP = 1024
_HUGE, _HUGE_MADE_A_STEP = 1 << 20, 128  # so that all such texts together fit in memory
_SCANNED_A_STEP = 4096

_MOST_CACHED_CALLS, _MOST_CACHED_STEPS = 20_000, 64
_recent_calls: dict[object, tuple[int, Value]] = {}  # the steps and result of each, shared by all modules


class Budget:
    __slots__ = ("_allowed_for", "characters", "steps")

    def __init__(self) -> None:
        self._allowed_for: set[str] = set()
        self.renew()

    def renew(self) -> None:
        self.steps = limits.LOOP_STEPS
        self.characters = limits.OUTPUT_CHARACTERS

    def allow_for(self, list_name: str, instances: int) -> None:
        """The first loop over each of the model's lists brings steps of its own."""
        if list_name not in self._allowed_for:
            self._allowed_for.add(list_name)
            self.steps += limits.extra_steps(instances)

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
        """A text that has just been made."""
        if len(text) > MADE_A_STEP:
            check_length(len(text))
            self.step(len(text) // (MADE_A_STEP if len(text) < _HUGE else _HUGE_MADE_A_STEP))
        return text

    def scanned(self, value: Value) -> Value:
        """A value that a function is about to go through."""
        if type(value) is str and len(value) > _SCANNED_A_STEP:
            self.step(len(value) // _SCANNED_A_STEP)
        return value

    def paid_call(self, cost: Cost, function: Callable[..., Value], *arguments: Value | None) -> Value:
        """Call a slow function of its arguments alone. A call costs the same steps when it is cached."""
        key = function, arguments
        if known := _recent_calls.get(key):
            steps, result = known
            if steps:
                self.step(steps)
            return result
        steps = cost([len(argument) if type(argument) is str else 0 for argument in arguments])
        self.step(steps)
        result = function(*arguments)
        if steps < _MOST_CACHED_STEPS and (type(result) is not str or len(result) < MADE_A_STEP):
            if len(_recent_calls) >= _MOST_CACHED_CALLS:
                _recent_calls.clear()
            _recent_calls[key] = steps, result
        return result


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
