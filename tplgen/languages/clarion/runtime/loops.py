"""The rounds of a #LOOP."""

import itertools
from collections.abc import Iterator

from tplgen.languages.clarion.runtime.budget import Budget, too_many_steps
from tplgen.languages.clarion.runtime.symbols import Symbol
from tplgen.notation.values import Value, add, to_integer, to_number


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
