"""Which branches of the open conditionals are being read."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from tplgen.diagnostics import Diagnostic, Location, UnlocatedError, warning


@dataclass(slots=True)
class Conditional:
    """An `#if` whose `#endif` is still to come."""

    name: str
    location: Location
    is_decided: bool  # no later branch will be read
    has_else: bool = False


class Branches:
    def __init__(self) -> None:
        self.open: list[Conditional] = []
        self.skipping = False
        self._skipping_from = 0  # the number of conditionals that were open when skipping began

    def state(self) -> object:
        """Return a value that compares equal for as long as the same branch is being read."""
        return len(self.open), [replace(each) for each in self.open[-1:]], self.skipping

    def begin(self, name: str, location: Location, holds: Callable[[], bool]) -> None:
        self.open.append(Conditional(name, location, is_decided=self.skipping))
        self.switch(name, holds)

    def switch(self, name: str, holds: Callable[[], bool]) -> None:
        """Go to the next branch. If `holds` raises an error, no branch is read."""
        innermost = self.innermost(name)
        if not self.skipping:
            self.skipping, self._skipping_from = True, len(self.open)
        elif innermost.has_else and self._skipping_from == len(self.open):
            innermost.is_decided = False  # as in Harbour, each further #else swaps
        innermost.has_else |= name == "else"
        if not innermost.is_decided:
            innermost.is_decided = True
            innermost.is_decided = holds()
            self.skipping = not innermost.is_decided

    def end(self) -> None:
        self.innermost("endif")
        if self._skipping_from == len(self.open):
            self.skipping = False
        self.open.pop()

    def innermost(self, name: str) -> Conditional:
        if not self.open:
            raise UnlocatedError(
                f"#{name} has no #if before it", "remove it, or add its #if, #ifdef or #ifndef"
            )
        return self.open[-1]

    def unclosed(self) -> list[Diagnostic]:
        return [warning(f"this #{each.name} has no #endif", each.location, "add one") for each in self.open]
