"""MATCH and STRPOS.

Clarion's regular expressions group with braces and have no back references. So they run here as an
automaton that follows every alternative at once, and no pattern can take exponential time.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache

from tplgen import limits
from tplgen.diagnostics import TplgenError, error
from tplgen.languages.clarion.functions.text import clip, upper
from tplgen.notation.values import Value, is_true, to_integer, to_text

_IGNORE_CASE = 0x10
_LONGEST_PATTERN = 10_000
_MEMORY = 20_000  # the moves that an automaton remembers, times the length of its pattern
_WILDCARDS = {"*": ".*", "?": "."}
_SOUNDS = {
    letter: str(digit)
    for digit, letters in enumerate(("AEIOUY", "BFPV", "CGJKQSXZ", "DT", "L", "MN", "R"))
    for letter in letters
}


def match(value: Value, pattern: Value, mode: Value | None = None) -> int:
    flags = 1 if mode is None else to_integer(mode)
    compare = _MODES.get(flags & ~_IGNORE_CASE)
    if compare is None:
        raise error(f"MATCH has no mode {flags}", hint="use 0, 1, 2 or 3, plus 10H to ignore case")
    if flags & _IGNORE_CASE:
        value, pattern = upper(value), upper(pattern)
    return int(compare(to_text(value), to_text(pattern)))


def position(value: Value, pattern: Value, ignore_case: Value | None = None) -> int:
    if ignore_case is not None and is_true(ignore_case):
        value, pattern = upper(value), upper(pattern)
    text, expression = to_text(value), to_text(pattern)
    return _search(text, expression) if text and expression else 0


def _fits_wildcards(text: str, pattern: str) -> bool:
    expression = "".join(_WILDCARDS.get(letter, "\\" + letter) for letter in clip(pattern))
    return _search(clip(text), f"^{expression}$") > 0


def _soundex(name: str) -> str:
    letters = [letter for letter in name.upper() if "A" <= letter <= "Z"]
    if not letters:
        return ""
    code, previous = letters[0], _SOUNDS.get(letters[0])
    for sound in filter(None, map(_SOUNDS.get, letters[1:])):
        if sound not in (previous, "0") and len(code) < 4:
            code += sound
        previous = sound
    return code.ljust(4, "0")


_MODES: dict[int, Callable[[str, str], bool]] = {
    0: lambda text, pattern: clip(text) == clip(pattern),
    1: _fits_wildcards,
    2: lambda text, pattern: _search(text, pattern) > 0,
    3: lambda text, pattern: _soundex(text) == _soundex(pattern),
}


class _State:
    """It takes one character that it `accepts`; or none, provided that its `anchor` holds."""

    __slots__ = ("accepts", "anchor", "following")

    def __init__(
        self,
        accepts: Callable[[str], bool] | None = None,
        anchor: str = "",
        following: Iterable["_State"] = (),
    ) -> None:
        self.accepts = accepts
        self.anchor = anchor
        self.following = list(following)


_Fragment = tuple[_State, _State]  # the way in and the way out


_States = frozenset[_State]


class _Automaton:
    """Reads a text backwards, so that the last place where it accepts is the first where a match starts."""

    def __init__(self, first: _State, last: _State, memory: int) -> None:
        self._first = first
        self._last = last
        self._move = lru_cache(maxsize=memory)(self._work_out_move)
        self._at_end = self._closure([], "$")

    def search(self, text: str) -> int:
        """The first position at which a match starts, or 0."""
        states = self._at_end if text else self._closure([], "^$")
        found = len(text) + 1 if self._last in states else 0
        steps = 0
        for position in range(len(text), 0, -1):
            steps += len(states)
            if steps > limits.LOOP_STEPS:
                message = f"matching a pattern took more than the limit of {limits.LOOP_STEPS:,} steps"
                raise error(message, hint="shorten the pattern or the text")
            states = self._move(states, text[position - 1], position == 1)
            if self._last in states:
                found = position
        return found

    def _work_out_move(self, states: _States, letter: str, is_first_letter: bool) -> _States:
        taking = (state for state in states if state.accepts and state.accepts(letter))
        reached = [following for state in taking for following in state.following]
        return self._closure(reached, "^" if is_first_letter else "")

    def _closure(self, reached: list[_State], anchors: str) -> _States:
        """With all that follows from them for no character. A match may also end here, and so begin."""
        pending, seen = [self._first, *reached], set()
        while pending:
            state = pending.pop()
            if state not in seen:
                seen.add(state)
                if state.accepts is None and state.anchor in anchors:
                    pending += state.following
        return frozenset(seen)


def _search(text: str, expression: str) -> int:
    return _compile(expression).search(text)


@lru_cache(maxsize=64)
def _compile(expression: str) -> _Automaton:
    if len(expression) > _LONGEST_PATTERN:
        raise error(
            f"a pattern is longer than the limit of {_LONGEST_PATTERN:,} characters", hint="shorten it"
        )
    parser = _Parser(expression)
    fragment = parser.alternatives(depth=0)
    if parser.take("}"):
        raise parser.error("has a } with no {")
    return _Automaton(*fragment, memory=_MEMORY // (len(expression) + 1))


class _Parser:
    def __init__(self, expression: str) -> None:
        self.expression = expression
        self.offset = 0

    def alternatives(self, depth: int) -> _Fragment:
        if depth > limits.NESTING:
            raise self.error(f"has groups nested deeper than the limit of {limits.NESTING}")
        way_in, way_out = _State(), _State()
        while True:
            rest = way_out  # a sequence is linked from its end, as the text is read
            while self.peek() not in ("", "|", "}"):
                first, last = self.repetition(depth)
                last.following.append(rest)
                rest = first
            way_in.following.append(rest)
            if not self.take("|"):
                return way_in, way_out

    def repetition(self, depth: int) -> _Fragment:
        first, last = self.atom(depth)
        while sign := self.take("*+?"):
            way_in, way_out = _State(following=[first]), _State()
            last.following.append(way_out)
            if sign != "?":
                last.following.append(first)
            if sign != "+":
                way_in.following.append(way_out)
            first, last = way_in, way_out
        return first, last

    def atom(self, depth: int) -> _Fragment:
        if self.take("{"):
            group = self.alternatives(depth + 1)
            if not self.take("}"):
                raise self.error("has a { with no }")
            return group
        if anchor := self.take("^$"):
            state = _State(anchor=anchor)
        elif self.take("."):
            state = _State(lambda _letter: True)
        elif self.take("["):
            state = _State(self.character_set())
        else:
            state = _State(self.literal().__eq__)
        return state, state

    def character_set(self) -> Callable[[str], bool]:
        negated = bool(self.take("^"))
        ranges: list[tuple[str, str]] = []
        while not (ranges and self.take("]")):
            if not self.peek():
                raise self.error("has a [ with no ]")
            low = high = self.literal()
            if self.peek(1) not in ("", "]") and self.take("-"):
                high = self.literal()
            ranges.append((low, high))
        return lambda letter: negated != any(low <= letter <= high for low, high in ranges)

    def literal(self) -> str:
        if self.peek(1):
            self.take("\\")
        self.offset += 1
        return self.expression[self.offset - 1]

    def peek(self, ahead: int = 0) -> str:
        return self.expression[self.offset + ahead : self.offset + ahead + 1]

    def take(self, signs: str) -> str:
        sign = self.peek()
        if not sign or sign not in signs:
            return ""
        self.offset += 1
        return sign

    def error(self, what: str) -> TplgenError:
        return error(
            f"the pattern '{self.expression[:60]}' {what}", hint="put \\ before a sign that is plain text"
        )
