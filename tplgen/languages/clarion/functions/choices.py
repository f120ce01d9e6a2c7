"""Functions that pick among values."""

from tplgen.notation.values import Value, is_true, less_or_equal, to_integer, to_text


def choose(index: Value, *choices: Value | None) -> Value:
    if not choices:
        return int(is_true(index))
    number = to_integer(index)
    chosen = choices[number - 1] if 1 <= number <= len(choices) else choices[-1]
    return "" if chosen is None else chosen


def position_in_list(item: Value, *candidates: Value | None) -> int:
    sought = to_text(item).rstrip(" ")
    for position, candidate in enumerate(candidates, 1):
        if candidate is not None and to_text(candidate).rstrip(" ") == sought:
            return position
    return 0


def in_range(value: Value, low: Value, high: Value) -> int:
    return int(less_or_equal(low, value) and less_or_equal(value, high))
