"""The rounds of a #LOOP, those of a #FOR that must be known in advance, and separators between rounds."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from tplgen.diagnostics import error
from tplgen.languages.clarion.runtime.budget import Budget, too_many_steps
from tplgen.languages.clarion.runtime.cursors import Cursor
from tplgen.languages.clarion.runtime.symbols import List, Symbol
from tplgen.languages.clarion.runtime.writer import Writer
from tplgen.notation.values import (
    Value,
    add,
    check_length,
    is_number,
    sort_key,
    to_integer,
    to_number,
    to_text,
)


def repeating(budget: Budget, times: Value | None) -> Iterator[None]:
    for _ in itertools.count() if times is None else range(to_integer(times)):
        budget.steps -= 1
        if budget.steps < 0:
            raise too_many_steps()
        yield


def counting(budget: Budget, counter: Symbol, first: Value, last: Value, step: Value) -> Iterator[None]:
    """The body may change the counter, which ends one step past the last value."""
    end, stride = to_number(last), to_number(step)
    count = to_number(first)
    counter.set(count)
    while count >= end if stride < 0 else count <= end:
        budget.steps -= 1
        if budget.steps < 0:
            raise too_many_steps()
        yield
        count = add(counter.get(), stride)
        counter.set(count)


class Round(NamedTuple):
    """What FIRST and LAST return in one round of a #FOR."""

    first: int
    last: int


def planned(
    symbol: List,
    reverse: bool,
    where: Callable[[], bool] | None,
    order: Callable[[], Sequence[Value]] | None,
) -> Iterator[Round]:
    """Choose and sort the instances first, then fix each in turn, and then the one from before."""
    chosen = [
        (list(map(_order_key, order())) if order else [], _bookmark(symbol))
        for _ in symbol.each()
        if where is None or where()
    ]
    chosen.sort(key=lambda it: it[0])
    if reverse:
        chosen.reverse()
    parents, before = [parent.bookmark() for parent in symbol.parents()], _bookmark(symbol)
    count = None if isinstance(symbol, Cursor) else symbol.count()
    for number, (_, fix) in enumerate(chosen, 1):
        fix()
        yield Round(int(number == 1), int(number == len(chosen)))
        for fix_again in parents:
            fix_again()
        if count is not None and symbol.count() != count:
            message = f"%{symbol.name} was changed inside a #FOR that uses ORDER, FIRST or LAST"
            raise error(message, hint="add or delete its instances before the loop, or after it")
    before()


def _bookmark(symbol: List) -> Callable[[], object]:
    """A declared list may hold a value twice, so its instance is remembered by position."""
    return symbol.bookmark() if isinstance(symbol, Cursor) else partial(symbol.select, symbol.position())


def _order_key(value: Value) -> tuple[int, Value]:
    return sort_key(to_number(value) if isinstance(value, str) and is_number(value) else value)


def join(
    budget: Budget,
    symbol: List,
    separator: Value,
    value: Callable[[], Value] | None,
    where: Callable[[], bool] | None,
) -> str:
    between, parts, length = to_text(separator), [], 0
    for _ in symbol.each():
        if where is None or where():
            parts.append(to_text(value() if value else symbol.get()))
            length += len(parts[-1]) + len(between)
            check_length(length)
    return budget.computed(between.join(parts))


class Separator:
    """Puts a text between the rounds of a loop that write something.

    The text goes at the end of the earlier round once the later one has written, so no round needs to know
    whether it is the last.
    """

    def __init__(self, writer: Writer, text: Value) -> None:
        self._writer = writer
        self._text = to_text(text)
        self._end = writer.mark()  # of what has been written so far
        self._has_written = False

    def __enter__(self) -> "Separator":
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if failure is None:
            self.end_round()

    def end_round(self) -> None:
        end = self._writer.mark()
        if end.chunks > self._end.chunks:
            if self._has_written:
                self._writer.insert_at(self._end, self._text)
            self._has_written = True
        self._end = end
