"""MATCH and STRPOS.

Clarion's regular expressions group with braces and have no back references. So they run here as an
automaton that follows every alternative at once, and no pattern can take exponential time.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache

from tplgen import limits
from tplgen.clarion.functions.text import clip, upper
from tplgen.clarion.values import Value, is_true, to_integer, to_text
from tplgen.diagnostics import TplgenError, error

_IGNORE_CASE = 0x10
_LONGEST_PATTERN = 10_000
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


@dataclass(eq=False, slots=True)
class _State:
    """It takes one character that it `accepts`; or none, provided that its `anchor` holds."""

    accepts: Callable[[str], bool] | None = None
    anchor: str = ""
    following: list["_State"] = field(default_factory=list)


_Fragment = tuple[_State, _State]  # the way in and the way out


def _search(text: str, expression: str) -> int:
    """The first position at which a match starts, or 0."""
    first, last = _compile(expression)
    found = steps = 0
    threads: list[tuple[_State, int]] = []  # each with the position at which it started, earliest first
    for offset in range(len(text) + 1):
        if not found:
            threads.append((first, offset + 1))
        elif not threads:
            break
        anchors = {"": True, "^": offset == 0, "$": offset == len(text)}
        pending, threads, seen = threads[::-1], [], set()
        while pending:
            state, start = pending.pop()
            if state in seen or 0 < found <= start:
                continue
            seen.add(state)
            if state is last:
                found = start
            elif state.accepts is None:
                pending += [(following, start) for following in state.following if anchors[state.anchor]]
            elif offset < len(text) and state.accepts(text[offset]):
                threads += [(following, start) for following in state.following]
        steps += len(seen) + 1
        if steps > limits.LOOP_STEPS:
            raise error(
                f"matching a pattern took more than the limit of {limits.LOOP_STEPS:,} steps",
                hint="shorten the pattern or the text",
            )
    return found


@lru_cache(maxsize=64)
def _compile(expression: str) -> _Fragment:
    if len(expression) > _LONGEST_PATTERN:
        raise error(
            f"a pattern is longer than the limit of {_LONGEST_PATTERN:,} characters", hint="shorten it"
        )
    parser = _Parser(expression)
    fragment = parser.alternatives(depth=0)
    if parser.take("}"):
        raise parser.mistake("has a } with no {")
    return fragment


class _Parser:
    def __init__(self, expression: str) -> None:
        self.expression = expression
        self.offset = 0

    def alternatives(self, depth: int) -> _Fragment:
        if depth > limits.NESTING:
            raise self.mistake(f"has groups nested deeper than the limit of {limits.NESTING}")
        way_in, way_out = _State(), _State()
        while True:
            end = way_in
            while self.peek() not in ("", "|", "}"):
                first, last = self.repetition(depth)
                end.following.append(first)
                end = last
            end.following.append(way_out)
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
                raise self.mistake("has a { with no }")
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
                raise self.mistake("has a [ with no ]")
            low = high = self.literal()
            if self.peek(1) not in ("", "]") and self.take("-"):
                high = self.literal()
            ranges.append((low, high))
        return lru_cache(maxsize=256)(lambda letter: negated != any(a <= letter <= z for a, z in ranges))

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

    def mistake(self, what: str) -> TplgenError:
        return error(
            f"the pattern '{self.expression[:60]}' {what}", hint="put \\ before a sign that is plain text"
        )
