"""Which symbol a name stands for. Scopes are dynamic: a group sees its caller's symbols."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from tplgen.diagnostics import Diagnostic, TplgenError, did_you_mean
from tplgen.languages.clarion.functions import FUNCTIONS
from tplgen.languages.clarion.runtime import trace
from tplgen.languages.clarion.runtime.cursors import Cursors
from tplgen.languages.clarion.runtime.symbols import Symbol

_LIKE_A_SLIP = 0.86  # of difflib's ratio: `%FileNme` is above it beside %FileName, and `%FileRow` below
_LONGEST_NAME = 100


class UnknownSymbolError(TplgenError):
    """A name that no scope has."""


class Fallbacks:
    """What every scope of a run falls back on."""

    def __init__(self, cursors: Cursors) -> None:
        self.cursors = cursors
        self.embed_scopes: list[Scope] = []  # an #AT also sees the symbols around its embed point
        self.lazy_scopes: list[Callable[[], Scope]] = []  # scopes that take work, and have effects, to fill
        self._built_in: dict[str, Symbol | None] = {}

    def lookup(self, name: str) -> Symbol | None:
        if name not in self._built_in:
            self._built_in[name] = self.cursors.symbol(name)
        if symbol := self._built_in[name]:
            return symbol
        for scope in reversed(self.embed_scopes):
            if symbol := scope.declared(name):
                return symbol
        return self.lazy_scopes[-1]().declared(name) if self.lazy_scopes else None


class Scope(dict[str, Symbol]):
    """Symbols by name in capitals. Indexing looks outward, and fails with a message for the user."""

    is_component = False  # rather than a group's

    def __init__(self, parent: "Scope | None", fallbacks: Fallbacks) -> None:
        self.parent = parent
        self.fallbacks = fallbacks

    def inner(self) -> "Scope":
        return Scope(self, self.fallbacks)

    def declared(self, name: str) -> Symbol | None:
        scope: Scope | None = self
        while scope is not None:
            if name in scope:
                return scope[name]
            scope = scope.parent
        return None

    def lookup(self, name: str) -> Symbol | None:
        return self.declared(name) or self.fallbacks.lookup(name)

    def __missing__(self, name: str) -> Symbol:
        scope = self.parent
        while scope is not None:
            if name in scope:
                return scope[name]
            scope = scope.parent
        symbol = self.fallbacks.lookup(name)
        if symbol is None:
            raise self._unknown(name)
        return symbol

    def _unknown(self, name: str) -> TplgenError:
        place = trace.innermost_place()
        written = place.what if place and place.what.upper() == f"%{name}" else f"%{name}"
        data = (each.name for each in self.fallbacks.cursors.definitions.values() if each.is_data)
        return unknown_symbol(written, self._visible(), bool(place and place.in_output), data)

    def _visible(self) -> Iterator[str]:
        yield from (definition.name for definition in self.fallbacks.cursors.definitions.values())
        scope: Scope | None = self
        while scope is not None:
            yield from (symbol.name for symbol in scope.values())
            scope = scope.parent


def _symbol_at_start(written: str, names: Sequence[str]) -> str:
    """Return the longest symbol that the name starts with, unless it looks more like a slip in typing."""
    from difflib import get_close_matches

    spellings = {name.upper() for name in names}
    if get_close_matches(written.upper(), spellings, n=1, cutoff=_LIKE_A_SLIP):
        return ""
    starts = (written[:end] for end in range(min(len(written) - 1, _LONGEST_NAME), 1, -1))
    return next((start for start in starts if start.upper() in spellings), "")


def unknown_symbol(written: str, known: Iterable[str], in_output: bool, data: Iterable[str]) -> TplgenError:
    """Return the error for a name. `known` names all symbols, and `data` those of the job's data."""
    names = [f"%{name}" for name in known]
    near = did_you_mean(written, names)
    is_like_data = written[1:].upper().startswith(tuple(name.upper() for name in data))
    missing_key = "no key or column in the job's data gives this name" if is_like_data else ""
    if written[1:].upper() in FUNCTIONS:
        call = f"{written[1:].upper()}(...)"
        hint = f"that is a function; write {f'%({call})' if in_output else call}"
    elif in_output and (start := _symbol_at_start(written, names)):
        hint = f"write %({start}){written[len(start) :]} for {start} followed by text"
        hint = f"{missing_key}; {hint}" if missing_key else hint
    elif in_output:
        hint = f"{near} For a percent sign, write %%" if near else "for a percent sign, write %%"
    else:
        hint = near or missing_key or "#DECLARE it first, or test for it with VAREXISTS"
    return UnknownSymbolError(Diagnostic(f"unknown symbol {written}", None, hint))
