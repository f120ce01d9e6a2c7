"""Which of a group's symbols can be Python locals.

Scopes are dynamic: a group sees its caller's symbols. So in general each call needs a scope, and each use
of a symbol a search. But most symbols are used only by the group that declares them. Such a symbol can be a
local if

- wherever the group uses it, the group has certainly declared it, and
- no group that it calls, directly or not, may look that name up, and
- nothing that it runs is known only at run time, such as an embed point or EVALUATE.

The compiler notes each use in a `Usage`, and `find_locals` decides.
"""

from collections.abc import Callable, Set
from typing import NamedTuple

from tplgen.languages.clarion.registry import Section


class Usage:
    """How some compiled lines use symbols. Names are in capitals."""

    def __init__(self) -> None:
        self.declared: set[str] = set()
        self.certain: set[str] = set()  # declared on every path to the line in hand
        self.outer: set[str] = set()  # looked up where they are not certain
        self.symbols: set[str] = set()  # needed as a symbol: a list, a typed one, one passed by address
        self.calls: set[Section] = set()
        self.is_dynamic = False  # other code gets the scope

    def declare(self, name: str, *, is_plain: bool) -> None:
        self.declared.add(name)
        self.certain.add(name)
        if not is_plain:
            self.symbols.add(name)

    def use(self, name: str, *, as_symbol: bool) -> None:
        if name not in self.certain:
            self.outer.add(name)
        if as_symbol:
            self.symbols.add(name)


class Exposure(NamedTuple):
    """What a group, with all that it calls, may do to its caller's scope."""

    names: Set[str] | None  # that it may look up or declare there; None means any
    declares: bool


UNKNOWN = Exposure(None, True)


class Locals(NamedTuple):
    values: Set[str] = frozenset()  # the local holds the symbol's value
    symbols: Set[str] = frozenset()  # the local holds the symbol
    needs_scope: bool = False  # the group opens one, and something is declared in it


def find_locals(
    usage: Usage, opens_scope: bool, exposure_of: Callable[[Section], Exposure]
) -> tuple[Locals, Exposure]:
    """Return a group's locals, and its own exposure."""
    if usage.is_dynamic:
        return Locals(needs_scope=opens_scope), UNKNOWN
    outer, callee_declares = set(usage.outer), False
    for names, declares in map(exposure_of, usage.calls):
        if names is None:
            return Locals(needs_scope=opens_scope), UNKNOWN
        outer |= names
        callee_declares |= declares
    if not opens_scope:
        return Locals(), Exposure(outer | usage.declared, callee_declares or bool(usage.declared))
    private = usage.declared - outer
    needs_scope = callee_declares or private != usage.declared
    return Locals(private - usage.symbols, private & usage.symbols, needs_scope), Exposure(outer, False)
