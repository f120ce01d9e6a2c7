"""From a string of the template to its text."""

import re
from collections.abc import Callable
from typing import Any

from tplgen import limits
from tplgen.diagnostics import Location, TplgenError, error, with_location
from tplgen.languages.entirex.runtime import arithmetic
from tplgen.languages.entirex.runtime.comparisons import COMPARISONS
from tplgen.languages.entirex.runtime.errors import too_long
from tplgen.languages.entirex.runtime.sequences import VALUES, Sequences
from tplgen.languages.entirex.runtime.state import State, StringKey
from tplgen.languages.entirex.template.nodes import (
    Condition,
    DeferredError,
    Option,
    Substitution,
    Text,
    Variable,
)
from tplgen.languages.entirex.template.vocabulary import SEQUENCES, outside_loop

# What takes about as long as a statement, and so counts as a step.
_PARTS_A_STEP = 3
_COPIED_CHARACTERS_A_STEP = 4096
_SEARCHED_CHARACTERS_A_STEP = 512
_COMPUTED_CHARACTERS_A_STEP = 8

_CONTROL = re.compile(r"[\x00-\x1f]")


class Expander:
    def __init__(self, state: State) -> None:
        self._state = state
        self._spend = state.budget.spend
        self.sequences = Sequences(state, self.expand)
        self._readers: dict[type, Callable[[Any], str]] = {
            str: str,
            Variable: self._variable,
            Substitution: self._substitution,
            Option: self._option,
            DeferredError: _raise_deferred,
        }

    def expand(self, text: Text) -> str:
        parts = text.parts
        if len(parts) == 1:
            return self._readers[type(parts[0])](parts[0])
        pieces = []
        length = 0
        for part in parts:
            piece = self._readers[type(part)](part)
            pieces.append(piece)
            length += len(piece)
            if length > limits.VALUE_CHARACTERS:
                raise too_long(text.location)
        self._spend(len(parts) // _PARTS_A_STEP + length // _COPIED_CHARACTERS_A_STEP)
        return "".join(pieces)

    def file_name(self, text: Text) -> str:
        name = self.expand(text).strip()
        if control := _CONTROL.search(name):
            hint = r"between folders, write / or \\: one backslash starts an escape"
            raise error(f"this file name holds the character {control[0]!a}", text.location, hint)
        return name

    def compute(self, text: Text) -> int:
        expression = self.expand(text)
        if expression.isascii() and expression.isdigit() and len(expression) < 10:
            return int(expression)
        self._spend(1 + len(expression) // _COMPUTED_CHARACTERS_A_STEP)
        try:
            return arithmetic.evaluate(expression)
        except TplgenError as failure:
            raise with_location(failure, text.location) from None

    def substring(self, whole: Text, start: Text, length: Text) -> str:
        text = self.expand(whole)
        first = self._count(self.expand(start), "the start", start.location)
        written = self.expand(length)
        count = len(text) if written.lower() == "all" else self._count(written, "the length", length.location)
        self._spend(1 + min(count, len(text)) // _COPIED_CHARACTERS_A_STEP)
        return text[first : first + count]

    def holds(self, condition: Condition) -> bool:
        for comparisons in condition:
            for left, operator, right in comparisons:
                one, other = self.expand(left), self.expand(right)
                self._spend(1 + len(other) // _SEARCHED_CHARACTERS_A_STEP)
                if not COMPARISONS[operator](one, other):
                    break
            else:
                return True
        return False

    def key(self, variable: Variable) -> StringKey:
        """Return the key of a string variable in `Frame.strings`."""
        if variable.subscript is None:
            return variable.letter
        if variable.has_text_index:
            return variable.letter + self.expand(variable.subscript)
        index = self.compute(variable.subscript)
        if index < 0:
            raise error(f"the index of {variable.letter} is {index}", variable.location, "it starts at 0")
        return variable.letter, index

    def _count(self, text: str, role: str, location: Location) -> int:
        try:
            return arithmetic.natural(text, role)
        except TplgenError as failure:
            raise with_location(failure, location) from None

    def _variable(self, variable: Variable) -> str:
        frame = self._state.frame
        value: int | str | None
        if variable.sigil == "&":
            value = frame.integers.get(variable.letter)
        else:
            value = frame.strings.get(variable.letter if variable.subscript is None else self.key(variable))
        if value is None:
            value = self._unset(variable)
        return str(len(str(value)) if variable.sigil == "#" else value)

    def _unset(self, variable: Variable) -> int | str:
        if word := variable.word:
            message = f"{word[:2]} is read as a variable here, and it was never set"
            self._state.report("warning", message, variable.location, rf"for the text {word}, write \\{word}")
        return 0 if variable.sigil == "&" else ""

    def _substitution(self, substitution: Substitution) -> str:
        location, word = substitution
        cursor = self._state.cursor
        if not getattr(cursor, SEQUENCES[word]):
            raise TplgenError(outside_loop(word, SEQUENCES[word], location, inherited=bool(cursor.name)))
        try:
            value = str(VALUES[word](self.sequences))
        except TplgenError as failure:
            raise with_location(failure, location) from None
        self._spend(1 + len(value) // _SEARCHED_CHARACTERS_A_STEP)
        return value

    def _option(self, option: Option) -> str:
        return self._state.options.get(option.name, "")


def _raise_deferred(deferred: DeferredError) -> str:
    raise TplgenError(deferred.diagnostic)
