"""The comparisons of `%if` and `%while`."""

import operator
from collections.abc import Callable
from typing import Any

from tplgen.languages.entirex.runtime.arithmetic import INTEGER


def _numeric_if_possible(compare: Callable[[Any, Any], bool]) -> Callable[[str, str], bool]:
    def comparison(left: str, right: str) -> bool:
        if INTEGER.fullmatch(left) and INTEGER.fullmatch(right):
            return compare(int(left), int(right))
        return compare(left, right)

    return comparison


def _is_among(word: str, words: str) -> bool:
    if word not in words or word.split() != [word]:
        return False
    return f" {word} " in f" {words} ".replace("\n", " ").replace("\t", " ")


COMPARISONS: dict[str, Callable[[str, str], bool]] = {
    "=": _numeric_if_possible(operator.eq),
    "<>": _numeric_if_possible(operator.ne),
    "<": _numeric_if_possible(operator.lt),
    "<=": _numeric_if_possible(operator.le),
    ">": _numeric_if_possible(operator.gt),
    ">=": _numeric_if_possible(operator.ge),
    "in": _is_among,
}
