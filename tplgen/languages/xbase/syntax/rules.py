"""A parsed `#command`, `#translate` or `#define`: a search rule, and the result that replaces its match."""

from dataclasses import dataclass, field
from typing import Literal

from tplgen.diagnostics import Call, Location
from tplgen.languages.xbase.syntax.tokens import SHORTEST_ABBREVIATION, Token

Family = Literal["define", "translate", "command"]
MatchStyle = Literal["regular", "list", "restricted", "wild", "single", "extended", "identifier"]
ResultStyle = Literal["regular", "dumb", "normal", "smart", "blockify", "logify", "nothing"]


@dataclass(slots=True)
class Keyword:
    """A token that must be there: a word or any other."""

    keys: frozenset[str]  # its own and those of its abbreviations
    spelling: str = ""  # `Token.exact`, if letter case counts


@dataclass(slots=True)
class MatchMarker:
    style: MatchStyle
    slot: int  # markers are numbered by name, in order of appearance
    choices: tuple[tuple[Keyword, ...], ...] = ()  # of a restricted marker
    takes_macro: bool = False  # one of the choices is `&`
    takes_nothing: bool = False  # an empty choice comes after the others, so it cannot fail
    until: frozenset[str] = frozenset()  # the keys that end its expression
    ends_at_call: bool = False  # at a `(` after an operand, which an optional clause takes
    ends_at_closer: bool = False  # an extended marker: at a bracket that it did not open
    as_listed: dict[str, str] = field(default_factory=dict)  # the spelling to capture, for each key


@dataclass(slots=True)
class Clause:
    items: list["SearchItem"]
    first_keys: frozenset[str] | None  # None if it may start with anything


@dataclass(slots=True)
class Options:
    """Neighbouring optional clauses. They match in any order, and any number of times."""

    clauses: list[Clause]


SearchItem = Keyword | MatchMarker | Options


@dataclass(slots=True)
class ResultMarker:
    style: ResultStyle
    slot: int
    blanks: str
    respells: bool = False  # before it stringifies


@dataclass(slots=True)
class Repeat:
    """A result clause. It is written as many times as the fullest of its markers has values."""

    items: list["ResultItem"]
    slots: tuple[int, ...]  # of its own markers
    inner_slots: tuple[int, ...] = ()  # of the markers in the clauses inside it


ResultItem = list[Token] | ResultMarker | Repeat


@dataclass(slots=True, eq=False)
class Rule:
    family: Family
    title: str  # how messages name it: "#command SET PATH TO"
    location: Location
    search: list[SearchItem]
    result: list[ResultItem]
    text: str = ""  # of a define, without blanks: tells whether it is defined again as something else
    before_brackets: frozenset[str] = frozenset()  # keys after which `[` opens no string; "" for any
    has_nested_repeats: bool = field(init=False)
    single_slots: set[int] = field(init=False)  # used outside every result clause, so they hold one value
    # Two quick ways to see that it cannot match:
    second_keys: frozenset[str] | None = field(init=False)  # set if it starts with two keywords
    stems: set[str] = field(init=False)  # of the keywords that the statement must have

    def __post_init__(self) -> None:
        self.single_slots = {item.slot for item in self.result if isinstance(item, ResultMarker)}
        self.has_nested_repeats = any(isinstance(item, Repeat) and item.inner_slots for item in self.result)
        opening = [item.keys for item in self.search[:2] if isinstance(item, Keyword)]
        self.second_keys = opening[1] if len(opening) == 2 else None
        self.stems = {
            min(item.keys)[:SHORTEST_ABBREVIATION] for item in self.search if isinstance(item, Keyword)
        }
        if ";" in self.stems:  # the rule reaches into the next statement
            self.stems.clear()

    @property
    def call(self) -> Call:
        return Call(self.title, self.location)


def first_keys(items: list[SearchItem]) -> frozenset[str] | None:
    """The keys that a match can start with, or None if that may be anything."""
    first = items[0]
    if isinstance(first, Keyword):
        return first.keys
    if isinstance(first, MatchMarker) and first.choices and not (first.takes_macro or first.takes_nothing):
        return frozenset().union(*(choice[0].keys for choice in first.choices))
    return None
