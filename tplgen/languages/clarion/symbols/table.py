"""How a built-in symbol is declared."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from tplgen.model.stamps import stamp_date, stamp_time
from tplgen.notation.values import Value

if TYPE_CHECKING:
    from tplgen.model.model import Model

Getter = Callable[[Any], Any]


class Scope(Protocol):
    """Where rendering stands. It is the argument of the getters of symbols that have no parent."""

    @property
    def model(self) -> "Model": ...

    @property
    def instances(self) -> Sequence[int]:
        """The number of the extension being generated, then of those that it requires, nearest first."""

    def current(self, symbol: str) -> Any:
        """The instance that a multi-valued built-in symbol is fixed to, or None."""


class Symbol(NamedTuple):
    name: str
    parent: str | None  # the nearest multi-valued symbol that it depends on
    meaning: str
    get: Getter
    """From the parent's instance, or the scope: a value, or a multi-valued symbol's instances."""
    multi: bool = False
    label: Getter = str
    """The value of a multi-valued symbol at one of its instances."""
    shortcut: Callable[[Any, str], Any] | None = None
    """Finds an instance without reading the list."""
    find: Callable[[Scope, str], Mapping[str, Any] | None] | None = None
    """For `#FIND`: the instance with that value and those of its parents, by symbol, outermost first."""
    key: Callable[[Any], str] | None = None
    """For a list whose instances may have the same value: the text by which `seek` finds each."""
    unfixed: Callable[[Any], Value] | None = None
    """From the parent's instance: the value of a list while it is not fixed, if it has one then."""
    is_data: bool = False  # from a job's `data`

    def seek(self, parent: Any, value: str) -> Any:
        """For `#FIX`: the instance with that value, in any letter case, or None."""
        if self.shortcut is not None:
            return self.shortcut(parent, value)
        wanted = value.upper()
        for instance in self.get(parent):
            if str(self.label(instance)).upper() == wanted:
                return instance
        return None


Row = tuple[str, str | Getter, str]
"""A single-valued symbol: its name, its getter or the attribute to get, and its meaning."""


def values(parent: str | None, rows: Sequence[Row], of: Getter | None = None) -> Iterator[Symbol]:
    """`of` leads from the parent's instance to what the getters take. Where it gives None, they give ''."""
    for name, getter, meaning in rows:
        get = attrgetter(getter) if isinstance(getter, str) else getter
        yield Symbol(name, parent, meaning, get if of is None else through(of, get))


def listing(
    name: str, parent: str | None, get: str | Getter, meaning: str, label: str | Getter = str, **more: Any
) -> Symbol:
    get = attrgetter(get) if isinstance(get, str) else get
    return Symbol(
        name, parent, meaning, get, True, attrgetter(label) if isinstance(label, str) else label, **more
    )


def through(of: Getter, get: Getter, otherwise: Any = "") -> Getter:
    def get_through(instance: Any) -> Any:
        subject = of(instance)
        return otherwise if subject is None else get(subject)

    return get_through


def flag(test: str | Getter) -> Getter:
    """Clarion's flags are 1 or empty."""
    holds = attrgetter(test) if isinstance(test, str) else test
    return lambda instance: 1 if holds(instance) else ""


def option_rows(prefix: str) -> list[Row]:
    return [
        (f"{prefix}Description", "description", "Its description."),
        (f"{prefix}LongDesc", "long_description", "Its long description."),
        (f"{prefix}UserOptions", "user_options", "Its options for templates."),
        (f"{prefix}QuickOptions", "quick_options", "Its options for wizards."),
        (f"{prefix}ToolOptions", "tool_options", "The options that other tools left on it."),
    ]


def stamp_rows(prefix: str, stamp: Callable[[Any, str], str] = getattr) -> list[Row]:
    """`stamp` gives a subject's `created` or `modified`."""
    return [
        (f"{prefix}DateCreated", lambda it: stamp_date(stamp(it, "created")), "The day it was made."),
        (f"{prefix}TimeCreated", lambda it: stamp_time(stamp(it, "created")), "The time it was made."),
        (f"{prefix}DateChanged", lambda it: stamp_date(stamp(it, "modified")), "The day it last changed."),
        (f"{prefix}TimeChanged", lambda it: stamp_time(stamp(it, "modified")), "The time it last changed."),
    ]
