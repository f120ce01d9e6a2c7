"""Writes the result of a rule from what its markers captured."""

import re
from bisect import bisect
from collections.abc import Callable, Iterator
from typing import cast

from tplgen.languages.xbase.rewriting.budget import CHARACTERS_PER_STEP, Budget
from tplgen.languages.xbase.rewriting.matcher import Capture, Values, group_end
from tplgen.languages.xbase.syntax.rules import Repeat, ResultItem, ResultMarker, ResultStyle
from tplgen.languages.xbase.syntax.tokens import (
    COMMA,
    END,
    MACRO,
    NAME,
    OPENER,
    STRING,
    Token,
    spell,
    string_token,
    token,
    tokenize,
)

_SIMPLE_MACRO = re.compile(rf"&({NAME})\.?")
_WRITTEN_WHEN_UNMATCHED = ("dumb", "logify")
_LOGICALS = {True: token(".T."), False: token(".F.")}
_BLOCK_START = tokenize("{||")
_BLOCK_END = token("}")


def substitute(items: list[ResultItem], values: Values, budget: Budget, turn: int = 0) -> list[Token]:
    """Return the tokens of a result. `turn` counts the repetitions of the clause that holds `items`."""
    result: list[Token] = []
    for item in items:
        if type(item) is list:
            result += item
        elif type(item) is ResultMarker:
            if captures := values.get(item.slot):
                written = _value(captures, turn) if turn else captures[0]
                if len(written) > 1:  # one token costs what the marker does, which the caller counts
                    budget.spend(len(written))
            elif item.style in _WRITTEN_WHEN_UNMATCHED:
                written = []
            else:
                continue
            if item.respells:
                written = [each.respelled() for each in written]
            if item.style != "regular":
                written = _STYLES[item.style](written, budget)
            if written:
                result += written
                result[-len(written)] = written[0].after(item.blanks)
        elif type(item) is Repeat and item.inner_slots:
            for share in _values_by_repetition(item, values, budget):
                written = substitute(item.items, share, budget)
                budget.spend(len(written) + len(item.items))
                result += written
        elif type(item) is Repeat and not values.keys().isdisjoint(item.slots):
            turns = max([len(values[slot]) for slot in item.slots if slot in values])
            for repetition in range(turns):
                written = substitute(item.items, values, budget, repetition)
                budget.spend(len(written) + len(item.items))
                result += written
    return result


def _values_by_repetition(clause: Repeat, values: Values, budget: Budget) -> list[Values]:
    """Share out the values of the clauses inside `clause`: each goes to the repetition that it follows."""
    own = {slot: values[slot] for slot in clause.slots if slot in values}
    inner = [slot for slot in clause.inner_slots if slot in values and slot not in own]
    if not own and not inner:
        return []
    fullest = max(own.values(), key=len, default=[])
    later_starts = [cast(Capture, value).start for value in fullest[1:]]
    shares: list[Values] = [
        {slot: [value] for slot, captures in own.items() if (value := _value(captures, turn))}
        for turn in range(len(later_starts) + 1)
    ]
    budget.spend(len(shares) * len(own) + sum(len(values[slot]) for slot in inner))
    for slot in inner:
        for value in values[slot]:
            shares[bisect(later_starts, cast(Capture, value).start)].setdefault(slot, []).append(value)
    return shares


def _value(captures: list[list[Token]], turn: int) -> list[Token]:
    """Return a marker's value for one repetition. A single value is used in all of them."""
    if len(captures) == 1:
        return captures[0]
    return captures[turn] if turn < len(captures) else []


def _dumb(captured: list[Token], budget: Budget) -> list[Token]:
    text = captured[0].text if len(captured) == 1 else spell(captured).lstrip()
    budget.spend(len(text) // CHARACTERS_PER_STEP)
    return [string_token(text)]


def _normal(item: list[Token], budget: Budget) -> list[Token]:
    """Stringify an item. A macro loses its `&` instead, as its variable already holds a string."""
    first = item[0]
    if first.kind is MACRO and len(item) == 1 and (simple := _SIMPLE_MACRO.fullmatch(first.text)):
        return [token(simple[1])]
    if first.key == "&" and len(item) > 1 and item[1].key == "(":
        return item[1:]
    return _dumb(item, budget)


def _smart(item: list[Token], budget: Budget) -> list[Token]:
    return item if item[0].key == "(" or item[0].kind is STRING else _normal(item, budget)


def _blockify(item: list[Token], _: Budget) -> list[Token]:
    if [each.key for each in item[:2]] == ["{", "|"]:
        return item
    return [*_BLOCK_START, item[0].after(" "), *item[1:], _BLOCK_END]


def _logify(captured: list[Token], _: Budget) -> list[Token]:
    return [_LOGICALS[bool(captured)]]


def _nothing(_captured: list[Token], _: Budget) -> list[Token]:
    return []


_Style = Callable[[list[Token], Budget], list[Token]]


def _for_each_item(style: _Style) -> _Style:
    """Apply a style to each item of a list. The commas stay, and so do empty items."""

    def apply(captured: list[Token], budget: Budget) -> list[Token]:
        if len(captured) == 1 and captured[0].kind is not COMMA:
            return style(captured, budget)
        result: list[Token] = []
        for item, comma in _items(captured):
            if item:
                first, *rest = style(item, budget)
                result += [first.after(item[0].blanks), *rest]
            result += comma
        return result

    return apply


def _items(captured: list[Token]) -> Iterator[tuple[list[Token], list[Token]]]:
    """Each item, with the comma after it if there is one."""
    tokens = [*captured, END]
    start = position = 0
    while position < len(captured):
        if tokens[position].kind is COMMA:
            yield tokens[start:position], [tokens[position]]
            start = position + 1
        position = group_end(tokens, position) if tokens[position].kind is OPENER else position + 1
    yield captured[start:], []


_STYLES: dict[ResultStyle, _Style] = {
    "dumb": _dumb,
    "normal": _for_each_item(_normal),
    "smart": _for_each_item(_smart),
    "blockify": _for_each_item(_blockify),
    "logify": _logify,
    "nothing": _nothing,
}
