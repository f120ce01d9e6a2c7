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

_MOST_FOLLOWED = 200


class Usage:
    """How some compiled lines use symbols. Names are in capitals."""

    def __init__(self) -> None:
        self.opens_scope = False  # otherwise they declare in their caller's
        self.declared: set[str] = set()
        self.certain: set[str] = set()  # declared on every path to the line in hand
        self.outer: set[str] = set()  # looked up where they are not certain
        self.symbols: set[str] = set()  # needed as a symbol: a list, a typed one, one passed by address
        self.calls: set[Section] = set()
        self.is_dynamic = False  # other code gets the scope
        self.uses_run = False  # they write, or read the model, or have some other part in the run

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


class Locals(NamedTuple):
    values: Set[str] = frozenset()  # the local holds the symbol's value
    symbols: Set[str] = frozenset()  # the local holds the symbol
    needs_scope: bool = False  # the group opens one, and something is declared in it


def find_locals(usage: Usage, usage_of: Callable[[Section], Usage]) -> Locals:
    """Return the locals of the group that has this usage."""
    if not usage.opens_scope:
        return Locals()
    reached, shared = [usage], set[str]()
    for each in reached:
        if each.is_dynamic or len(reached) > _MOST_FOLLOWED:
            return Locals(needs_scope=True)
        shared |= each.outer if each.opens_scope else each.outer | each.declared
        reached += [callee for callee in map(usage_of, each.calls) if callee not in reached]
    private = usage.declared - shared
    needs_scope = private != usage.declared or _callee_declares(usage, usage_of)
    return Locals(private - usage.symbols, private & usage.symbols, needs_scope)


def is_pure(usage: Usage, usage_of: Callable[[Section], Usage]) -> bool:
    """Return whether the group has no effect, and its result depends on its arguments alone."""
    reached = [usage]
    for each in reached:
        if each.is_dynamic or each.uses_run or each.outer or (each.declared and not each.opens_scope):
            return False
        reached += [callee for callee in map(usage_of, each.calls) if callee not in reached]
    return True


def _callee_declares(usage: Usage, usage_of: Callable[[Section], Usage]) -> bool:
    """Return whether a group without a scope of its own may declare something in this one's."""
    sharing = [usage]
    for each in sharing:
        sharing += [it for it in map(usage_of, each.calls) if not it.opens_scope and it not in sharing]
    return any(each.declared for each in sharing[1:])
